"""`reduce` and `corpus`."""

import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from harness import corpus as store
from harness.campaign.fitness import try_targets
from harness.campaign.folder import CampaignFolder, read_finding, write_finding
from harness.campaign.settings import Settings
from harness.campaign.tally import Tally
from harness.campaign.verdicts import Entry, applicable, differences_of
from harness.campaign.work import corpora_of, new_triage
from harness.cli import options
from harness.cli.setup import new_results_folder, target_settings
from harness.emitter import to_dart
from harness.lab import Lab, monitors_for, written
from harness.loading import load
from harness.pool import tune_collector
from harness.report.terminal import describe_finding, printable, replay_command
from harness.runner.modes import PLAIN, mode_named
from harness.sdk import find_dart
from harness.sdk.dart import oldest_release
from harness.triage.catalogue import read_forms
from machine.engine import run
from machine.errors import DartconformError
from machine.kernel.syntax.language import language_of, spelled, written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.unlowering import unlowered

corpus_option = click.option(
    "--corpus", "folder", type=options.FOLDER, default=Path("corpus"), help="The folder of cases."
)


def _tree_of(path: Path) -> Program:
    """A program that the emitter can print, from a file or from a finding's folder."""
    if path.is_dir():
        path = path / ("program.json" if (path / "program.json").exists() else "repro.dart")
    program = load(path) if path.suffix.lower() == ".json" else unlowered(load(path))
    if program is None:
        raise DartconformError(
            f"{path}: the front end has lowered it too far to print it as Dart again; simplify the source by hand"
        )
    return program


@click.command()
@click.argument("path", type=options.PATH)
@options.targets
@click.option("--out", type=options.FOLDER, help="A new folder for the result.  [default: one in out/]")
def reduce(path: Path, out: Path | None, **targets: Any) -> int:
    """Shrink a program on which the machine and Dart differ: a file, or the folder of a finding."""
    if out is not None and out.exists() and any(out.iterdir()):
        raise DartconformError(f"{out} is not empty; choose a new folder for --out")
    program, settings = _tree_of(path), target_settings(**targets)
    is_own_target = (path / "finding.json").exists() and not targets["darts"] and not targets["commands"]
    candidates = [read_finding(path).target] if is_own_target else settings.targets()
    if not is_own_target:
        candidates += monitors_for(candidates, always_types=True)
    program = written_for(program, oldest_release([target.dart for target in candidates if target.dart]))
    tune_collector()
    triage = replace(
        new_triage(settings, corpora_of(settings)),
        reduces_known=True,
        progress=lambda smaller: print(f"{to_dart(smaller).count(chr(10))} lines", file=sys.stderr),
    )
    with triage.lab, written([program]) as (source,):
        result = run(program, triage.semantics)
        if not result.is_prediction:
            raise DartconformError(
                f"the machine gives {path} no outcome ({result.outcome.ending}), so there is nothing to compare"
            )
        outcomes = applicable(program, triage.lab.run([source], candidates)[0])
        if not outcomes:
            raise DartconformError(
                f"{path} is written in Dart {spelled(language_of(program))}; pass a --dart that new"
            )
        differences = differences_of(
            Entry(path.stem, str(path), program, result, source), outcomes, triage.known, Tally()
        )
        if not differences:
            raise DartconformError(
                f"the machine and Dart agree on {path}; give the --dart and --mode on which they differ"
            )
        finding = triage.with_signature(triage.finding(differences[0]), None)
    write_finding(out := out or new_results_folder("reduced"), finding)
    click.echo(describe_finding(finding, str(out), replay_command(finding, out / "program.json", settings)))
    return 0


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
def add(
    path: Path, folder: Path, name: str | None, origin: str | None, report: str | None, bug: str | None
) -> None:
    """Add a program, a case, the folder of a finding, or every new finding of a campaign.

    A finding that is not the machine's fault becomes an expected failure.
    """
    for around in map(CampaignFolder, (path, path.resolve().parent.parent)):
        if around.header_file.exists() and (fault := around.header().fault):
            raise DartconformError(f"nothing from {around.path} can be kept as a bug of Dart's: {fault}")
    if bug is not None:
        bug = _first_form(bug, folder)
    if not (campaign := CampaignFolder(path)).header_file.exists():
        return _add(path, folder, name, origin, report, bug)
    for finding_name, finding in campaign.findings().items():
        if finding.known_as is None and finding.program is not None:
            _add(path / "findings" / finding_name, folder, None, origin, report, bug)
    return None


def _first_form(name: str, folder: Path) -> str:
    form = next((form for form in read_forms([store.SHIPPED, folder]) if form.name == name), None)
    if form is None:
        raise DartconformError(f"no bug has a case `{name}`; see `dartconform corpus list`")
    return form.bug


def _add(
    path: Path, folder: Path, name: str | None, origin: str | None, report: str | None, bug: str | None
) -> None:
    program, failure, found_by = _tree_of(path), None, path.name
    if (path / "finding.json").exists():
        finding = read_finding(path)
        failure, found_by = (
            None if finding.blame == "machine" else replace(finding.failure, report=report, bug=bug),
            Path(finding.origin).name,
        )
    elif path.suffix == ".json" and b"dartconform-case" in path.read_bytes().replace(b"\0", b""):
        case = store.read_case(path)
        failure, found_by = case.failure, case.origin
    click.echo(store.add_case(folder, store.new_case(program, origin or found_by, failure), name))


def _cases(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise DartconformError(f"there is no corpus at {folder}; give its folder with --corpus")
    return store.case_files(folder)


@corpus.command("list")
@corpus_option
def list_cases(folder: Path) -> None:
    """List the cases, with the versions of Dart that are expected to fail each."""
    for path in _cases(folder):
        case = store.read_case(path, checked=False)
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
@corpus_option
@options.dart
@click.option("--mode", default=PLAIN.name, help="For the cases that must pass. That of a bug has its own.")
def verify(folder: Path, dart: str | None, mode: str) -> int:
    """Run each case on the machine and on Dart. Exits with 1 if one fails that is not expected to."""
    paths, found, counts = _cases(folder), find_dart(dart), Counter[str]()
    try_targets(Settings((found,), (mode,)))
    with Lab() as lab:
        for path in paths:
            result = store.replay(path, found, lab, mode_named(mode))
            counts[result.status] += 1
            detail = (
                f"\n{result.detail}" if result.status in ("fails", "now passes", "not applicable") else ""
            )
            click.echo(printable(f"{path.stem}: {result.status}{detail}"))
    click.echo(
        f"{len(paths)} cases on Dart {found.version}: "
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
    paths, found = {path.stem: path for path in _cases(folder)}, find_dart(dart)
    if missing := [name for name in names if name not in paths]:
        raise DartconformError(f"{folder} has no case `{missing[0]}`; see `dartconform corpus list`")
    try_targets(Settings((found,), (PLAIN.name,)))
    with Lab() as lab:
        for name in names or paths:
            if said := store.record(paths[name], found, lab, accepts_news=bool(names)):
                click.echo(f"{name}: {said}")
