"""Choosing types.

Two limits keep output specified and small. A function has no specified text, so a type with one
inside is never printed or bound to a type variable. And `Object` holds only scalars, so a value
nests no deeper than its static type.
"""

from collections.abc import Callable
from dataclasses import replace

from generators.registry import EVERYDAY, WEB
from generators.scope import Scope
from machine.kernel.syntax import types as t

FIELD_NAMES = ("a", "b")
INTEGER_LISTS = tuple(
    t.core_type(f"{name}List")
    for name in ("Uint8", "Int8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32", "Int64", "Uint64")
)
LISTS_OF_64_BITS = INTEGER_LISTS[-2:]
FLOAT_LISTS = (t.core_type("Float32List"), t.core_type("Float64List"))
_UNPRINTABLE = ("core::Iterable", "core::Stream", "core::Future")


def integer_lists(scope: Scope) -> tuple[t.InterfaceType, ...]:
    return tuple(type_ for type_ in INTEGER_LISTS if type_ not in LISTS_OF_64_BITS or not scope.has(WEB))


def list_of(element: t.DartType) -> t.InterfaceType:
    return t.core_type("List", element)


def element_name(typed_list: t.InterfaceType) -> str:
    """As the accessors of `ByteData` spell it, such as `Uint8`."""
    return typed_list.name.removeprefix("core::").removesuffix("List").removesuffix("Clamped")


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


def is_enum(scope: Scope, type_: t.DartType) -> bool:
    return isinstance(type_, t.InterfaceType) and scope.builder.hierarchy.classes[type_.name].kind == "enum"


def is_key(scope: Scope, type_: t.DartType) -> bool:
    """Whether its `==` has no effects, so that it does not matter how often a collection calls it."""
    if isinstance(type_, t.RecordType | t.NullableType):
        return all(is_key(scope, part) for part in t.components(type_))
    return type_ in (t.INT, t.STRING, t.BOOL, t.DOUBLE, t.NUM, *scope.builder.key_types) or is_enum(
        scope, type_
    )


def primitive_type(scope: Scope) -> t.DartType:
    doubles, strings = scope.has("doubles"), scope.has("strings")
    return scope.weighted(
        [(10, t.INT), (2, t.BOOL), (1 + 3 * strings, t.STRING), (4 * doubles, t.DOUBLE), (doubles, t.NUM)]
    )


def key_type(scope: Scope) -> t.DartType:
    declared = [type_ for type_ in scope.builder.types if is_key(scope, type_)]
    if declared and scope.chance(30):
        return scope.pick(declared)
    if scope.has("records") and scope.chance(10):
        return t.RecordType((primitive_type(scope), t.BOOL))
    return primitive_type(scope)


def scalar_type(scope: Scope) -> t.DartType:
    declared = [
        type_ for type_ in scope.builder.types if isinstance(type_, t.InterfaceType) and not type_.arguments
    ]
    if declared and scope.chance(35):
        return scope.pick(declared)
    if not scope.has(WEB) and scope.chance(6):
        return t.SYMBOL if scope.has("strings") and scope.chance(50) else t.TYPE
    return primitive_type(scope)


def type_arguments(
    scope: Scope, parameters: tuple[t.TypeParameter, ...], known: dict[str, t.DartType]
) -> dict[str, t.DartType] | None:
    """Completes `known` within the bounds, or returns None if it breaks them."""
    bindings = dict(known)
    for parameter in parameters:
        bound = t.substitute(parameter.bound, bindings)
        if parameter.name not in bindings and parameter.is_f_bounded:
            bindings[parameter.name] = scope.pick([t.STRING, t.NUM, *scope.builder.key_types * 2])
        elif parameter.name not in bindings:
            bindings[parameter.name] = (
                printable_type(scope, 1) if bound == t.ANYTHING else _inhabited(narrower(scope, bound), bound)
            )
        elif not (
            is_printable(bindings[parameter.name]) and scope.subtyping.holds(bindings[parameter.name], bound)
        ):
            return None
    return bindings


def _inhabited(type_: t.DartType, otherwise: t.DartType) -> t.DartType:
    return otherwise if type_ == t.NULL else type_


def updatable_type(scope: Scope) -> t.DartType:
    """One that a compound assignment applies to."""
    return scope.weighted(
        [(5, t.INT), (scope.has("doubles"), t.DOUBLE), (3 * scope.has("nullability"), t.nullable(t.INT))]
    )


def declared_type(scope: Scope) -> t.DartType:
    type_, hierarchy = scope.pick(scope.builder.types), scope.builder.hierarchy
    if not isinstance(type_, t.InterfaceType | t.ExtensionType) or not type_.arguments:
        return type_
    declaration = (hierarchy.classes if isinstance(type_, t.InterfaceType) else hierarchy.extensions)[
        type_.name
    ]
    bindings = type_arguments(scope, declaration.type_parameters, {})
    assert bindings is not None
    return t.substitute(type_, bindings)


def record_type(scope: Scope, part: Callable[[], t.DartType]) -> t.RecordType:
    named = tuple(t.NamedType(name, part()) for name in FIELD_NAMES if scope.chance(30))
    return t.RecordType(tuple(part() for _ in range(scope.between(0 if named else 1, 2))), named)


def function_type(scope: Scope) -> t.FunctionType:
    return t.FunctionType(
        printable_type(scope, 2), tuple(printable_type(scope, 2) for _ in range(scope.between(0, 2)))
    )


def printable_type(scope: Scope, depth: int = 0) -> t.DartType:
    return any_type(scope, depth, functions=False)


def any_type(scope: Scope, depth: int = 0, functions: bool = True) -> t.DartType:
    """Often one that a variable in scope has, so that code uses its variables."""
    in_scope = [v.type for v in scope.variables if v.name != "this" and (functions or is_printable(v.type))]
    if in_scope and depth == 0 and scope.chance(40):
        return scope.pick(in_scope)

    def part() -> t.DartType:
        return any_type(scope, depth + 1, functions)

    nests, variables = depth < 2, witnessed_variables(scope)
    options: list[tuple[int, Callable[[], t.DartType]]] = [
        (40, lambda: primitive_type(scope)),
        (4 * scope.has(EVERYDAY), lambda: t.OBJECT),
        (14 * bool(scope.builder.types and nests), lambda: declared_type(scope)),
        (10 * bool(variables), lambda: scope.pick(variables)),
        (8 * (nests and scope.has("nullability")), lambda: t.nullable(part())),
        (9 * (nests and scope.has("collections")), lambda: list_of(part())),
        (3 * (nests and scope.has("collections")), lambda: t.core_type("Map", key_type(scope), part())),
        (2 * (nests and scope.has("collections")), lambda: t.core_type("Set", key_type(scope))),
        (6 * (nests and scope.has("records")), lambda: record_type(scope, part)),
        (5 * (nests and functions and scope.has("closures")), lambda: function_type(scope)),
        (6 * scope.has("typed-data"), lambda: scope.pick(integer_lists(scope) + FLOAT_LISTS)),
        (1 * scope.has("type-tests"), lambda: t.FutureOrType(primitive_type(scope))),
    ]
    return scope.weighted(options)()


def witnessed_variables(scope: Scope) -> list[t.DartType]:
    """The type variables of which a value is at hand."""
    return [variable.type for variable in scope.variables if isinstance(variable.type, t.TypeParameterType)]


def _has_f_bounds(scope: Scope, class_name: str) -> bool:
    return any(
        parameter.is_f_bounded for parameter in scope.builder.hierarchy.classes[class_name].type_parameters
    )


def narrower(scope: Scope, type_: t.DartType) -> t.DartType:
    """The type itself or a subtype that values can have, `Null` included."""
    if isinstance(type_, t.InterfaceType) and type_ in (t.INT, t.BOOL, t.STRING, t.DOUBLE):
        return type_
    if any(variable.type == type_ for variable in scope.variables) and not scope.chance(50):
        return type_
    match type_:
        case t.NullableType(inner):
            choice = scope.weighted([(5, inner), (3, t.NULL), (2, type_)])
            return narrower(scope, inner) if choice is inner else choice
        case t.FutureOrType(inner):
            return narrower(scope, inner)
        case t.InterfaceType("core::Object"):
            return scalar_type(scope)
        case t.InterfaceType("core::num"):
            return scope.pick([t.INT, t.DOUBLE, t.NUM])
        case t.InterfaceType("core::List", (t.INT,)) if scope.has("typed-data") and scope.chance(20):
            return scope.pick(integer_lists(scope))
        case t.InterfaceType(name, (argument,)) if (
            name != "core::Set"
            and not _has_f_bounds(scope, name)
            and scope.has("generics")
            and scope.chance(12)
        ):
            # Covariance: writing to such a value may throw.
            return t.InterfaceType(name, (_inhabited(narrower(scope, argument), argument),))
        case t.InterfaceType() if not type_.name.startswith("core::"):
            subtypes = [
                other
                for other in scope.builder.types
                if not other.free_variables and scope.subtyping.holds(other, type_)
            ]
            return scope.pick([type_, *subtypes])
    return type_


def related_type(scope: Scope, type_: t.DartType) -> t.DartType:
    """A type a small step away, up, down or sideways. It need not have values."""
    parts = t.components(type_)
    if (
        parts
        and not (isinstance(type_, t.InterfaceType | t.ExtensionType) and not type_.name.startswith("core::"))
        and not scope.chance(35)
    ):
        return _with_related_part(scope, type_)
    options: list[tuple[int, Callable[[], t.DartType]]] = [
        (4, lambda: type_),
        (4, lambda: narrower(scope, type_)),
        (3, lambda: t.nullable(type_)),
        (2, lambda: t.non_nullable(type_)),
        (3, lambda: t.FutureOrType(type_)),
        (1, lambda: t.core_type("Future", type_)),
        (4, lambda: _supertype(scope, type_)),
        (3, lambda: scope.pick([t.OBJECT, t.ANYTHING, t.DYNAMIC, t.NEVER, t.NULL, t.FUNCTION, t.RECORD])),
        (2, lambda: any_type(scope, 1)),
    ]
    return scope.weighted(options)()


def _supertype(scope: Scope, type_: t.DartType) -> t.DartType:
    if not isinstance(type_, t.InterfaceType):
        return scope.subtyping.bounds[type_.name] if isinstance(type_, t.TypeParameterType) else t.ANYTHING
    hierarchy = scope.builder.hierarchy
    # Older Darts lack `TypedDataList`.
    hidden = ("core::_", "core::TypedDataList")
    name = scope.pick([name for name in hierarchy.ancestors(type_.name) if not name.startswith(hidden)])
    return hierarchy.as_instance_of(type_, name) or t.OBJECT


def _is_held_to_a_bound(variable: str, type_: t.DartType) -> bool:
    """Only the program's own declarations bound their type arguments."""
    if isinstance(type_, t.InterfaceType | t.ExtensionType) and not type_.name.startswith("core::"):
        return variable in type_.free_variables
    return any(_is_held_to_a_bound(variable, part) for part in t.components(type_))


def _with_related_part(scope: Scope, type_: t.DartType) -> t.DartType:
    def change_one(parts: tuple[t.DartType, ...]) -> tuple[t.DartType, ...]:
        index = scope.between(0, len(parts) - 1)
        return (*parts[:index], related_type(scope, parts[index]), *parts[index + 1 :])

    match type_:
        case t.InterfaceType(name, arguments):
            return t.InterfaceType(name, change_one(arguments))
        case t.NullableType(inner):
            return t.nullable(related_type(scope, inner))
        case t.FutureOrType(inner):
            return t.FutureOrType(related_type(scope, inner))
        case t.RecordType(positional) if positional and not scope.chance(15):
            return replace(type_, positional=change_one(positional))
        case t.RecordType():
            return replace(type_, named=type_.named[1:] if type_.named else (t.NamedType("a", t.INT),))
    assert isinstance(type_, t.FunctionType)
    inside = scope.inner()
    inside.declare_types(type_.type_parameters)
    scope = inside
    match scope.between(0, 4):
        case 0 if type_.positional:
            return replace(type_, positional=change_one(type_.positional))
        case 1 if type_.positional and not type_.named:
            return replace(type_, optional_count=scope.between(0, len(type_.positional)))
        case 2 if type_.named:
            return replace(
                type_,
                named=tuple(
                    replace(p, is_required=scope.chance(50)) for p in type_.named if not scope.chance(25)
                ),
            )
        case 3 if type_.type_parameters:
            *others, last = type_.type_parameters
            if not _is_held_to_a_bound(last.name, type_):
                bound = scope.pick([t.ANYTHING, t.OBJECT, t.NUM, t.FutureOrType(t.OBJECT)])
                return replace(type_, type_parameters=(*others, t.TypeParameter(last.name, bound)))
    return replace(type_, return_type=t.VOID if scope.chance(15) else related_type(scope, type_.return_type))
