"""Running Dart's own Kernel on the machine, and holding the compiler to what it claims there."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from machine.classes import Instance
from machine.engine import run
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.storage.dill.component import read_with
from machine.kernel.syntax.walk import room_for_nesting
from machine.store import Store
from machine.tracing import shown
from machine.values import Value
from machine.variants.monitors.analysis import AnalysisReader
from machine.variants.monitors.claims import Claim, NeverReached, Verdict
from machine.variants.monitors.reading import ClaimReader
from machine.variants.monitors.rules import MONITORED, Broken
from machine.variants.monitors.static_types import StaticTypeReader

__all__ = ["BrokenClaim", "Monitor", "MonitoredComponent", "Report"]

Monitor = Literal["types", "analysis"]

_READERS: dict[Monitor, type[ClaimReader]] = {"types": StaticTypeReader, "analysis": AnalysisReader}
MAX_STEPS = 5_000_000


@dataclass(frozen=True)
class BrokenClaim:
    """`found` describes the value, and is empty where the claim is that none gets there."""

    kind: str
    claim: str
    uri: str
    line: int
    found: str


@dataclass(frozen=True)
class Report:
    """`checked` and `skipped` count by kind the claims that the run met. `stopped` says why it did not get to its end."""

    broken: BrokenClaim | None = None
    checked: Counter[str] = field(default_factory=Counter)
    skipped: Counter[str] = field(default_factory=Counter)
    stopped: str | None = None


class MonitoredComponent:
    """Raises `InvalidProgram` if the Kernel cannot be read."""

    def __init__(self, data: bytes, monitor: Monitor) -> None:
        self._reader, self.component = read_with(_READERS[monitor], data)

    def claims(self, uri: str) -> list[Claim]:
        """Those of the program that starts in this library."""
        return [
            claim for library in self.component.reachable(uri) for claim in self._reader.claims[library.uri]
        ]

    def run(self, uri: str | None = None, enable_asserts: bool = False) -> Report:
        """The program that starts in this library, by default the component's main one."""
        program = self.component.program(uri)
        claims = self.claims(uri or self.component.main_uri or "")
        broken, stopped = None, None
        try:
            ending = run(
                program, MONITORED, max_steps=MAX_STEPS, enable_asserts=enable_asserts
            ).outcome.ending
            stopped = None if ending.is_answer else str(ending)
        except Broken as error:
            broken = self._described(error)
        return Report(broken, *_taken_counts(claims, is_whole=broken is None and stopped is None), stopped)

    def _described(self, error: Broken) -> BrokenClaim:
        claim, found = error.claim, ""
        with room_for_nesting():
            if not isinstance(claim.assertion, NeverReached):
                found = _described_value(error.values[0], error.cx.store)
            return BrokenClaim(
                claim.kind, str(claim.assertion), *self._reader.line_of(claim.file, claim.offset), found
            )


def _described_value(value: Value, store: Store) -> str:
    if value is None or type(value) is Instance:
        return shown(value)
    type_ = to_text(store.type_of(value))
    return (
        f"the {type_} {shown(value)}"
        if type(value) in (bool, int, float, str)
        else f"{shown(value)}, a {type_}"
    )


def _taken_counts(claims: list[Claim], is_whole: bool) -> tuple[Counter[str], Counter[str]]:
    """The verdicts are cleared, since programs may share a library."""
    checked, skipped = Counter[str](), Counter[str]()
    for claim in claims:
        if claim.verdict is Verdict.SKIPPED:
            skipped[claim.kind] += 1
        elif claim.verdict is Verdict.HOLDS or (is_whole and isinstance(claim.assertion, NeverReached)):
            checked[claim.kind] += 1
        claim.verdict = Verdict.NOTHING_TO_CHECK
    return checked, skipped
