"""Comparing what the machine expects with what Dart did."""

import re
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from machine.outcome import Ending, Outcome

Kind = Literal[
    "wrong-output",
    "wrong-exception",
    "crash",
    "rejected",
    "accepted",
    "hang",
    "flaky",
    "unsound",
    "disagreement",
]

_SHOWN_CHARACTERS = 400
_KINDS: dict[str, Kind] = {
    "crash": "crash",
    "rejected": "rejected",
    "hang": "hang",
    "flood": "wrong-output",
    "unsound": "unsound",
    "misformatted": "wrong-output",
}

# These are wrong whatever the program should print.
COMPLAINTS = ("crash", "rejected", "unsound", "misformatted", "disagreement")

# The library seldom promises which of these a bad index gives, and the VM's choice depends on its word size.
_BAD_ARGUMENT = {Ending("error", "ArgumentError"), Ending("error", "RangeError")}


# How `dart` words each built-in error that nothing has caught.
_WORDINGS = {
    "RangeError": "RangeError",
    "ArgumentError": "Invalid argument",
    "AssertionError": "Assertion failed|'.*': Failed assertion",
    "ConcurrentModificationError": "Concurrent modification",
    "FormatException": "FormatException",
    "NoSuchMethodError": "NoSuchMethodError|Deferred library",
    "OutOfMemoryError": "Out of Memory",
    "StackOverflowError": "Stack Overflow",
    "StateError": "Bad state",
    "TypeError": "type '.*' is not a subtype|Null check operator",
    "UnsupportedError": "Unsupported operation|UnimplementedError|IntegerDivisionByZeroException",
    "Error": "LateInitializationError",
}


def error_worded_as(text: str) -> Ending | None:
    return next(
        (Ending("error", name) for name, wording in _WORDINGS.items() if re.match(wording, text)), None
    )


def _end_alike(expected: Ending, actual: Ending) -> bool:
    if actual.kind == "uncaught" and expected.kind == "value":
        return expected.text.partition("\n")[0] == actual.text or expected.text == "(toString threw)"
    if actual.kind == "uncaught" and expected.kind == "error":
        # A program's own subclass of an error can have any text.
        actual = error_worded_as(actual.text) or expected
    if expected.kind == actual.kind == "error" and expected.text in actual.text.split(" and "):
        return True
    return expected == actual or {expected, actual} == _BAD_ARGUMENT


def has_crashed(outcome: Outcome) -> bool:
    """An unusual exit status alone is no crash, since the program may have called `exit`."""
    return outcome.ending.kind == "crash" and not outcome.ending.text.startswith("exit status")


def starts_as(expected: Outcome, actual: Outcome) -> bool:
    """Whether its output begins with the expected lines. Only the beginning of a flood is kept."""
    lines = expected.lines[: len(actual.lines) - 1] if actual.ending.kind == "flood" else expected.lines
    return actual.lines[: len(lines)] == lines


def as_far_as(expected: Outcome, outcome: Outcome) -> Outcome:
    """Without what comes after the lines of an open expectation."""
    if expected.ending.kind != "open" or len(outcome.lines) < len(expected.lines):
        return outcome
    return Outcome(outcome.lines[: len(expected.lines)], expected.ending)


def kind_of_difference(expected: Outcome, actual: Outcome) -> Kind | None:
    if actual.ending.kind in ("sound", "unchecked", "unsupported"):
        return None
    if actual.ending.kind == "disagreement":
        return "disagreement"
    if expected.ending.kind == "rejected":
        return None if actual.ending.kind == "rejected" else "crash" if has_crashed(actual) else "accepted"
    if actual.ending.kind == "accepted":
        return None
    is_broken = actual.ending.kind in COMPLAINTS
    if expected.ending.kind == "open" and not is_broken:
        if starts_as(expected, actual):
            return None
        expected = Outcome(expected.lines)
        actual = actual if len(actual.lines) < len(expected.lines) else Outcome(actual.lines)
    if actual.ending.kind in _KINDS:
        return _KINDS[actual.ending.kind]
    if not _end_alike(expected.ending, actual.ending):
        # An exception that only one side throws cuts that side's output short.
        common = min(len(expected.lines), len(actual.lines))
        return "wrong-exception" if expected.lines[:common] == actual.lines[:common] else "wrong-output"
    return "wrong-output" if expected.lines != actual.lines else None


@dataclass(frozen=True)
class FirstDifference:
    line: int
    expected: str
    actual: str

    def described(self, expected_by: str, actual_by: str) -> str:
        pairs = enumerate(zip_longest(self.expected, self.actual))
        column = next((column for column, (one, other) in pairs if one != other), 0)
        width = max(len(expected_by), len(actual_by)) + 1
        sides = ((expected_by, self.expected), (actual_by, self.actual))
        lines = (f"  {name + ':':<{width}} {_around(column, line)}" for name, line in sides)
        return "\n".join([f"first difference, at line {self.line} of the output:", *lines])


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


def what_differs(expected: Outcome, actual: Outcome, expected_by: str, actual_by: str = "dart") -> str:
    """Each side is named for where it comes from."""
    if actual.ending.kind in ("unsound", "misformatted", "disagreement"):
        return str(actual.ending)
    return first_difference(expected, actual).described(expected_by, actual_by)
