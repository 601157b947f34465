"""`reduce` and `corpus`."""

import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from harness import corpus as store
from harness.campaign.folder import CampaignFolder, read_finding, write_finding
from harness.campaign.tally import Tally
from harness.campaign.verdicts import Entry, difference_of
from harness.campaign.workers import triage_for, tune_collector
from harness.cli import options
from harness.cli.setup import new_results_folder, target_settings
from harness.emitter import to_dart
from harness.lab import Lab, written
from harness.loading import load
from harness.report.terminal import describe_finding, printable, replay_command
from harness.sdk import find_dart
from machine.engine import run
from machine.errors import DartconformError
from machine.kernel.nodes import Program
from machine.kernel.raising import raised

corpus_option = click.option(
    "--corpus", "folder", type=options.FOLDER, default=Path("corpus"), help="The folder of cases."
)


def _tree_of(path: Path) -> Program:
    """A program that the emitter can print, from a file or from a finding's folder."""
    if path.is_dir():
        path = path / ("program.json" if (path / "program.json").exists() else "repro.dart")
    program = load(path) if path.suffix.lower() == ".json" else raised(load(path))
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
    tune_collector()
    triage = replace(
        triage_for(settings),
        deviation_seconds=settings.reduce_seconds,
        progress=lambda smaller: print(f"{to_dart(smaller).count(chr(10))} lines", file=sys.stderr),
    )
    with triage.lab, written([program]) as (source,):
        result = run(program, triage.semantics)
        if not result.is_prediction:
            raise DartconformError(
                f"the machine gives {path} no outcome ({result.outcome.ending}), so there is nothing to compare"
            )
        difference = difference_of(
            Entry(path.stem, str(path), program, result, source),
            triage.lab.run([source], candidates)[0],
            triage.semantics,
            triage.lab,
            Tally(),
        )
        if difference is None:
            raise DartconformError(
                f"the machine and Dart agree on {path}; give the --dart and --mode on which they differ"
            )
        finding = triage.with_versions(triage.finding(replace(difference, workaround=None)), None)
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
def add(path: Path, folder: Path, name: str | None, origin: str | None, report: str | None) -> None:
    """Add a program, a case, the folder of a finding, or every new finding of a campaign.

    A finding that is not the machine's fault becomes an expected failure.
    """
    if not (campaign := CampaignFolder(path)).header_file.exists():
        return _add(path, folder, name, origin, report)
    for finding_name, finding in campaign.findings().items():
        if finding.known_as is None and finding.program is not None:
            _add(path / "findings" / finding_name, folder, None, origin, report)
    return None


def _add(path: Path, folder: Path, name: str | None, origin: str | None, report: str | None) -> None:
    program, failure, found_by = _tree_of(path), None, path.name
    if (path / "finding.json").exists():
        finding = read_finding(path)
        failure, found_by = (
            None if finding.blame == "machine" else replace(finding.failure, report=report),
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
            f"{case.failure.kind} ({case.failure.blame}) on {', '.join(failing)}"
            if case.failure
            else "passes"
        )
        click.echo(printable(f"{path.stem}: {status}\n    {case.origin}"))


@corpus.command()
@corpus_option
@options.dart
def verify(folder: Path, dart: str | None) -> int:
    """Run each case on the machine and on Dart. Exits with 1 if one fails that is not expected to."""
    paths, found, counts = _cases(folder), find_dart(dart), Counter[str]()
    with Lab() as lab:
        for path in paths:
            result = store.replay(path, found, lab)
            counts[result.status] += 1
            detail = f"\n{result.detail}" if result.status in ("fails", "now passes") else ""
            click.echo(printable(f"{path.stem}: {result.status}{detail}"))
    click.echo(
        f"{len(paths)} cases on Dart {found.version}: "
        + ", ".join(f"{count} {status}" for status, count in counts.items())
    )
    return int(counts["fails"] > 0)
