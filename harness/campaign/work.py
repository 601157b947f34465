"""The two kinds of work that a worker is given, wherever it runs."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from harness.backends import Runner
from harness.bugs.known import KnownBugs
from harness.bugs.store import SHIPPED
from harness.inputs import input_of
from harness.model.activity import Activity, Announce
from harness.model.difference import Difference
from harness.model.finding import Finding
from harness.model.settings import Settings
from harness.model.tally import BatchResult
from harness.oracle import Oracle
from harness.subjects import Subject
from harness.triage.comparing import Comparer
from harness.triage.grouping import are_duplicates, is_repeat
from harness.triage.pipeline import Triage
from harness.wording import counted
from machine.variants import semantics_named


def corpora_of(settings: Settings) -> list[Path]:
    """What a change has broken is wanted even if the corpus has it."""
    return [] if settings.baseline or settings.is_bisecting else [SHIPPED, *settings.corpora]


class Worker:
    """What is kept from one piece of work to the next."""

    def __init__(self, settings: Settings, corpora: Sequence[Path] | None = None) -> None:
        self.settings, self.input = settings, input_of(settings)
        self.runner = Runner(settings.limits, settings.enable_asserts)
        oracle = Oracle(self.runner, semantics_named(settings.semantics))
        self.comparer = Comparer(
            KnownBugs(corpora_of(settings) if corpora is None else corpora, oracle), settings.baseline
        )


@dataclass(frozen=True)
class BatchWork:
    """`seconds` is how long it may generate for. A time of day would mean another moment on another machine."""

    start: int
    stop: int
    seconds: float | None

    def do(self, worker: Worker, announce: Announce) -> BatchResult:
        deadline = None if self.seconds is None else time.time() + self.seconds
        return worker.input.compare(self.start, self.stop, worker.comparer, deadline, announce)


@dataclass(frozen=True)
class TriageWork:
    """Measuring a signature takes time, so it is done only for a finding unlike the `earlier` ones."""

    difference: Difference
    earlier: Sequence[Finding]
    reduce_seconds: float

    def do(self, worker: Worker, announce: Announce) -> Finding:
        difference = self.difference
        name = f"{difference.origin} ({next(iter(difference.known_as), difference.kind)})"
        # Counting lines means writing the program, and most differences are never reduced.
        lines_before = cache(lambda: difference.subject.lines)

        def show_size(smallest: Subject) -> None:
            announce(Activity(f"{name}: reducing, {lines_before()} -> {counted(smallest.lines, 'line')}"))

        announce(Activity(f"{name}: confirming"))
        is_repeated = any(is_repeat(difference, finding) for finding in self.earlier)
        triage = Triage(worker.comparer, 0 if is_repeated else self.reduce_seconds, show_size)
        finding = triage.finding(difference)
        if (
            finding.known_as
            or worker.settings.is_bisecting
            or any(are_duplicates(finding, e) for e in self.earlier)
        ):
            return finding
        announce(Activity(f"{name}: trying other versions and passes"))
        return triage.with_signature(finding)


Work = BatchWork | TriageWork
