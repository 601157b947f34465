"""Literals and enum values, rich in the values at which implementations go wrong."""

import math

from generators import typegen
from generators.registry import WEB
from generators.scope import Scope
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.variants.web import is_exact

# Around the widths of bytes, tagged small integers on 32 and 64 bits, doubles' mantissas and machine words.
_EDGES = sorted(
    {
        sign * 2**bits + step
        for bits in (7, 8, 16, 30, 31, 32, 53, 62, 63)
        for sign in (1, -1)
        for step in (-1, 0, 1)
    },
    key=abs,
)
_NATIVE_INTS = [value for value in _EDGES if -(2**63) <= value < 2**63] + [31, 32, 63, 64, 1000]
_WEB_INTS = [*filter(is_exact, _NATIVE_INTS), 2**53 + 2]
SMALL_INTS = [0, 1, 2, 3, -1, 1, 2, 5, 7, -2, 10]
SMALL_DOUBLES = [0.0, 1.0, 0.5, -1.5, 2.5, 2.0, 0.1, -0.5, 0.25, 0.125]
BOUNDARY_DOUBLES = [-0.0, math.nan, math.inf, -math.inf, 1e21, 1e20, 1e-7, 1e-6, 5e-324, 1.7976931348623157e308, 2.0**31, 2.0**53,
                    2.0**63, -(2.0**63), 0.49999999999999994, 4503599627370495.5, 123456.789]  # fmt: skip
SMALL_STRINGS = ["", "a", "b", "ab", "abc", "1", "a b"]
BOUNDARY_STRINGS = [
    " x ",
    "-7",
    "0x1F",
    "1e3",
    "é",
    "Ā",
    "\U0001f600",
    "\ud83d",
    "a\udc00",
    "$'\\",
    "a\nb",
    "\x00",
    "\u00a0\ufeff",
    "\u0085x\u3000",
    "\t\u2028a\u200b",
]


def boundary_integer(scope: Scope) -> int:
    return scope.pick(_WEB_INTS if scope.has(WEB) else _NATIVE_INTS)


def integer(scope: Scope) -> n.IntLiteral:
    return n.IntLiteral(boundary_integer(scope) if scope.chance(25) else scope.pick(SMALL_INTS))


def atom(scope: Scope, type_: t.DartType) -> n.Expression | None:
    """A literal or enum value of exactly this type, if there are such."""
    if type_ == t.INT:
        return integer(scope)
    if type_ == t.BOOL:
        return n.BoolLiteral(not scope.chance(40))
    if type_ == t.STRING:
        return n.StringLiteral(scope.pick(BOUNDARY_STRINGS if scope.chance(25) else SMALL_STRINGS))
    if type_ == t.DOUBLE:
        return n.DoubleLiteral(scope.pick(BOUNDARY_DOUBLES if scope.chance(35) else SMALL_DOUBLES))
    if type_ == t.SYMBOL:
        return n.SymbolLiteral(scope.pick(["a", "b", "a.b", "+"]))
    if isinstance(type_, t.InterfaceType) and typegen.is_enum(scope, type_):
        return n.StaticGet(
            f"{type_.name}.{scope.pick(scope.builder.hierarchy.classes[type_.name].enum_values).name}"
        )
    return None


def small_atom(scope: Scope, type_: t.DartType) -> n.Expression | None:
    """From few values, so that cases and keys often match."""
    if type_ in (t.INT, t.NUM):
        return n.IntLiteral(scope.between(0, 3))
    return n.StringLiteral(scope.pick(SMALL_STRINGS[:4])) if type_ == t.STRING else atom(scope, type_)
