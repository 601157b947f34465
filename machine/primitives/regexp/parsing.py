"""The tree of a pattern that is known to be well formed."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from machine.errors import Unsupported

_SET = r"\[(?:\\.|[^\]\\])*\]"
ESCAPE_OR_SET = rf"\\.|{_SET}"
_GROUP = re.compile(rf"{ESCAPE_OR_SET}|(\((?:\?<(?![=!])([^>]*)>|(?!\?)))", re.DOTALL)
_CHARACTER = rf"\\(?:c[A-Za-z]|x[\da-fA-F]{{2}}|u[\da-fA-F]{{4}}|[^c])|{_SET}|[^\\]"
_UNICODE_CHARACTER = rf"\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\[upP]\{{[^}}]*\}}|{_CHARACTER}"
_QUANTIFIER = r"(?:([*+?])|\{([0-9]+)(,?)([0-9]*)\})(\?)?"
_REPEATED_BOUNDARY = re.compile(rf"(\\[bB]{_QUANTIFIER})|{ESCAPE_OR_SET}", re.DOTALL)
_BOUNDS = {"*": (0, math.inf), "+": (1, math.inf), "?": (0, 1)}


@dataclass(frozen=True, slots=True)
class Character:
    """`source` is a pattern that matches just one: a letter, an escape, a class or `.`."""

    source: str


@dataclass(frozen=True, slots=True)
class Assertion:
    source: str


@dataclass(frozen=True, slots=True)
class Reference:
    group: int


@dataclass(frozen=True, slots=True)
class Choice:
    alternatives: tuple[tuple[Term, ...], ...]


@dataclass(frozen=True, slots=True)
class Capture:
    group: int
    body: Choice


@dataclass(frozen=True, slots=True)
class Look:
    is_behind: bool
    is_negative: bool
    body: Choice


@dataclass(frozen=True, slots=True)
class Repeat:
    """`groups` are those within its body, which each turn clears."""

    body: Term
    least: int
    most: float
    is_greedy: bool
    groups: range


Term = Character | Assertion | Reference | Choice | Capture | Look | Repeat


def group_names(pattern: str) -> list[str | None]:
    return [found[2] for found in _GROUP.finditer(pattern) if found[1]]


def repeats_a_boundary(pattern: str) -> bool:
    """ECMAScript's grammar has no quantifier after `\\b` or `\\B`."""
    return any(found[1] for found in _REPEATED_BOUNDARY.finditer(pattern))


class _Parser:
    def __init__(self, pattern: str, is_unicode: bool) -> None:
        self.pattern, self.position, self.next_group = pattern, 0, 1
        self.names = group_names(pattern)
        self.character = _UNICODE_CHARACTER if is_unicode else _CHARACTER

    def take(self, token: str) -> re.Match[str] | None:
        if found := re.compile(token, re.DOTALL).match(self.pattern, self.position):
            self.position = found.end()
        return found

    def choice(self) -> Choice:
        """Up to the parenthesis that closes it, or the end."""
        alternatives: list[list[Term]] = [[]]
        while not self.take(r"\)|\Z"):
            if self.take(r"\|"):
                alternatives.append([])
            else:
                alternatives[-1].append(self.term())
        return Choice(tuple(map(tuple, alternatives)))

    def term(self) -> Term:
        first_group, atom = self.next_group, self.atom()
        if not (found := self.take(_QUANTIFIER)):
            return atom
        sign, low, comma, high, lazy = found.groups()
        least, most = _BOUNDS[sign] if sign else (int(low), float(high or "inf") if comma else int(low))
        return Repeat(atom, least, most, not lazy, range(first_group, self.next_group))

    def atom(self) -> Term:
        if found := self.take(r"[$^]|\\[bB]"):
            return Assertion(found[0])
        if found := self.take(r"\(\?(<?)([=!])"):
            return Look(bool(found[1]), found[2] == "!", self.choice())
        if self.take(r"\(\?:"):
            return self.choice()
        if self.take(r"\((?:\?<[^>]*>)?"):
            self.next_group += 1
            return Capture(self.next_group - 1, self.choice())
        if any(self.names) and (found := self.take(r"\\k<([^>]*)>")):
            if found[1] not in self.names:
                raise Unsupported("an escape in a group's name, in a regular expression")
            return Reference(self.names.index(found[1]) + 1)
        if found := self.take(r"\\([1-9][0-9]*)"):
            if int(found[1]) <= len(self.names):
                return Reference(int(found[1]))
            self.position = found.start()
        return self.one_character()

    def one_character(self) -> Character:
        if found := self.take(r"\\([0-3][0-7]{0,2}|[4-7][0-7]?)"):
            return Character(rf"\x{int(found[1], 8):02x}")
        if found := self.take(self.character):
            return Character(found[0])
        # Before a `c` that no letter follows, a backslash stands for itself.
        self.position += 1
        return Character(r"\\")


def parse(pattern: str, is_unicode: bool) -> Choice:
    return _Parser(pattern, is_unicode).choice()
