"""A campaign's folder. Each file in it is written whole or not at all, and the rest is derived from them.

campaign.json            the settings, and the time spent
state/batch-*.json       each finished batch, with its differences
state/triaged-*.json     for each difference dealt with, the finding that it belongs to
findings/NAME/           each finding

A difference with no record of triage is unexamined.
"""

import json
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from harness.campaign.settings import Settings
from harness.campaign.tally import Batch
from harness.compare import as_lines
from harness.files import refuse_to_overwrite, staged_folder, write_atomically
from harness.loading import naming
from harness.records import from_json, to_json
from harness.report.markdown import bug_report
from harness.report.regression import TEST, regression_test
from harness.triage.finding import REPRO, Difference, Finding
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage import codec

T = TypeVar("T")

FORMAT = "dartconform-campaign"
VERSION = 2
_RECORD, _KERNEL = "finding.json", "repro.dill"


@dataclass(frozen=True)
class Header:
    """`fault` says why a target was found unfit, which spoils the whole campaign."""

    settings: Settings
    seconds: float = 0
    is_complete: bool = False
    fault: str | None = None


@dataclass(frozen=True)
class Triaged:
    """One that is not `is_reduced` was known already. Format 1 also put those there that it had not examined."""

    difference: str
    symptom: str
    finding: str
    is_reduced: bool
    still_there: str | None = None
    seconds: float = 0


def _write(path: Path, record: Any) -> None:
    write_atomically(path, json.dumps({"format": FORMAT, "version": VERSION, **to_json(record)}) + "\n")


def _upgraded(document: dict[str, Any]) -> dict[str, Any]:
    if document["version"] == 1:
        for difference in document.get("differences", ()):
            workaround = difference.get("workaround")
            difference["known_as"] = [workaround] if workaround else difference.get("deviations", [])
    return document


def read_record(path: Path, kind: type[T]) -> T:
    with naming(path):
        document = codec.parse_json(codec.read_bytes(path))
        codec.check_envelope(document, FORMAT, VERSION)
        try:
            return from_json(kind, _upgraded(document))
        except (TypeError, AttributeError, KeyError):
            raise InvalidProgram(
                "it is not as the campaign wrote it; restore it, or start a new campaign"
            ) from None


def _texts_of(finding: Finding) -> dict[str, str]:
    trees = (("program.json", finding.program), ("original.json", finding.original))
    texts = {
        **finding.files,
        "expected.txt": "\n".join(as_lines(finding.expected)) + "\n",
        "actual.txt": "\n".join(as_lines(finding.actual)) + "\n",
        "command.txt": finding.command + "\n",
        "report.md": bug_report(finding),
        **{name: codec.dumps(tree) for name, tree in trees if tree},
    }
    return texts | {TEST: test} if (test := regression_test(finding)) else texts


def finding_files(folder: Path) -> list[Path]:
    """Those that a finding in this folder could consist of."""
    names = (
        _RECORD,
        "program.json",
        "original.json",
        "expected.txt",
        "actual.txt",
        "command.txt",
        "report.md",
        TEST,
    )
    return [*(folder / name for name in (*names, REPRO.name, _KERNEL)), *folder.glob("repro.*.dart")]


def write_finding(folder: Path, finding: Finding, kernel: Path | None = None) -> None:
    """`kernel` is the program, if it was given as a Kernel file. The record comes last, and makes it a finding."""
    for name, text in _texts_of(finding).items():
        write_atomically(folder / name, text)
    if kernel is not None and kernel.suffix.lower() == ".dill":
        shutil.copyfile(kernel, folder / _KERNEL)
    _write(folder / _RECORD, replace(finding, original=None))


def copy_finding(folder: Path, copy: Path) -> None:
    """It takes the place of a finding that was copied there before. Any other file there stays."""
    if (copy / _RECORD).exists():
        for name in (*_texts_of(read_finding(copy)), "original.json", _KERNEL, _RECORD):
            (copy / name).unlink(missing_ok=True)
    files = [path for path in finding_files(folder) if path.exists()]
    refuse_to_overwrite(copy / path.name for path in files)
    copy.mkdir(parents=True, exist_ok=True)
    for path in files:
        shutil.copyfile(path, copy / path.name)


def read_finding(folder: Path) -> Finding:
    return read_record(folder / _RECORD, Finding)


class CampaignFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.header_file = path / "campaign.json"
        self.state = path / "state"
        self._triaged_count: int | None = None

    def own_files(self) -> list[Path]:
        """Those that a campaign here would write, or would take for its own."""
        records = ("state/batch-*.json", "state/triaged-*.json", f"findings/*/{_RECORD}")
        return [self.header_file, *(path for pattern in records for path in self.path.glob(pattern))]

    def header(self) -> Header:
        if not self.header_file.exists():
            raise DartconformError(
                f"{self.path} holds no campaign; give the folder that `fuzz` or `check` wrote with --out"
            )
        return read_record(self.header_file, Header)

    def write_header(self, header: Header) -> None:
        _write(self.header_file, header)

    def batches(self) -> Iterator[Batch]:
        return (read_record(path, Batch) for path in sorted(self.state.glob("batch-*.json")))

    def batch(self, start: int) -> Batch:
        return read_record(self.state / f"batch-{start:09}.json", Batch)

    def add_batch(self, batch: Batch) -> None:
        _write(self.state / f"batch-{batch.start:09}.json", batch)

    def triaged(self) -> list[Triaged]:
        return [read_record(path, Triaged) for path in sorted(self.state.glob("triaged-*.json"))]

    def add_triaged(self, record: Triaged) -> None:
        if self._triaged_count is None:
            self._triaged_count = len(list(self.state.glob("triaged-*.json")))
        _write(self.state / f"triaged-{self._triaged_count:09}.json", record)
        self._triaged_count += 1

    def differences(self, batch: int) -> dict[str, Difference]:
        return {difference.name: difference for difference in self.batch(batch).differences}

    def findings(self) -> dict[str, Finding]:
        return {
            path.parent.name: read_finding(path.parent)
            for path in sorted(self.path.glob("findings/[!.]*/finding.json"))
        }

    def put_finding(self, name: str, finding: Finding, file: Path | None) -> None:
        refuse_to_overwrite([folder := self.path / "findings" / name], "rename it, and go on with --resume")
        with staged_folder(folder) as staging:
            write_finding(staging, finding, file)
