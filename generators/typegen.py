"""Choosing types.

Two limits keep output specified and small. A function has no specified text, so a type with one
inside is never printed or bound to a type variable. And `Object` holds only scalars, so a value
nests no deeper than its static type.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from generators.registry import EVERYDAY
from machine.kernel import types as t

if TYPE_CHECKING:
    from generators.site import Site

FIELD_NAMES = ("a", "b")
_UNPRINTABLE = ("core::Iterable", "core::Stream", "core::Future")


def list_of(element: t.DartType) -> t.InterfaceType:
    return t.core_type("List", element)


def is_core(type_: t.DartType, *names: str) -> bool:
    return (
        isinstance(type_, t.InterfaceType)
        and type_.name.removeprefix("core::") in names
        and type_.name.startswith("core::")
    )


def is_printable(type_: t.DartType) -> bool:
    if isinstance(type_, t.FunctionType | t.VoidType) or (
        isinstance(type_, t.InterfaceType) and type_.name in _UNPRINTABLE
    ):
        return False
    return all(map(is_printable, t.components(type_)))


def is_enum(site: Site, type_: t.DartType) -> bool:
    return isinstance(type_, t.InterfaceType) and site.builder.hierarchy.classes[type_.name].kind == "enum"


def is_key(site: Site, type_: t.DartType) -> bool:
    """Whether its `==` has no effects, so that it does not matter how often a collection calls it."""
    if isinstance(type_, t.RecordType | t.NullableType):
        return all(is_key(site, part) for part in t.components(type_))
    return type_ in (t.INT, t.STRING, t.BOOL, t.DOUBLE, t.NUM) or is_enum(site, type_)


def primitive_type(site: Site) -> t.DartType:
    doubles, strings = site.has("doubles"), site.has("strings")
    return site.weighted(
        [(10, t.INT), (2, t.BOOL), (1 + 3 * strings, t.STRING), (4 * doubles, t.DOUBLE), (doubles, t.NUM)]
    )


def key_type(site: Site) -> t.DartType:
    enums = [type_ for type_ in site.builder.types if is_enum(site, type_)]
    if enums and site.chance(20):
        return site.pick(enums)
    if site.has("records") and site.chance(10):
        return t.RecordType((primitive_type(site), t.BOOL))
    return primitive_type(site)


def scalar_type(site: Site) -> t.DartType:
    declared = [
        type_ for type_ in site.builder.types if isinstance(type_, t.InterfaceType) and not type_.arguments
    ]
    if declared and site.chance(35):
        return site.pick(declared)
    if site.chance(6):
        return t.SYMBOL if site.has("strings") and site.chance(50) else t.TYPE
    return primitive_type(site)


def type_arguments(
    site: Site, parameters: tuple[t.TypeParameter, ...], known: dict[str, t.DartType]
) -> dict[str, t.DartType] | None:
    """Completes `known` within the bounds, or returns None if it breaks them."""
    bindings = dict(known)
    for parameter in parameters:
        bound = t.substitute(parameter.bound, bindings)
        if parameter.name not in bindings:
            bindings[parameter.name] = (
                printable_type(site, 1) if bound == t.ANYTHING else _inhabited(narrower(site, bound), bound)
            )
        elif not (
            is_printable(bindings[parameter.name]) and site.subtyping.holds(bindings[parameter.name], bound)
        ):
            return None
    return bindings


def _inhabited(type_: t.DartType, otherwise: t.DartType) -> t.DartType:
    return otherwise if type_ == t.NULL else type_


def declared_type(site: Site) -> t.DartType:
    type_ = site.pick(site.builder.types)
    if not isinstance(type_, t.InterfaceType) or not type_.arguments:
        return type_
    bindings = type_arguments(site, site.builder.hierarchy.classes[type_.name].type_parameters, {})
    assert bindings is not None
    return t.substitute(type_, bindings)


def record_type(site: Site, part: Callable[[], t.DartType]) -> t.RecordType:
    named = tuple(t.NamedType(name, part()) for name in FIELD_NAMES if site.chance(30))
    return t.RecordType(tuple(part() for _ in range(site.between(0 if named else 1, 2))), named)


def function_type(site: Site) -> t.FunctionType:
    return t.FunctionType(
        printable_type(site, 2), tuple(printable_type(site, 2) for _ in range(site.between(0, 2)))
    )


def printable_type(site: Site, depth: int = 0) -> t.DartType:
    return any_type(site, depth, functions=False)


def any_type(site: Site, depth: int = 0, functions: bool = True) -> t.DartType:
    """Often one that a variable in scope has, so that code uses its variables."""
    in_scope = [v.type for v in site.variables if v.name != "this" and (functions or is_printable(v.type))]
    if in_scope and depth == 0 and site.chance(40):
        return site.pick(in_scope)

    def part() -> t.DartType:
        return any_type(site, depth + 1, functions)

    nests, variables = depth < 2, witnessed_variables(site)
    options: list[tuple[int, Callable[[], t.DartType]]] = [
        (40, lambda: primitive_type(site)),
        (4 * site.has(EVERYDAY), lambda: t.OBJECT),
        (14 * bool(site.builder.types and nests), lambda: declared_type(site)),
        (10 * bool(variables), lambda: site.pick(variables)),
        (8 * (nests and site.has("nullability")), lambda: t.nullable(part())),
        (9 * (nests and site.has("collections")), lambda: list_of(part())),
        (3 * (nests and site.has("collections")), lambda: t.core_type("Map", key_type(site), part())),
        (2 * (nests and site.has("collections")), lambda: t.core_type("Set", key_type(site))),
        (6 * (nests and site.has("records")), lambda: record_type(site, part)),
        (5 * (nests and functions and site.has("closures")), lambda: function_type(site)),
        (1 * site.has("type-tests"), lambda: t.FutureOrType(primitive_type(site))),
    ]
    return site.weighted(options)()


def witnessed_variables(site: Site) -> list[t.DartType]:
    """The type variables of which a value is at hand."""
    return [variable.type for variable in site.variables if isinstance(variable.type, t.TypeParameterType)]


def narrower(site: Site, type_: t.DartType) -> t.DartType:
    """The type itself or a subtype that values can have, `Null` included."""
    if isinstance(type_, t.InterfaceType) and type_ in (t.INT, t.BOOL, t.STRING, t.DOUBLE):
        return type_
    if any(variable.type == type_ for variable in site.variables) and not site.chance(50):
        return type_
    match type_:
        case t.NullableType(inner):
            choice = site.weighted([(5, inner), (3, t.NULL), (2, type_)])
            return narrower(site, inner) if choice is inner else choice
        case t.FutureOrType(inner):
            return narrower(site, inner)
        case t.InterfaceType("core::Object"):
            return scalar_type(site)
        case t.InterfaceType("core::num"):
            return site.pick([t.INT, t.DOUBLE, t.NUM])
        case t.InterfaceType(name, (argument,)) if (
            name != "core::Set" and site.has("generics") and site.chance(12)
        ):
            # Covariance: writing to such a value may throw.
            return t.InterfaceType(name, (_inhabited(narrower(site, argument), argument),))
        case t.InterfaceType() if not type_.name.startswith("core::"):
            subtypes = [
                other
                for other in site.builder.types
                if not other.free_variables and site.subtyping.holds(other, type_)
            ]
            return site.pick([type_, *subtypes])
    return type_


def related_type(site: Site, type_: t.DartType) -> t.DartType:
    """A type a small step away, up, down or sideways. It need not have values."""
    parts = t.components(type_)
    if (
        parts
        and not (isinstance(type_, t.InterfaceType) and not type_.name.startswith("core::"))
        and not site.chance(35)
    ):
        return _with_related_part(site, type_)
    options: list[tuple[int, Callable[[], t.DartType]]] = [
        (4, lambda: type_),
        (4, lambda: narrower(site, type_)),
        (3, lambda: t.nullable(type_)),
        (2, lambda: t.non_nullable(type_)),
        (3, lambda: t.FutureOrType(type_)),
        (1, lambda: t.core_type("Future", type_)),
        (4, lambda: _supertype(site, type_)),
        (3, lambda: site.pick([t.OBJECT, t.ANYTHING, t.DYNAMIC, t.NEVER, t.NULL, t.FUNCTION, t.RECORD])),
        (2, lambda: any_type(site, 1)),
    ]
    return site.weighted(options)()


def _supertype(site: Site, type_: t.DartType) -> t.DartType:
    if not isinstance(type_, t.InterfaceType):
        return site.subtyping.bounds[type_.name] if isinstance(type_, t.TypeParameterType) else t.ANYTHING
    hierarchy = site.builder.hierarchy
    name = site.pick([name for name in hierarchy.ancestors(type_.name) if not name.startswith("core::_")])
    return hierarchy.as_instance_of(type_, name) or t.OBJECT


def _with_related_part(site: Site, type_: t.DartType) -> t.DartType:
    def change_one(parts: tuple[t.DartType, ...]) -> tuple[t.DartType, ...]:
        index = site.between(0, len(parts) - 1)
        return (*parts[:index], related_type(site, parts[index]), *parts[index + 1 :])

    match type_:
        case t.InterfaceType(name, arguments):
            return t.InterfaceType(name, change_one(arguments))
        case t.NullableType(inner):
            return t.nullable(related_type(site, inner))
        case t.FutureOrType(inner):
            return t.FutureOrType(related_type(site, inner))
        case t.RecordType(positional) if positional and not site.chance(15):
            return replace(type_, positional=change_one(positional))
        case t.RecordType():
            return replace(type_, named=type_.named[1:] if type_.named else (t.NamedType("a", t.INT),))
    assert isinstance(type_, t.FunctionType)
    inside = site.inner()
    inside.declare_types(type_.type_parameters)
    site = inside
    match site.between(0, 4):
        case 0 if type_.positional:
            return replace(type_, positional=change_one(type_.positional))
        case 1 if type_.positional and not type_.named:
            return replace(type_, optional_count=site.between(0, len(type_.positional)))
        case 2 if type_.named:
            return replace(
                type_,
                named=tuple(
                    replace(p, is_required=site.chance(50)) for p in type_.named if not site.chance(25)
                ),
            )
        case 3 if type_.type_parameters:
            *others, last = type_.type_parameters
            if not any(
                last.name in part.free_variables and isinstance(part, t.InterfaceType)
                for part in t.components(type_)
            ):
                bound = site.pick([t.ANYTHING, t.OBJECT, t.NUM, t.FutureOrType(t.OBJECT)])
                return replace(type_, type_parameters=(*others, t.TypeParameter(last.name, bound)))
    return replace(type_, return_type=t.VOID if site.chance(15) else related_type(site, type_.return_type))
