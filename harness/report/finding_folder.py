"""The folder of a finding."""

import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from harness.campaign.folder import FINDING_RECORD, read_finding, write_record
from harness.compare import as_lines
from harness.files import refuse_to_overwrite, staged_folder, write_atomically
from harness.model.finding import Finding
from harness.report.known import known_bug
from harness.report.markdown import report_of
from harness.report.regression import TEST, regression_test
from harness.source.files import MAIN
from harness.subjects import KernelFile, Tree

_ORIGINAL = "original.json"
_NAMES = (
    FINDING_RECORD, MAIN, Tree.main_name, KernelFile.main_name, _ORIGINAL, "expected.txt", "actual.txt", "command.txt",
    "report.md", TEST,
)  # fmt: skip


def _contents(finding: Finding, corpora: Sequence[Path] = ()) -> dict[str, str | Path]:
    contents = {
        "expected.txt": "\n".join(as_lines(finding.expected)) + "\n",
        "actual.txt": "\n".join(as_lines(finding.actual)) + "\n",
        "command.txt": finding.command + "\n",
        "report.md": report_of(finding, known_bug(finding.known_as, corpora)),
        TEST: regression_test(finding),
        **(finding.original.as_json(_ORIGINAL) if finding.original else {}),
    }
    return finding.subject.saved() | {name: text for name, text in contents.items() if text}


def finding_files(folder: Path) -> list[Path]:
    """Those that a finding in this folder could consist of."""
    return [*(folder / name for name in _NAMES), *folder.glob("repro.*.dart")]


def write_contents(folder: Path, contents: dict[str, str | Path]) -> None:
    for name, content in contents.items():
        if isinstance(content, Path):
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(content, folder / name)
        else:
            write_atomically(folder / name, content)


def write_finding(folder: Path, finding: Finding, corpora: Sequence[Path]) -> None:
    """The record comes last, and makes it a finding. `corpora` are the user's own folders of known bugs."""
    write_contents(folder, _contents(finding, corpora))
    write_record(folder / FINDING_RECORD, replace(finding, original=None))


def add_finding(folder: Path, finding: Finding, corpora: Sequence[Path]) -> None:
    """To a campaign, in which it appears whole or not at all."""
    refuse_to_overwrite([folder], "rename it, and go on with --resume")
    with staged_folder(folder) as staging:
        write_finding(staging, finding, corpora)


def copy_finding(folder: Path, copy: Path) -> None:
    """It takes the place of a finding that was copied there before. Any other file there stays."""
    if (copy / FINDING_RECORD).exists():
        for name in (*_contents(read_finding(copy)), _ORIGINAL, FINDING_RECORD):
            (copy / name).unlink(missing_ok=True)
    files = [path for path in finding_files(folder) if path.exists()]
    refuse_to_overwrite(copy / path.name for path in files)
    write_contents(copy, {path.name: path for path in files})
