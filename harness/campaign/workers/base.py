"""What the coordinator asks of its workers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from harness.campaign.work import Work
from harness.model.activity import Activity
from harness.model.finding import Finding
from harness.model.tally import BatchResult


@dataclass(frozen=True)
class Report:
    """Of the work that was started under `ticket`. Without `news`, it was lost with its worker."""

    ticket: int
    news: Activity | BatchResult | Finding | None


class Workers(ABC):
    @abstractmethod
    def has_room(self) -> bool:
        """Whether one is idle."""

    @abstractmethod
    def start(self, ticket: int, work: Work) -> None: ...

    @abstractmethod
    def reports(self, seconds: float) -> list[Report]:
        """Waits that long, or until some work ends. Raises what the work raised."""

    @abstractmethod
    def close(self) -> None:
        """Gives up the work that is under way. It may be called twice."""
