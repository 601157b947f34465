"""ECMAScript's backtracking matcher, with its continuations as data. `regress` gets nested loops wrong."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from machine.errors import Unsupported
from machine.primitives.regexp.characters import admits, are_same
from machine.primitives.regexp.parsing import (
    Assertion,
    Capture,
    Character,
    Choice,
    Look,
    Reference,
    Repeat,
    Term,
)

# About a second.
_MAX_STEPS = 250_000
_LINE_ENDS = "\n\r\u2028\u2029"

Span = tuple[int, int]
Captures = tuple[Span | None, ...]


@dataclass(frozen=True, slots=True)
class _Close:
    group: int
    start: int


@dataclass(frozen=True, slots=True)
class _Progress:
    """A turn that was not required fails if it has matched nothing."""

    start: int


_Rest = tuple[Term | _Close | _Progress, "_Rest"] | None
_State = tuple[int, Captures, _Rest]


class Matcher:
    """Each character of `text` is one of the pattern's: a code unit, or with the flag `u` a code point."""

    def __init__(self, text: str, flags: str, max_steps: int = _MAX_STEPS) -> None:
        self.text, self.flags, self.max_steps, self.steps = text, flags, max_steps, 0

    def match(
        self, term: Term, position: int, captures: Captures, is_backward: bool = False
    ) -> Captures | None:
        pending: list[_State] = [(position, captures, (term, None))]
        while pending:
            position, captures, rest = pending.pop()
            if rest is None:
                return captures
            self.steps += 1
            if self.steps > self.max_steps:
                raise Unsupported(f"a regular expression that takes over {self.max_steps:,} steps")
            pending += reversed(self._after(*rest, position, captures, is_backward))
        return None

    def _after(
        self, term: Term | _Close | _Progress, rest: _Rest, at: int, captures: Captures, is_backward: bool
    ) -> list[_State]:
        """The ways to go on, in the order that they are tried."""
        match term:
            case Character(source):
                passed, end = self._next(at, 1, is_backward)
                return [(end, captures, rest)] if passed and admits(source, self.flags, passed) else []
            case Choice(alternatives):
                return [(at, captures, _chained(terms, rest, is_backward)) for terms in alternatives]
            case Repeat():
                return _turns(term, at, captures, rest)
            case _Progress(start):
                return [(at, captures, rest)] if at != start else []
            case Capture(group, body):
                return [(at, captures, (body, (_Close(group, at), rest)))]
            case _Close(group, start):
                return [
                    (at, (*captures[:group], (min(start, at), max(start, at)), *captures[group + 1 :]), rest)
                ]
            case Assertion(source):
                return [(at, captures, rest)] if self._holds(source, at) else []
            case Look(is_behind, is_negative, body):
                found = self.match(body, at, captures, is_behind)
                return [(at, found or captures, rest)] if (found is None) == is_negative else []
            case Reference(group):
                wanted = self.text[slice(*captures[group] or (0, 0))]
                passed, end = self._next(at, len(wanted), is_backward)
                is_same = len(passed) == len(wanted) and all(
                    are_same(one, other, self.flags) for one, other in zip(wanted, passed, strict=True)
                )
                return [(end, captures, rest)] if is_same else []

    def _next(self, at: int, count: int, is_backward: bool) -> tuple[str, int]:
        """Up to that many characters, and the position past them."""
        if is_backward:
            return self.text[max(0, at - count) : at], at - count
        return self.text[at : at + count], at + count

    def _holds(self, assertion: str, at: int) -> bool:
        (before, _), (after, _) = self._next(at, 1, True), self._next(at, 1, False)
        if assertion in "^$":
            beside = before if assertion == "^" else after
            return not beside or ("m" in self.flags and beside in _LINE_ENDS)
        are_words = [bool(beside) and admits(r"\w", self.flags, beside) for beside in (before, after)]
        return (are_words[0] != are_words[1]) == (assertion == r"\b")


def _chained(terms: tuple[Term, ...], rest: _Rest, is_backward: bool) -> _Rest:
    for term in terms if is_backward else reversed(terms):
        rest = term, rest
    return rest


def _after_one_turn(repeat: Repeat) -> Repeat:
    if repeat.least == 0 and repeat.most == math.inf:
        return repeat
    return replace(repeat, least=max(0, repeat.least - 1), most=repeat.most - 1)


def _turns(repeat: Repeat, at: int, captures: Captures, rest: _Rest) -> list[_State]:
    if repeat.most == 0:
        return [(at, captures, rest)]
    cleared = (
        tuple(None if group in repeat.groups else span for group, span in enumerate(captures))
        if repeat.groups
        else captures
    )
    later: _Rest = _after_one_turn(repeat), rest
    if repeat.least:
        return [(at, cleared, (repeat.body, later))]
    ways: list[_State] = [(at, cleared, (repeat.body, (_Progress(at), later))), (at, captures, rest)]
    return ways if repeat.is_greedy else ways[::-1]
