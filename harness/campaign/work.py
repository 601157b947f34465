"""The two kinds of work that a worker is given, wherever it runs."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from harness.campaign.activity import Activity, Announce
from harness.campaign.checking import check_batch
from harness.campaign.fuzzing import fuzz_batch
from harness.campaign.settings import Settings
from harness.campaign.tally import Batch
from harness.corpus import SHIPPED
from harness.emitter import to_dart
from harness.lab import Lab
from harness.source.files import Files
from harness.triage.finding import Difference, Finding
from harness.triage.grouping import are_duplicates
from harness.triage.known import KnownBugs
from harness.triage.pipeline import Triage
from harness.wording import counted
from machine.kernel.syntax.nodes import Program
from machine.variants import semantics_named


def corpora_of(settings: Settings) -> list[Path]:
    return [SHIPPED, *settings.corpora]


def new_triage(settings: Settings, corpora: Sequence[Path]) -> Triage:
    lab = Lab(settings.limits, settings.enable_asserts)
    return Triage(KnownBugs(corpora, lab, semantics_named(settings.semantics)), settings.reduce_seconds)


@dataclass(frozen=True)
class BatchWork:
    """`seconds` is how long it may generate for. A time of day would mean another moment on another machine."""

    start: int
    stop: int
    seconds: float | None

    def do(self, settings: Settings, triage: Triage, announce: Announce) -> Batch:
        if settings.files:
            announce(Activity(f"checking files {self.start + 1} to {self.stop}"))
            return check_batch(settings, self.start, self.stop, triage.known)
        deadline = None if self.seconds is None else time.time() + self.seconds
        return fuzz_batch(settings, self.start, self.stop, deadline, triage.known, announce)


def lines_in(program: Program | Files) -> int:
    texts = [to_dart(program)] if isinstance(program, Program) else program.values()
    return sum(text.count("\n") for text in texts)


@dataclass(frozen=True)
class TriageWork:
    """Measuring a signature takes time, so it is done only for a finding unlike the `earlier` ones."""

    difference: Difference
    earlier: Sequence[Finding]
    reduce_seconds: float

    def do(self, settings: Settings, triage: Triage, announce: Announce) -> Finding:
        difference = self.difference
        name = f"{difference.origin} ({next(iter(difference.known_as), difference.kind)})"

        # Counting lines means writing the program, and most differences are never reduced.
        @cache
        def before() -> str:
            return f"{lines_in(difference.program)} -> " if difference.program else ""

        def show_size(smallest: Program | Files) -> None:
            announce(Activity(f"{name}: reducing, {before()}{counted(lines_in(smallest), 'line')}"))

        announce(Activity(f"{name}: confirming"))
        finding = replace(triage, progress=show_size, reduce_seconds=self.reduce_seconds).finding(difference)
        if finding.known_as or any(are_duplicates(finding, other) for other in self.earlier):
            return finding
        announce(Activity(f"{name}: trying other versions and passes"))
        return triage.with_signature(finding, difference.file)


Work = BatchWork | TriageWork
