"""Where a campaign stands, as read from its folder and kept up to date while it runs."""

from collections import Counter
from dataclasses import dataclass, field

from harness.campaign.folder import CampaignFolder, Triaged
from harness.model.activity import Activity
from harness.model.finding import Finding
from harness.model.settings import Settings
from harness.model.tally import BatchResult, Tally


@dataclass(frozen=True)
class Waiting:
    """A difference that awaits triage. Its program stays on disk, in the batch that starts at `batch`."""

    batch: int
    name: str
    symptom: str
    known_as: str | None


@dataclass
class Progress:
    """`done` maps the start of each finished batch to its stop. `recognised` names the differences known in their batch."""

    settings: Settings
    seconds: float = 0
    tally: Tally = field(default_factory=Tally)
    done: dict[int, int] = field(default_factory=dict)
    waiting: list[Waiting] = field(default_factory=list)
    triaged: list[Triaged] = field(default_factory=list)
    findings: dict[str, Finding] = field(default_factory=dict)
    is_complete: bool = False
    fault: str | None = None
    recognised: set[str] = field(default_factory=set)
    activities: list[Activity] = field(default_factory=list)

    @staticmethod
    def read(folder: CampaignFolder) -> "Progress":
        header = folder.header()
        progress = Progress(
            header.settings,
            header.seconds,
            findings=folder.findings(),
            is_complete=header.is_complete,
            fault=header.fault,
        )
        for batch in folder.batches():
            progress.add(batch)
        progress.triaged = [record for record in folder.triaged() if not progress._is_presumed_known(record)]
        dealt_with = {record.difference for record in progress.triaged}
        progress.waiting = [waiting for waiting in progress.waiting if waiting.name not in dealt_with]
        return progress

    def _is_presumed_known(self, record: Triaged) -> bool:
        """Format 1 counted some differences under a known finding for their symptom alone. They are unexamined."""
        if record.is_reduced or record.difference in self.recognised:
            return False
        return self.findings[record.finding].known_as is not None

    def add(self, batch: BatchResult) -> None:
        self.tally.add(batch.tally)
        self.done[batch.start] = batch.stop
        self.recognised.update(d.name for d in batch.differences if d.known_as)
        self.waiting += [
            Waiting(batch.start, d.name, d.outline, next(iter(d.known_as), None)) for d in batch.differences
        ]

    def occurrences(self) -> dict[str, int]:
        """Those recognised in their batch are in the tally already."""
        counts = Counter(
            record.finding for record in self.triaged if record.difference not in self.recognised
        )
        return {
            name: max(1, counts[name] + self.tally.known[finding.known_as or ""])
            for name, finding in self.findings.items()
        }

    @property
    def programs_so_far(self) -> float:
        return self.tally.programs + sum(activity.programs for activity in self.activities)

    @property
    def unexamined(self) -> list[Waiting]:
        return [waiting for waiting in self.waiting if waiting.known_as is None]

    @property
    def still_there(self) -> set[str]:
        return {
            *self.tally.still_there,
            *(record.still_there for record in self.triaged if record.still_there),
        }

    @property
    def new_findings(self) -> int:
        return sum(finding.known_as is None for finding in self.findings.values())
