"""What a batch of programs came to."""

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import Literal

from harness.backends.base import Listener
from harness.model.difference import Difference
from machine.variants.monitors import Report

_KEPT_PROBLEMS = 20
_FEWEST_TRIES = 40

Status = Literal["agree", "differ", "unsupported", "not-applicable", "invalid"]


@dataclass(frozen=True)
class FileResult:
    """`group` is its row in the table, and `dart_ending` how it ended on the first target.

    `basis` is what its outcomes were held to. The installed Darts in `dissent` do something else with it.
    The `notes` say what was left out of its comparison, and whether it agrees by throwing.
    """

    file: str
    group: str
    status: Status
    cause: str = ""
    dart_ending: str = ""
    basis: str = ""
    dissent: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def reason(self) -> str:
        """The cause in one line. Of Dart's diagnostics it has the first."""
        lines = self.cause.removeprefix(f"{self.file}: ").split("\n")
        return " ".join([lines[0], *[line for line in lines[1:] if "Error" in line][:1]])


@dataclass
class Tally:
    """Each program is agreed, skipped, invalid, not applicable, or differs.

    `known` counts the programs that show each known bug, and `still_there` those on an implementation
    that its cases do not list, by "bug on implementation". `ran` and `differed` count programs by back end.
    `pairs` is "rule construct". For each feature, `made` counts the programs that had it, and `spoiled` and `differing`
    the invalid and the differing ones among them. The claims are counted by kind, the monitors' runs that were
    stopped by cause, and the workers' `milliseconds` by what they went on. `diagnostics` counts the programs that gave each
    error of the analyzer's. For each mutator, `mutated` counts its tries, and `wasted` those that gave nothing that parses.
    `passed_over` has the seeds that cannot be used, each with the reason.
    """

    programs: int = 0
    agreed: int = 0
    agreed_by_throwing: int = 0
    skipped: int = 0
    invalid: int = 0
    not_applicable: int = 0
    shared_with_baseline: int = 0
    statements: int = 0
    statements_run: int = 0
    functions: int = 0
    functions_translated: int = 0
    known: Counter[str] = field(default_factory=Counter)
    still_there: Counter[str] = field(default_factory=Counter)
    ran: Counter[str] = field(default_factory=Counter)
    differed: Counter[str] = field(default_factory=Counter)
    fired: Counter[str] = field(default_factory=Counter)
    pairs: Counter[str] = field(default_factory=Counter)
    made: Counter[str] = field(default_factory=Counter)
    spoiled: Counter[str] = field(default_factory=Counter)
    differing: Counter[str] = field(default_factory=Counter)
    milliseconds: Counter[str] = field(default_factory=Counter)
    diagnostics: Counter[str] = field(default_factory=Counter)
    mutated: Counter[str] = field(default_factory=Counter)
    wasted: Counter[str] = field(default_factory=Counter)
    causes: Counter[str] = field(default_factory=Counter)
    claims_checked: Counter[str] = field(default_factory=Counter)
    claims_skipped: Counter[str] = field(default_factory=Counter)
    monitors_stopped: Counter[str] = field(default_factory=Counter)
    passed_over: dict[str, str] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    results: list[FileResult] = field(default_factory=list)

    @contextmanager
    def timing(self, work: str) -> Iterator[None]:
        start = time.monotonic()
        yield
        self.milliseconds[work] += round(1000 * (time.monotonic() - start))

    @property
    def bad_mutators(self) -> list[str]:
        return [
            name for name, tries in self.mutated.items() if self.wasted[name] > 0.9 * tries >= _FEWEST_TRIES
        ]

    def add(self, other: "Tally") -> None:
        for entry in fields(self):
            own, added = getattr(self, entry.name), getattr(other, entry.name)
            setattr(self, entry.name, own | added if type(own) is dict else own + added)
        del self.problems[_KEPT_PROBLEMS:]


@dataclass
class ClaimCounter(Listener):
    tally: Tally

    def has_monitored(self, report: Report) -> None:
        self.tally.claims_checked.update(report.checked)
        self.tally.claims_skipped.update(report.skipped)
        if report.stopped:
            self.tally.monitors_stopped[report.stopped] += 1


@dataclass(frozen=True)
class BatchResult:
    """The programs numbered from `start` up to `stop`."""

    start: int
    stop: int
    tally: Tally
    differences: list[Difference]
