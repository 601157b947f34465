"""`reduce`."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from harness.campaign.folder import FINDING_RECORD, read_finding
from harness.campaign.work import Worker
from harness.cli import options
from harness.cli.setup import expected_lines, new_results_folder, target_settings
from harness.files import refuse_to_overwrite
from harness.inputs.files import GivenFiles
from harness.inputs.paths import check_usable
from harness.model.difference import Difference
from harness.model.finding import Finding
from harness.pool import tune_collector
from harness.report.finding_folder import finding_files, write_contents, write_finding
from harness.report.terminal import describe_finding, replay_command
from harness.source.files import MAIN
from harness.subjects import Subject, subject_in
from harness.subjects.base import TREE_FILE
from harness.subjects.loading import program_file
from harness.triage.pipeline import Triage
from harness.wording import counted
from machine.errors import DartconformError


def program_in(path: Path) -> Path:
    """The file itself, or that of a folder which a finding or an interrupted reduction has left."""
    if not path.is_dir():
        return program_file(path)
    if (path / FINDING_RECORD).exists():
        return path / read_finding(path).subject.main_name
    return path / (TREE_FILE if (path / TREE_FILE).exists() else MAIN)


def _difference(file: Path, found: Finding | None, worker: Worker) -> Difference:
    """A finding is tried on its own back end, and held to what it was held to then."""
    if found and not found.expectation.is_the_machines:
        return Difference(
            file.stem, str(file), subject_in(file), found.backend, found.expectation, found.actual
        )
    check_usable(file, settings := worker.settings)
    batch = GivenFiles(settings).compare_on(
        [found.backend] if found else settings.backends(), 0, 1, worker.comparer
    )
    if batch.differences:
        return batch.differences[0]
    (result,) = batch.tally.results
    if result.status == "agree":
        raise DartconformError(
            f"the machine and Dart agree on {file}; give the --dart and --mode on which they differ, or the right "
            "output with --expected"
        )
    cause = result.cause or "; ".join(result.notes)
    raise DartconformError(
        f"there is no difference to reduce: {cause}\nGive the right output with --expected, or a second --dart."
    )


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

    def save_smallest(self, smallest: Subject) -> None:
        write_contents(self.folder, contents := dict(reversed(smallest.saved().items())))
        self._keep_only(contents)
        # Many steps shorten a line and remove none.
        if smallest.lines not in self._sizes:
            self._sizes.add(smallest.lines)
            print(counted(smallest.lines, "line"), file=sys.stderr)

    def save(self, finding: Finding, corpora: tuple[Path, ...]) -> None:
        write_finding(self.folder, finding, corpora)
        self._keep_only(finding.subject.saved())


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
    lines = expected_lines(expected, [file])
    settings = replace(settings, enable_asserts=enable_asserts, expected=lines, files=(file,), roots=(file,))
    has_own_backend = (path / FINDING_RECORD).exists() and not (
        targets["darts"] or targets["commands"] or expected
    )
    tune_collector()
    with (worker := Worker(settings)).runner:
        difference = _difference(file, read_finding(path) if has_own_backend else None, worker)
        result = _Result(folder := out or new_results_folder("reduced"))
        triage = Triage(worker.comparer, settings.reduce_seconds, result.save_smallest, reduces_known=True)
        try:
            result.save(finding := triage.finding(difference), settings.corpora)
            result.save(finding := triage.with_signature(finding), settings.corpora)
        except KeyboardInterrupt:
            if not (folder / MAIN).exists():
                raise
            raise DartconformError(
                f"interrupted. The smallest so far is in {folder}; to go on, reduce that with the same options"
            ) from None
    replay = replay_command(finding, folder / finding.subject.main_name, settings)
    click.echo(describe_finding(finding, str(folder), replay))
    return 0
