"""A value put inside others, with the pattern that takes it out again. It always matches."""

from dataclasses import dataclass

from generators import atoms
from generators.scope import Scope
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t


@dataclass(frozen=True)
class Wrapped:
    value: n.Expression
    type: t.DartType
    pattern: n.Pattern


def _once(scope: Scope, inner: Wrapped, may_fail: bool) -> Wrapped:
    value, type_, pattern = inner.value, inner.type, inner.pattern
    listed, list_type = n.ListLiteral(type_, (value,)), t.core_type("List", type_)
    checks = ["assert", *["check"] * may_fail] * isinstance(type_, t.InterfaceType | t.RecordType)
    match scope.pick(
        ["list", "list", "rest", "map", "map", "record", "record", "object", "cast", "and", *checks]
    ):
        case "list":
            return Wrapped(listed, list_type, s.ListPattern(type_, (pattern,)))
        case "rest":
            return Wrapped(
                listed, list_type, s.ListPattern(type_, (), s.RestPattern(s.ListPattern(type_, (pattern,))))
            )
        case "map":
            key = atoms.small_atom(scope, key_type := scope.pick([t.INT, t.STRING, t.BOOL]))
            assert key is not None
            entries = n.MapLiteral(key_type, type_, (n.MapLiteralEntry(key, value),))
            taken = s.MapPattern(key_type, type_, (s.MapPatternEntry(key, pattern),))
            return Wrapped(entries, t.core_type("Map", key_type, type_), taken)
        case "record":
            name = scope.pick(["", "a"])
            record = n.RecordLiteral(n.Arguments((n.NamedExpression(name, value) if name else value,)))
            shape = t.RecordType((), (t.NamedType(name, type_),)) if name else t.RecordType((type_,))
            return Wrapped(record, shape, s.RecordPattern((s.NamedPattern(name, pattern),)))
        case "object":
            return Wrapped(listed, list_type, s.ObjectPattern(list_type, (s.NamedPattern("first", pattern),)))
        case "cast":
            return Wrapped(n.AsExpression(value, t.ANYTHING), t.ANYTHING, s.CastPattern(pattern, type_))
        case "and":
            return Wrapped(value, type_, s.AndPattern(pattern, s.WildcardPattern()))
        case form:
            checked = (s.NullAssertPattern if form == "assert" else s.NullCheckPattern)(pattern)
            return Wrapped(n.AsExpression(value, t.nullable(type_)), t.nullable(type_), checked)


def wrapped(
    scope: Scope, value: n.Expression, type_: t.DartType, pattern: n.Pattern, may_fail: bool = False
) -> Wrapped:
    """`value` has exactly the type. Unless it `may_fail`, the pattern suits a declaration or an assignment."""
    made = Wrapped(value, type_, pattern)
    for _ in range(scope.weighted([(3, 0), (5, 1), (3, 2)])):
        made = _once(scope, made, may_fail)
    return made
