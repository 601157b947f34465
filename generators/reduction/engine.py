"""The reducer, for trees and texts alike. Candidates are judged in batches, because Dart is started once for each."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import compress
from typing import ClassVar, Generic, Self, TypeVar

V = TypeVar("V")
E = TypeVar("E")

Judge = Callable[[Sequence[V]], Sequence[bool]]
Size = tuple[int, int]

# In a shorter batch, most of the time would go on starting Dart.
_SHORTEST_BATCH_SECONDS = 5
_MOST_IN_A_BATCH = 60


class Editable(ABC, Generic[V, E]):
    """A program, as a `value`, with the edits that could make it smaller."""

    # The total size that Dart compiles in about the time that it takes to start.
    batch_size: ClassVar[int]
    no_edit: E

    def __init__(self, value: V, size: Size, key: Hashable) -> None:
        """Two with one `key` need not both be tried."""
        self.value, self.size, self.key = value, size, key

    @abstractmethod
    def stages(self) -> Iterator[Iterator[E]]:
        """Groups of edits, those that remove most first."""

    @abstractmethod
    def joined(self, accepted: E, edit: E) -> E | None:
        """One edit that does both. None if they conflict."""

    @abstractmethod
    def edited(self, edit: E, drops_unused: bool) -> Self | None: ...

    @abstractmethod
    def is_as_valid_as(self, original: Self) -> bool:
        """As far as that can be told without Dart."""

    @abstractmethod
    def finishing_steps(self) -> Sequence[Callable[[V], Sequence[V]]]:
        """Each gives tidier forms of the result, best first."""


class _Reduction(Generic[V, E]):
    """`best` is `base` with the `accepted` edit."""

    def __init__(
        self, start: Editable[V, E], judge: Judge[V], seconds: float, progress: Callable[[V], None]
    ) -> None:
        self.base, self.best, self.accepted = start, start, start.no_edit
        self.judge, self.progress = judge, progress
        self.deadline, self.seconds_each = time.monotonic() + seconds, 1e-6
        self.tried: set[Hashable] = set()
        # Even a member that is never used can matter, to an optimiser that looks at the class hierarchy.
        self.drops_unused = True
        if tidied := self.candidate(start.no_edit):
            self.drops_unused = bool(self.take_best([(start.no_edit, tidied)]))

    def candidate(self, edit: E) -> Editable[V, E] | None:
        """The best so far with that edit too, if the result is new, smaller and valid."""
        whole = self.base.joined(self.accepted, edit)
        made = None if whole is None else self.base.edited(whole, self.drops_unused)
        if made is None or made.size >= self.best.size or made.key in self.tried:
            return None
        self.tried.add(made.key)
        return made if made.is_as_valid_as(self.base) else None

    def take_best(self, batch: list[tuple[E, Editable[V, E]]]) -> list[E]:
        """Goes on from the smallest interesting one. Gives the edits of all that are, smallest first."""
        batch.sort(key=lambda pair: pair[1].size)
        start, verdicts = time.monotonic(), self.judge([made.value for _, made in batch])
        self.seconds_each = max(1e-6, (time.monotonic() - start) / len(batch))
        if good := list(compress(batch, verdicts)):
            edit, self.best = good[0]
            self.accepted = self.base.joined(self.accepted, edit) or self.accepted
            self.progress(self.best.value)
        return [edit for edit, _ in good]

    def next_batch(self, edits: Iterator[E]) -> list[tuple[E, Editable[V, E]]]:
        """At the pace of the last one, it takes at most half of the time that is left."""
        seconds = max((self.deadline - time.monotonic()) / 2, _SHORTEST_BATCH_SECONDS)
        batch, size, most = [], 0, min(_MOST_IN_A_BATCH, seconds / self.seconds_each)
        for edit in edits:
            if time.monotonic() > self.deadline:
                break
            if made := self.candidate(edit):
                batch.append((edit, made))
                if (size := size + made.size[0]) > self.base.batch_size or len(batch) >= most:
                    break
        return batch

    def merge(self, edits: list[E]) -> None:
        """Edits that each work alone often work together: the first one, the first two, the first four, and so on."""
        unions, batch = [self.accepted], []
        for edit in edits:
            if (union := self.base.joined(unions[-1], edit)) and union != unions[-1]:
                unions.append(union)
        for count, union in enumerate(unions[1:], 1):
            if (count == len(unions) - 1 or count & (count - 1) == 0) and (made := self.candidate(union)):
                batch.append((union, made))
        if batch:
            self.take_best(batch)

    def sweep(self, edits: Iterator[E]) -> bool:
        """Tries each edit once, on top of those that have worked. It stops early when most of the program is gone."""
        start = self.best
        while 2 * self.best.size[0] > start.size[0] and (batch := self.next_batch(edits)):
            self.merge(self.take_best(batch)[1:])
        return self.best is not start

    def improve(self) -> bool:
        self.base, self.accepted = self.best, self.best.no_edit
        return time.monotonic() < self.deadline and any(map(self.sweep, self.base.stages()))


def reduced(start: Editable[V, E], judge: Judge[V], seconds: float, progress: Callable[[V], None]) -> V:
    """A smaller program that `judge` still finds interesting. It gets each batch with the smallest first."""
    reduction = _Reduction(start, judge, seconds, progress)
    while reduction.improve():
        pass
    value = reduction.best.value
    for step in start.finishing_steps():
        if forms := [form for form in step(value) if form != value]:
            value = next(compress(forms, judge(forms)), value)
    return value
