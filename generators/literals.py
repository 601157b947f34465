"""The simplest expression of each type, rich in the values at which implementations go wrong."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from generators import calls, typegen
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t

if TYPE_CHECKING:
    from generators.site import Site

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
BOUNDARY_INTS = [value for value in _EDGES if -(2**63) <= value < 2**63] + [31, 32, 63, 64, 1000]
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
]


def integer(site: Site) -> n.IntLiteral:
    return n.IntLiteral(site.pick(BOUNDARY_INTS if site.chance(25) else SMALL_INTS))


def atom(site: Site, type_: t.DartType) -> n.Expression | None:
    """A literal or enum value of exactly this type, if there are such."""
    if type_ == t.INT:
        return integer(site)
    if type_ == t.BOOL:
        return n.BoolLiteral(not site.chance(40))
    if type_ == t.STRING:
        return n.StringLiteral(site.pick(BOUNDARY_STRINGS if site.chance(25) else SMALL_STRINGS))
    if type_ == t.DOUBLE:
        return n.DoubleLiteral(site.pick(BOUNDARY_DOUBLES if site.chance(35) else SMALL_DOUBLES))
    if type_ == t.SYMBOL:
        return n.SymbolLiteral(site.pick(["a", "b", "a.b", "+"]))
    if isinstance(type_, t.InterfaceType) and typegen.is_enum(site, type_):
        return n.StaticGet(
            f"{type_.name}.{site.pick(site.builder.hierarchy.classes[type_.name].enum_values).name}"
        )
    return None


def small_atom(site: Site, type_: t.DartType) -> n.Expression | None:
    """From few values, so that cases and keys often match."""
    if type_ in (t.INT, t.NUM):
        return n.IntLiteral(site.between(0, 3))
    return n.StringLiteral(site.pick(SMALL_STRINGS[:4])) if type_ == t.STRING else atom(site, type_)


def literal(site: Site, type_: t.DartType) -> n.Expression:
    """Exactly of this type. Its parts are generated as any expressions are, one level deeper."""
    if (made := atom(site, type_)) is not None:
        return made
    site.depth += 1
    made = _composite(site, type_)
    site.depth -= 1
    return made


def _composite(site: Site, type_: t.DartType) -> n.Expression:
    count = site.weighted([(1, 0), (3, 1), (5, 2), (3 * (site.depth < 3), 3)])
    match type_:
        case t.InterfaceType("core::List", (element,)):
            return n.ListLiteral(element, tuple(site.expression(element) for _ in range(count)))
        case t.InterfaceType("core::Set", (element,)):
            return n.SetLiteral(element, tuple(site.expression(element) for _ in range(count)))
        case t.InterfaceType("core::Map", (key, value)):
            keys = (small_atom(site, key) or site.expression(key) for _ in range(count))
            return n.MapLiteral(
                key, value, tuple(n.MapLiteralEntry(made, site.expression(value)) for made in keys)
            )
        case t.InterfaceType("core::Iterable", (element,)):
            return n.AsExpression(literal(site, typegen.list_of(element)), type_)
        case t.InterfaceType("core::Type"):
            shown = typegen.scalar_type(site)
            return n.TypeLiteral(site.pick([shown, shown, t.nullable(shown), typegen.list_of(shown)]))
        case t.RecordType(positional, named):
            fields = [n.NamedExpression(field.name, site.exact(field.type)) for field in named]
            return n.RecordLiteral(
                n.Arguments(calls.interleave(site, [site.exact(part) for part in positional], fields))
            )
        case t.FunctionType():
            return calls.function_literal(site, type_)
        case t.TypeParameterType():
            return site.pick([variable for variable in site.variables if variable.type == type_]).read()
        case t.ExtensionType(_, representation):
            return s.ExtensionTypeCreation(type_, site.expression(representation))
        case t.InterfaceType(name) if not name.startswith("core::"):
            return calls.creation(site, type_)
    narrower = typegen.narrower(site, type_)
    if narrower == type_:
        narrower = t.INT if type_ in (t.NUM, t.OBJECT) else t.components(type_)[0]
    return n.AsExpression(n.NullLiteral() if narrower == t.NULL else site.leaf(narrower), type_)
