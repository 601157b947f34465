"""Where a campaign stands, as read from its folder and kept up to date while it runs."""

from collections import Counter
from dataclasses import dataclass, field

from harness.campaign.folder import CampaignFolder, Triaged
from harness.campaign.settings import Settings
from harness.campaign.tally import Batch, Tally
from harness.triage.finding import Finding


@dataclass(frozen=True)
class Waiting:
    """A difference that awaits triage. Its program stays on disk, in the batch that starts at `batch`."""

    batch: int
    name: str
    symptom: str
    known_as: str | None


@dataclass
class Progress:
    """`done` maps the start of each finished batch to its stop."""

    settings: Settings
    seconds: float = 0
    tally: Tally = field(default_factory=Tally)
    done: dict[int, int] = field(default_factory=dict)
    waiting: list[Waiting] = field(default_factory=list)
    triaged: list[Triaged] = field(default_factory=list)
    findings: dict[str, Finding] = field(default_factory=dict)
    is_complete: bool = False

    @staticmethod
    def read(folder: CampaignFolder) -> "Progress":
        header = folder.header()
        progress = Progress(
            header.settings, header.seconds, triaged=folder.triaged(), findings=folder.findings()
        )
        for batch in folder.batches():
            progress.add(batch)
        dealt_with = {record.difference for record in progress.triaged}
        progress.waiting = [waiting for waiting in progress.waiting if waiting.name not in dealt_with]
        progress.is_complete = header.is_complete
        return progress

    def add(self, batch: Batch) -> None:
        self.tally.add(batch.tally)
        self.done[batch.start] = batch.stop
        self.waiting += [
            Waiting(batch.start, d.name, d.symptom, next(iter(d.known_causes), None))
            for d in batch.differences
        ]

    def occurrences(self) -> dict[str, int]:
        counts = Counter(record.finding for record in self.triaged)
        return {
            name: max(1, counts[name], self.tally.known[finding.known_as or ""])
            for name, finding in self.findings.items()
        }

    @property
    def new_findings(self) -> int:
        return sum(finding.known_as is None for finding in self.findings.values())
