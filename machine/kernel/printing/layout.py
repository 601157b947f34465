"""Precedence, escapes and indentation."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import TypeAlias


class Level(IntEnum):
    """How tightly an expression binds, loosest first."""

    ANY = 0
    CONDITIONAL = 2
    IF_NULL = 3
    OR = 4
    AND = 5
    EQUALITY = 6
    RELATIONAL = 7
    BIT_OR = 8
    BIT_XOR = 9
    BIT_AND = 10
    SHIFT = 11
    ADDITIVE = 12
    MULTIPLICATIVE = 13
    UNARY = 14
    POSTFIX = 15


Text: TypeAlias = str | tuple[str, Level]
"""An expression's text and its level, which is `POSTFIX` when left out."""

_ESCAPES = {"\\": "\\\\", "'": "\\'", "$": "\\$", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_NEEDS_ESCAPE = re.compile(r"[^ -~]|[\\'$]")


def escape(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: _ESCAPES.get(match[0]) or f"\\u{ord(match[0]):04x}", text)


def indent(text: str) -> str:
    return "  " + text.replace("\n", "\n  ")


def braces(lines: Iterable[str]) -> str:
    text = "\n".join(lines)
    return f"{{\n{indent(text)}\n}}" if text else "{}"


def words(*parts: str | bool | None) -> str:
    return " ".join(part for part in parts if isinstance(part, str) and part)
