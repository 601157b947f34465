"""The one interface through which generators make every decision."""

import random
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import TypeVar

T = TypeVar("T")


class Choices(ABC):
    """A smaller answer always means something simpler, which is what lets Hypothesis shrink."""

    @abstractmethod
    def below(self, limit: int) -> int:
        """An integer from 0 to `limit` - 1."""

    def between(self, low: int, high: int) -> int:
        return low + self.below(high - low + 1)

    def chance(self, percent: int) -> bool:
        return self.below(100) >= 100 - percent

    def pick(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]

    def weighted(self, options: Sequence[tuple[int, T]]) -> T:
        totals = list(accumulate(weight for weight, _ in options))
        return options[bisect_right(totals, self.below(totals[-1]))][1]

    def shuffled(self, options: Sequence[T]) -> list[T]:
        remaining = list(options)
        return [remaining.pop(self.below(len(remaining))) for _ in options]


class SeededChoices(Choices):
    """Uses only `random()`, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def below(self, limit: int) -> int:
        return int(self._random() * limit)
