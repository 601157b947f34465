"""A campaign's folder. Each file in it is written whole or not at all, and the rest is derived from them.

campaign.json            the settings, and the time spent
state/batch-*.json       each finished batch, with its differences
state/triaged-*.json     for each difference dealt with, the finding that it belongs to
findings/NAME/           each finding

A difference with no record of triage is unexamined.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from harness.campaign.migrations import up_to_date
from harness.files import write_atomically
from harness.model.difference import Difference
from harness.model.finding import Finding
from harness.model.settings import Settings
from harness.model.tally import BatchResult
from harness.storage import from_json, to_json
from harness.subjects.loading import naming
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage import codec

T = TypeVar("T")

FORMAT = "dartconform-campaign"
VERSION = 3
FINDING_RECORD = "finding.json"


@dataclass(frozen=True)
class Header:
    """`fault` says why a back end was found unusable, which spoils the whole campaign."""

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


def write_record(path: Path, record: Any) -> None:
    write_atomically(path, json.dumps({"format": FORMAT, "version": VERSION, **to_json(record)}) + "\n")


def read_record(path: Path, kind: type[T]) -> T:
    with naming(path):
        document = codec.parse_json(codec.read_bytes(path))
        codec.check_envelope(document, FORMAT, VERSION)
        try:
            return from_json(up_to_date(document), kind)
        except (TypeError, AttributeError, KeyError, ValueError):
            raise InvalidProgram(
                "it is not as the campaign wrote it; restore it, or start a new campaign"
            ) from None


def read_finding(folder: Path) -> Finding:
    return read_record(folder / FINDING_RECORD, Finding)


class CampaignFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.header_file = path / "campaign.json"
        self.state = path / "state"
        self._triaged_count: int | None = None

    def own_files(self) -> list[Path]:
        """Those that a campaign here would write, or would take for its own."""
        records = ("state/batch-*.json", "state/triaged-*.json", f"findings/*/{FINDING_RECORD}")
        return [self.header_file, *(path for pattern in records for path in self.path.glob(pattern))]

    def header(self) -> Header:
        if not self.header_file.exists():
            raise DartconformError(
                f"{self.path} holds no campaign; give the folder that `fuzz` or `check` wrote with --out"
            )
        return read_record(self.header_file, Header)

    def write_header(self, header: Header) -> None:
        write_record(self.header_file, header)

    def batches(self) -> Iterator[BatchResult]:
        return (read_record(path, BatchResult) for path in sorted(self.state.glob("batch-*.json")))

    def batch(self, start: int) -> BatchResult:
        return read_record(self.state / f"batch-{start:09}.json", BatchResult)

    def add_batch(self, batch: BatchResult) -> None:
        write_record(self.state / f"batch-{batch.start:09}.json", batch)

    def triaged(self) -> list[Triaged]:
        return [read_record(path, Triaged) for path in sorted(self.state.glob("triaged-*.json"))]

    def add_triaged(self, record: Triaged) -> None:
        if self._triaged_count is None:
            self._triaged_count = len(list(self.state.glob("triaged-*.json")))
        write_record(self.state / f"triaged-{self._triaged_count:09}.json", record)
        self._triaged_count += 1

    def differences(self, batch: int) -> dict[str, Difference]:
        return {difference.name: difference for difference in self.batch(batch).differences}

    def findings(self) -> dict[str, Finding]:
        return {
            path.parent.name: read_finding(path.parent)
            for path in sorted(self.path.glob("findings/[!.]*/finding.json"))
        }
