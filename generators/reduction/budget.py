"""The time that a reduction has, and how many candidates fit into it."""

import time
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")

# In a shorter batch, most of the time would go on starting Dart.
_SHORTEST_BATCH_SECONDS = 5


class Budget(Generic[T]):
    """Stands in for the judge, and times it."""

    def __init__(self, judge: Callable[[Sequence[T]], Sequence[bool]], seconds: float) -> None:
        self._judge, self._deadline = judge, time.monotonic() + seconds
        self._seconds_each = 1e-6

    def __call__(self, candidates: Sequence[T]) -> Sequence[bool]:
        start, verdicts = time.monotonic(), self._judge(candidates)
        if candidates:
            self._seconds_each = max(1e-6, (time.monotonic() - start) / len(candidates))
        return verdicts

    @property
    def is_spent(self) -> bool:
        return time.monotonic() > self._deadline

    @property
    def batch_size(self) -> int:
        """At the pace of the last batch, that many take half of the time that is left."""
        seconds = max((self._deadline - time.monotonic()) / 2, _SHORTEST_BATCH_SECONDS)
        return max(1, int(seconds / self._seconds_each))
