"""Comparing what the machine expects with what Dart did."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from machine.engine import run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Ending, Outcome
from machine.table import Semantics
from machine.variants.deviations import DEVIATIONS, deviating

Kind = Literal["wrong-output", "wrong-exception", "crash", "rejected", "hang", "flaky", "unsound"]

_SHOWN_CHARACTERS = 400
_KINDS: dict[str, Kind] = {
    "crash": "crash",
    "rejected": "rejected",
    "hang": "hang",
    "flood": "wrong-output",
    "unsound": "unsound",
}

# The library seldom promises which of these a bad index gives, and the VM's choice depends on its word size.
_BAD_ARGUMENT = {Ending("error", "ArgumentError"), Ending("error", "RangeError")}


def kind_of_difference(expected: Outcome, actual: Outcome) -> Kind | None:
    if actual.ending.found_no_broken_claim:
        return None
    if actual.ending.kind in _KINDS:
        return _KINDS[actual.ending.kind]
    is_unnamed = actual.ending.kind == "uncaught" and expected.ending.kind in ("error", "value")
    is_alike = expected.ending == actual.ending or {expected.ending, actual.ending} == _BAD_ARGUMENT
    if not is_unnamed and not is_alike:
        # An exception that only one side throws cuts that side's output short.
        common = min(len(expected.lines), len(actual.lines))
        return "wrong-exception" if expected.lines[:common] == actual.lines[:common] else "wrong-output"
    return "wrong-output" if expected.lines != actual.lines else None


@dataclass(frozen=True)
class FirstDifference:
    line: int
    expected: str
    actual: str

    def __str__(self) -> str:
        pairs = enumerate(zip_longest(self.expected, self.actual))
        column = next((column for column, (one, other) in pairs if one != other), 0)
        expected, actual = _around(column, self.expected), _around(column, self.actual)
        return f"first difference, at line {self.line} of the output:\n  machine: {expected}\n  dart:    {actual}"


def _around(column: int, line: str) -> str:
    """A bug that corrupts memory can print thousands of characters in a line."""
    start = column - _SHOWN_CHARACTERS // 4 if column > _SHOWN_CHARACTERS // 2 else 0
    end = start + _SHOWN_CHARACTERS
    return ("..." if start else "") + line[start:end] + ("..." if line[end:] else "")


def as_lines(outcome: Outcome) -> list[str]:
    return [*outcome.lines, f"<{outcome.ending}>"]


def shown_lines(outcome: Outcome) -> list[str]:
    return [line or "<empty line>" for line in as_lines(outcome)]


def first_difference(expected: Outcome, actual: Outcome) -> FirstDifference:
    pairs = list(zip_longest(shown_lines(expected), shown_lines(actual), fillvalue=""))
    index = next((index for index, (one, other) in enumerate(pairs) if one != other), len(pairs) - 1)
    return FirstDifference(index + 1, *pairs[index])


def what_differs(expected: Outcome, actual: Outcome) -> str:
    return str(actual.ending if actual.ending.kind == "unsound" else first_difference(expected, actual))


def explaining_deviations(
    program: Program,
    semantics: Semantics,
    expected: Outcome,
    actual: Outcome,
    max_steps: int,
    enable_asserts: bool = False,
    among: Iterable[str] = DEVIATIONS,
) -> tuple[str, ...]:
    """The deviations with which the machine does exactly what Dart did; none if they do not explain it."""

    def outcome_with(names: list[str]) -> Outcome:
        variant = deviating((DEVIATIONS[name] for name in names), semantics)
        return run(program, variant, max_steps=max_steps, enable_asserts=enable_asserts).outcome

    def explains(names: list[str]) -> bool:
        return kind_of_difference(outcome_with(names), actual) is None

    needed = list(among)
    if not actual.ending.is_answer or not needed:
        return ()
    if kind_of_difference(with_all := outcome_with(needed), actual):
        # This Dart may have mended some of them. If together they change nothing, none is worth trying.
        return next(((name,) for name in needed if with_all != expected and explains([name])), ())
    for name in list(needed):
        if explains(rest := [other for other in needed if other != name]):
            needed = rest
    return tuple(needed)
