"""`corpus`."""

import re
from collections import Counter
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, get_args

import click

from harness.backends import Runner, in_mode
from harness.bugs import replaying, store
from harness.bugs.catalogue import read_forms
from harness.campaign.folder import FINDING_RECORD, CampaignFolder, read_finding
from harness.cli import options
from harness.cli.reducing import program_in
from harness.files import refuse_to_overwrite, write_atomically
from harness.inputs.sanity import try_backends
from harness.model.settings import Settings
from harness.report.cases import best_report
from harness.report.markdown import SIGNATURE
from harness.sdk import Dart, find_dart
from harness.signature import Blame, Grade, Source
from harness.subjects import subject_in
from harness.subjects.loading import load
from harness.wording import counted, printable
from machine.engine import run
from machine.errors import DartconformError

_OWN_CORPUS = Path("corpus")

corpus_option = click.option(
    "--corpus", "folder", type=options.FOLDER, default=_OWN_CORPUS, help="The folder of cases."
)
read_corpus_option = click.option(
    "--corpus",
    "folder",
    type=options.FOLDER,
    default=lambda: _OWN_CORPUS if _OWN_CORPUS.is_dir() else store.SHIPPED,
    show_default="corpus, or else the shipped one",
    help="The folder of cases.",
)


@dataclass(frozen=True)
class _Notes:
    """What the user says of a finding."""

    report: str | None
    bug: str | None
    summary: str
    blame: Blame | None
    citations: tuple[str, ...]
    grade: Grade | None
    found_by: Source | None


@click.group()
def corpus() -> None:
    """Keep programs as regression cases."""


@corpus.command()
@click.argument("path", type=options.PATH)
@corpus_option
@click.option("--name", help="The name of the case.  [default: from its contents]")
@click.option("--origin", help="Where it comes from and what it guards.")
@click.option("--report", help="The public bug report, for a finding.")
@click.option("--bug", metavar="CASE", help="The case of which a finding is another form.")
@click.option(
    "--blame", type=click.Choice(get_args(Blame)), help="Who is wrong, for a finding that does not say."
)
@click.option(
    "--cite",
    "citations",
    multiple=True,
    help="Where the right behaviour is specified, as in 'spec: Type Test'.",
)
@click.option("--summary", default="", help="What goes wrong, in a sentence, for a finding.")
@click.option("--grade", type=click.Choice(get_args(Grade)), help="How much a finding's bug matters.")
@click.option("--found-by", type=click.Choice(get_args(Source)), help="The source of a finding's program.")
def add(path: Path, folder: Path, name: str | None, origin: str | None, **said: Any) -> None:
    """Add a program or a finding.

    PATH is a program, a case, the folder of a finding, or a campaign, for each of its new findings.
    A finding that is not the machine's fault becomes an expected failure.
    """
    for around in map(CampaignFolder, (path, path.resolve().parent.parent)):
        if around.header_file.exists() and (fault := around.header().fault):
            raise DartconformError(f"nothing from {around.path} can be kept as a bug of Dart's: {fault}")
    notes = _Notes(**said)
    if notes.bug is not None:
        notes = replace(notes, bug=_first_form(notes.bug, folder))
    if not (campaign := CampaignFolder(path)).header_file.exists():
        return _add(path, folder, name, origin, notes)
    for finding_name, finding in campaign.findings().items():
        if finding.known_as is None and finding.expected.ending.kind == "open":
            click.echo(
                f"{finding_name} is left out: only the first lines of its output are specified", err=True
            )
        elif finding.known_as is None and finding.subject.words:
            _add(path / "findings" / finding_name, folder, None, origin, notes)
    return None


def _first_form(name: str, folder: Path) -> str:
    form = next((form for form in read_forms([store.SHIPPED, folder]) if form.name == name), None)
    if form is None:
        raise DartconformError(f"no bug has a case `{name}`; see `dartconform corpus list`")
    return form.bug


def without_folders(origin: str) -> str:
    """A corpus is shared, so it names a file without its path. A variation keeps the seed and number that precede that."""
    return re.sub(r"\A(seed \d+, variation \d+: .*? of )?.*/", r"\1", origin)


def _add(path: Path, folder: Path, name: str | None, origin: str | None, notes: _Notes) -> None:
    if (path / FINDING_RECORD).exists():
        finding = read_finding(path)
        failure = (
            None
            if finding.blame == "machine"
            else replace(finding.failure, **asdict(replace(notes, blame=notes.blame or finding.blame)))
        )
        case = store.new_case(
            finding.subject, origin or without_folders(finding.origin), failure, finding.expected
        )
    elif path.suffix == ".json" and b"dartconform-case" in path.read_bytes().replace(b"\0", b""):
        stored = store.read_case(path)
        case = store.new_case(stored.subject, origin or stored.origin, stored.failure, stored.expected)
    else:
        expected, subject = (
            store.outcome_to_keep(run(load(file := program_in(path))).outcome),
            subject_in(file),
        )
        case = store.new_case(subject.twin() or subject.detached(), origin or path.name, None, expected)
    click.echo(store.add_case(folder, case, name))


def _usable_dart(dart: str | None, mode: str = "plain") -> Dart:
    try_backends(Settings((found := find_dart(dart),), (mode,)))
    return found


def _cases(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise DartconformError(f"there is no corpus at {folder}; give its folder with --corpus")
    return store.case_files(folder)


def _named(names: tuple[str, ...], folder: Path) -> list[Path]:
    """All of the cases, if there are no names."""
    paths = {path.stem: path for path in _cases(folder)}
    if missing := [name for name in names if name not in paths]:
        raise DartconformError(f"{folder} has no case `{missing[0]}`; see `dartconform corpus list`")
    return [paths[name] for name in names or paths]


@corpus.command("list")
@read_corpus_option
def list_cases(folder: Path) -> None:
    """List the cases, and the versions expected to fail each."""
    for path in _cases(folder):
        case = store.read_case(path)
        failing = (
            [version for version, fails in case.failure.versions.items() if fails] if case.failure else []
        )
        status = (
            f"{case.failure.kind} ({case.failure.blame}) on {', '.join(failing) or 'another implementation'}"
            if case.failure
            else "passes"
        )
        click.echo(printable(f"{path.stem}: {status}\n    {case.origin}"))


@corpus.command()
@read_corpus_option
@options.dart
@click.option("--mode", default="plain", help="For the cases that must pass. That of a bug has its own.")
def verify(folder: Path, dart: str | None, mode: str) -> int:
    """Run each case on the machine and on Dart. Exits with 1 if one fails that is not expected to."""
    paths, found, counts = _cases(folder), _usable_dart(dart, mode), Counter[str]()
    with Runner() as runner:
        for path in paths:
            result = replaying.replay_in_modes(path, found, mode, runner)
            counts[result.status] += 1
            detail = (
                f"\n{result.detail}" if result.status in ("fails", "now passes", "not applicable") else ""
            )
            click.echo(printable(f"{path.stem}: {result.status}{detail}"))
    click.echo(
        f"{counted(len(paths), 'case')} on Dart {found.label}: "
        + ", ".join(f"{count} {status}" for status, count in counts.items())
    )
    return int(counts["fails"] > 0)


@corpus.command()
@click.argument("names", nargs=-1)
@corpus_option
@options.dart
def record(names: tuple[str, ...], folder: Path, dart: str | None) -> None:
    """Note in the cases of bugs whether this Dart has them.

    A case that fails in another way than before is left alone, unless it is among NAMES.
    """
    paths, backend = _named(names, folder), in_mode(_usable_dart(dart))
    with Runner() as runner:
        for path in paths:
            if said := replaying.record(path, backend, runner, accepts_news=bool(names)):
                click.echo(f"{path.stem}: {said}")


@corpus.command("report")
@click.argument("names", nargs=-1)
@read_corpus_option
@options.dart
@click.option("--out", type=options.FOLDER, default=Path("out/reports"), show_default=True)
def report_cases(names: tuple[str, ...], folder: Path, dart: str | None, out: Path) -> None:
    """Write bug reports, ready to paste. Each case that this Dart fails gets a NAME.md.

    The report under a bug's own name uses the plainest of its cases that fails.
    """
    paths, backend = _named(names, folder), in_mode(_usable_dart(dart))
    forms = {form.name: form for form in read_forms([store.SHIPPED, folder])}
    with Runner() as runner:
        for path in paths:
            if text := best_report(path, backend, runner, list(forms.values())):
                file = out / f"{path.stem}.md"
                if not (file.is_file() and SIGNATURE.encode() in file.read_bytes()):
                    refuse_to_overwrite([file])
                write_atomically(file, text)
                click.echo(file)
            elif names or path.stem in forms:
                click.echo(
                    f"{path.stem}: shows no bug on {backend.implementation}; try another with --dart",
                    err=True,
                )
