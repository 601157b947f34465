"""`reduce`."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from harness.campaign.checking import check_batch
from harness.campaign.folder import finding_files, read_finding, write_finding
from harness.campaign.settings import Settings
from harness.campaign.tally import Tally
from harness.campaign.verdicts import Entry, applicable, differences_of
from harness.campaign.work import corpora_of, lines_in, new_triage
from harness.cli import options
from harness.cli.setup import check_usable, expected_lines, new_results_folder, target_settings
from harness.compare import kind_of_difference
from harness.emitter import to_files
from harness.files import refuse_to_overwrite, write_atomically
from harness.lab import Target, monitors_for, written
from harness.loading import load, program_file
from harness.pool import tune_collector
from harness.report.terminal import describe_finding, replay_command
from harness.sdk.dart import oldest_release
from harness.source.files import MAIN, Files
from harness.triage.finding import REPRO, Difference, Finding
from harness.triage.known import KnownBugs
from harness.wording import counted
from machine.engine import run
from machine.errors import DartconformError
from machine.kernel.storage.codec import dumps
from machine.kernel.syntax.language import language_of, spelled, written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.unlowering import unlowered

TOO_FAR_LOWERED = "the front end has lowered it too far to print it as Dart again; pass the .dart file"


def program_in(path: Path) -> Path:
    """The file itself, or that of a finding's folder."""
    if not path.is_dir():
        return program_file(path)
    has_own_source = (path / "finding.json").exists() and read_finding(
        path
    ).reference.basis != "specification"
    return path / ("program.json" if (path / "program.json").exists() and not has_own_source else MAIN)


def _agreement(file: Path) -> DartconformError:
    return DartconformError(
        f"the machine and Dart agree on {file}; give the --dart and --mode on which they differ, or the right "
        "output with --expected"
    )


def _tree_difference(file: Path, targets: list[Target], known: KnownBugs) -> Difference:
    program = load(file) if file.suffix.lower() == ".json" else unlowered(load(file))
    if program is None:
        raise DartconformError(f"{file}: {TOO_FAR_LOWERED}")
    program = written_for(program, oldest_release([target.dart for target in targets if target.dart]))
    result = run(program, known.semantics)
    if not result.is_prediction:
        raise DartconformError(
            f"the machine gives {file} no outcome ({result.outcome.ending}), so there is nothing to compare"
        )
    with written([program]) as (source,):
        outcomes = applicable(program, known.lab.run([source], targets)[0])
        if not outcomes:
            raise DartconformError(
                f"{file} is written in Dart {spelled(language_of(program))}; pass a --dart that new"
            )
        differences = differences_of(
            Entry(file.stem, str(file), program, result, source), outcomes, known, Tally()
        )
    if not differences:
        raise _agreement(file)
    return differences[0]


def _source_difference(file: Path, settings: Settings, known: KnownBugs) -> Difference:
    check_usable(file, settings)
    batch = check_batch(replace(settings, files=(file,), roots=(file,)), 0, 1, known)
    if batch.differences:
        return batch.differences[0]
    (result,) = batch.tally.results
    if result.status == "agree":
        raise _agreement(file)
    raise DartconformError(
        f"there is no difference to reduce: {result.cause}\nGive the right output with --expected, or a second --dart."
    )


def _as_found(finding: Finding, file: Path, known: KnownBugs) -> Difference:
    """A user's source is held to what it was held to then."""
    kind = kind_of_difference(finding.expected, finding.actual) or finding.kind
    difference = Difference(
        file.stem, str(file), kind, finding.target, (), finding.expected, finding.actual, file=file
    )
    imported = load(file) if finding.reference.basis == "lowering" else None
    return known.judge(replace(difference, reference=finding.reference), imported)


class _Result:
    """The folder that `reduce` writes each smaller program to."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._names: set[str] = set()
        self._sizes: set[int] = set()

    def _keep_only(self, names: Iterable[str]) -> None:
        """A smaller program may have lost a library."""
        earlier, self._names = self._names, set(names)
        for name in earlier - self._names:
            (self.folder / name).unlink(missing_ok=True)

    def save_smallest(self, smallest: Program | Files) -> None:
        files = smallest
        if isinstance(files, Program):
            files = {**to_files(files, REPRO.stem), "program.json": dumps(files)}
        for name, text in reversed(files.items()):
            write_atomically(self.folder / name, text)
        self._keep_only(files)
        # Many steps shorten a line and remove none.
        if (size := lines_in(smallest)) not in self._sizes:
            self._sizes.add(size)
            print(counted(size, "line"), file=sys.stderr)

    def save(self, finding: Finding) -> None:
        write_finding(self.folder, finding)
        self._keep_only([*finding.files, "program.json"])


@click.command()
@click.argument("path", type=options.PATH)
@options.targets
@options.expected
@options.enable_asserts
@click.option("--out", type=options.FOLDER, help="The folder for the result.  [default: one in out/]")
def reduce(path: Path, out: Path | None, expected: Path | None, enable_asserts: bool, **targets: Any) -> int:
    """Shrink a program on which Dart goes wrong.

    PATH is a file, taken with those that it imports, or the folder of a finding.
    """
    if out is not None:
        refuse_to_overwrite(finding_files(out))
    file, settings = program_in(path), target_settings(**targets)
    settings = replace(settings, enable_asserts=enable_asserts, expected=expected_lines(expected, [file]))
    is_source = file.suffix.lower() == ".dart"
    if expected and not is_source:
        raise DartconformError("--expected is for a .dart file; the machine says what a tree should print")
    has_own_target = (path / "finding.json").exists() and not (
        targets["darts"] or targets["commands"] or expected
    )
    found = read_finding(path) if has_own_target else None
    tune_collector()
    triage = replace(new_triage(settings, corpora_of(settings)), reduces_known=True)
    with triage.lab:
        if is_source:
            difference = (
                _as_found(found, file, triage.known)
                if found
                else _source_difference(file, settings, triage.known)
            )
        else:
            candidates = [*settings.targets(), *monitors_for(settings.targets(), always_types=True)]
            difference = _tree_difference(file, [found.target] if found else candidates, triage.known)
        folder = out or new_results_folder("reduced")
        result = _Result(folder)
        triage.progress = result.save_smallest
        try:
            finding = triage.finding(difference)
            result.save(finding)
            result.save(finding := triage.with_signature(finding, None))
        except KeyboardInterrupt:
            if not (folder / MAIN).exists():
                raise
            raise DartconformError(
                f"interrupted. The smallest so far is in {folder}; to go on, reduce that with the same options"
            ) from None
    replayed = folder / (MAIN if is_source else "program.json")
    click.echo(describe_finding(finding, str(folder), replay_command(finding, replayed, settings)))
    return 0
