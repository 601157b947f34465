"""What a campaign asks of its source of programs."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import count
from typing import ClassVar

from generators.program import SERIES_LENGTH
from harness.model.activity import Announce, silent
from harness.model.settings import Settings
from harness.model.tally import BatchResult
from harness.triage.comparing import Comparer

Range = tuple[int, int]


class Input(ABC):
    """Its programs are numbered. If it `is_thorough`, every difference is examined, however much alike they look."""

    is_thorough: ClassVar[bool]

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def ranges(self) -> Iterator[Range]:
        """Which programs go into which batch. The number of jobs has no say in it."""

    @abstractmethod
    def compare(
        self,
        start: int,
        stop: int,
        comparer: Comparer,
        deadline: float | None = None,
        announce: Announce = silent,
    ) -> BatchResult:
        """It may stop early at `deadline`, a time of day, but not before one program."""

    @abstractmethod
    def position(self, origin: str) -> int:
        """How many programs it takes to come to the one with that origin."""

    def planned_programs(self) -> int | None:
        return None if self.settings.seconds else sum(stop - start for start, stop in self.ranges())

    def unfinished(self, done: Mapping[int, int]) -> Iterator[Range]:
        """`done` maps starts to stops. A deadline or an earlier release may have cut those batches elsewhere."""
        finished = sorted(done.items())
        stops = [stop for _, stop in finished]
        for start, stop in self.ranges():
            for done_start, done_stop in finished[bisect_right(stops, start) :]:
                if done_start >= stop:
                    break
                if start < done_start:
                    yield start, done_start
                start = done_stop
            if start < stop:
                yield start, stop


class SeededInput(Input):
    """It makes its programs from the campaign's seed, in series. An origin has the program's number after `noun`."""

    is_thorough = False
    noun: ClassVar[str] = "program"
    series_length: ClassVar[int] = SERIES_LENGTH

    def ranges(self) -> Iterator[Range]:
        """The series that are this shard's."""
        (index, shards), total, length = self.settings.shard, self.settings.programs, self.series_length
        first, step = (index - 1) * length, shards * length
        for start in count(first, step) if total is None else range(first, total, step):
            yield start, min(start + length, total or start + length)

    def position(self, origin: str) -> int:
        number = re.search(rf"{self.noun} (\d+)", origin)
        return int(number[1]) + 1 if number else 0
