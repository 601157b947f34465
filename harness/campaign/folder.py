"""A campaign's folder. Each file in it is written whole or not at all, and the rest is derived from them.

campaign.json            the settings, and the time spent
state/batch-*.json       each finished batch, with its differences
state/triaged-*.json     for each difference dealt with, the finding that it belongs to
findings/NAME/           each finding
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
from harness.triage.finding import Finding
from machine.errors import DartconformError, InvalidProgram
from machine.kernel import codec

T = TypeVar("T")

FORMAT = "dartconform-campaign"
VERSION = 1


@dataclass(frozen=True)
class Header:
    settings: Settings
    seconds: float = 0
    is_complete: bool = False


@dataclass(frozen=True)
class Triaged:
    """A difference that was not reduced is put with the last finding that had its symptom."""

    difference: str
    symptom: str
    finding: str
    is_reduced: bool


def _write(path: Path, record: Any) -> None:
    write_atomically(path, json.dumps({"format": FORMAT, "version": VERSION, **to_json(record)}) + "\n")


def read_record(path: Path, kind: type[T]) -> T:
    with naming(path):
        document = codec.parse_json(codec.read_bytes(path))
        codec.check_envelope(document, FORMAT, VERSION)
        try:
            return from_json(kind, document)
        except (TypeError, AttributeError, KeyError):
            raise InvalidProgram(
                "it is not as the campaign wrote it; restore it, or start a new campaign"
            ) from None


def write_finding(folder: Path, finding: Finding, kernel: Path | None = None) -> None:
    """`kernel` is the program, if it was given as a Kernel file."""
    with staged_folder(folder) as staging:
        files = {
            "repro.dart": finding.text,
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

    def add_triaged(self, number: int, record: Triaged) -> None:
        _write(self.state / f"triaged-{number:09}.json", record)

    def findings(self) -> dict[str, Finding]:
        return {
            path.parent.name: read_finding(path.parent)
            for path in sorted(self.path.glob("findings/[!.]*/finding.json"))
        }

    def put_finding(self, name: str, finding: Finding, file: Path | None) -> None:
        write_finding(self.path / "findings" / name, finding, file)
