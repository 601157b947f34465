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
from harness.files import staged_folder, write_atomically
from harness.loading import naming
from harness.records import from_json, to_json
from harness.report.markdown import bug_report
from harness.report.regression import TEST, regression_test
from harness.triage.finding import Difference, Finding
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage import codec

T = TypeVar("T")

FORMAT = "dartconform-campaign"
VERSION = 2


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


def write_finding(folder: Path, finding: Finding, kernel: Path | None = None) -> None:
    """`kernel` is the program, if it was given as a Kernel file."""
    with staged_folder(folder) as staging:
        files = {
            **finding.files,
            "expected.txt": "\n".join(as_lines(finding.expected)) + "\n",
            "actual.txt": "\n".join(as_lines(finding.actual)) + "\n",
            "command.txt": finding.command + "\n",
            "report.md": bug_report(finding),
        }
        files |= {
            f"{name}.json": codec.dumps(tree)
            for name, tree in (("program", finding.program), ("original", finding.original))
            if tree
        }
        if test := regression_test(finding):
            files[TEST] = test
        for name, text in files.items():
            write_atomically(staging / name, text)
        if kernel is not None and kernel.suffix == ".dill":
            shutil.copyfile(kernel, staging / "repro.dill")
        _write(staging / "finding.json", replace(finding, original=None))


def read_finding(folder: Path) -> Finding:
    return read_record(folder / "finding.json", Finding)


class CampaignFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.header_file = path / "campaign.json"
        self.state = path / "state"
        self._triaged_count: int | None = None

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
        write_finding(self.path / "findings" / name, finding, file)
