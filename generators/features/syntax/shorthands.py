"""Null-aware and compound operators, cascades, and control flow in collections."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from generators import calls, helpers, literals, typegen
from generators.features.core.control import for_header
from generators.features.core.sequences import TURNS, short_iterable
from generators.features.core.uses import Place, place
from generators.features.syntax.pattern_shapes import head, matched_type
from generators.operations import Bindings, Operation, Property, match
from generators.registry import expression, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.names import OPERATORS
from machine.kernel.syntax.options import NULL_AWARE_ELEMENTS


def _is_plain(type_: t.DartType) -> bool:
    """Not nullable, whatever its type variables are."""
    return isinstance(type_, t.InterfaceType | t.RecordType | t.FunctionType)


@expression("nullability", 6, _is_plain)
def if_null(site: Site, type_: t.DartType) -> n.Expression:
    return s.IfNull(site.exact(t.nullable(type_)), site.expression(type_), type_)


@expression("nullability", 3, _is_plain)
def null_check(site: Site, type_: t.DartType) -> n.Expression:
    if site.catches:
        return n.NullCheck(site.exact(t.nullable(type_)))
    return n.NullCheck(n.AsExpression(site.exact(type_), t.nullable(type_)))


@expression("nullability", 6, t.BOOL)
def null_test(site: Site, _: t.DartType) -> n.Expression:
    test = n.EqualsNull(site.exact(t.nullable(site.type())))
    return n.Not(test) if site.chance(50) else test


def _selectors(site: Site) -> list[Operation]:
    """The operations that are written after their receiver."""
    operations = calls.visible(site) + [
        op for op in site.builder.core_operations if calls.is_callable(site, op)
    ]
    return [
        op
        for op in operations
        if op.receiver is not None
        and not op.extension
        and not op.finish
        and (op.name not in OPERATORS or op.name.startswith("[]"))
    ]


@statement("nullability", 5)
def null_aware_access(site: Site) -> n.Statement | None:
    if not (operations := _selectors(site)):
        return None
    operation = site.pick(operations)
    bindings = calls.instantiate(site, operation)
    if bindings is None or operation.receiver is None:
        return None
    receiver, result = (
        t.nullable(t.substitute(operation.receiver, bindings)),
        t.substitute(operation.result, bindings),
    )
    variable = n.VariableDeclaration(site.builder.fresh("r"), receiver, site.exact(receiver))
    access = calls.call(site, operation, bindings, n.VariableGet(variable.name))
    if result == t.INT and site.chance(40):
        # The rest of the chain is skipped too.
        access = invoke(access, "compareTo", helpers.say(site, site.exact(t.INT), t.INT))
    made = s.NullAwareAccess(variable, access)
    return print_(made) if typegen.is_printable(result) else n.ExpressionStatement(made)


@expression(
    "shorthands",
    7,
    lambda type_: isinstance(t.non_nullable(type_), t.InterfaceType) and type_ not in (t.BOOL, t.DOUBLE),
)
def cascade(site: Site, type_: t.DartType) -> n.Expression | None:
    target, name = t.non_nullable(type_), site.builder.fresh("r")
    if target in (t.INT, t.STRING) and not site.chance(15):
        return None
    sections: list[Callable[[], n.Expression | None]] = []
    for operation in _selectors(site):
        found: Bindings = {}
        if operation.receiver and match(
            operation.receiver, target, {v.name: None for v in operation.variables}, found
        ):
            sections.append(partial(_section, site, operation, found, name))
    for candidate in site.builder.properties:
        if candidate.receiver == target and not candidate.variables and site.affords(candidate.cost):
            sections.append(partial(_assigning_section, site, candidate, name))
    if not sections:
        return None
    variable = n.VariableDeclaration(name, type_, site.exact(type_))
    made = tuple(filter(None, (site.pick(sections)() for _ in range(site.between(1, 3)))))
    return s.Cascade(variable, made, is_null_aware=target != type_) if made else None


def _section(site: Site, operation: Operation, known: Bindings, name: str) -> n.Expression | None:
    bindings = calls.instantiate(site, operation, known)
    return None if bindings is None else calls.call(site, operation, bindings, n.VariableGet(name))


def _assigning_section(site: Site, target: Property, name: str) -> n.Expression:
    site.spend(target.cost)
    return n.InstanceSet(n.VariableGet(name), target.name, site.expression(target.type))


def _updatable(site: Site, type_: t.DartType) -> Place | None:
    if site.has("collections") and site.chance(25):
        receiver = (
            site.exact(typegen.list_of(type_))
            if site.catches
            else n.ListLiteral(type_, (site.expression(type_),))
        )
        return Place(invoke(receiver, "[]", helpers.say(site, n.IntLiteral(0), t.INT)), type_)
    return place(site, lambda candidate: candidate == type_)


@expression("shorthands", 12, lambda type_: type_ in (t.INT, t.DOUBLE))
def arithmetic_update(site: Site, type_: t.DartType) -> n.Expression | None:
    target = _updatable(site, type_)
    return None if target is None else _arithmetic_on(site, target)


def _arithmetic_on(site: Site, target: Place) -> n.Expression:
    type_ = target.type
    if site.chance(40):
        return s.Increment(target.read, "-" if site.chance(50) else "+", is_postfix=site.chance(60))
    if type_ == t.INT and site.chance(30):
        return s.CompoundAssignment(
            target.read, site.pick(["~/", "%", "<<", ">>", ">>>"]), n.IntLiteral(site.pick([1, 3, 31, 32]))
        )
    return s.CompoundAssignment(
        target.read,
        site.pick(["+", "-", "*", *(("&", "|", "^") if type_ == t.INT else ("/",))]),
        site.exact(type_),
    )


def updating(site: Site, target: Place) -> n.Expression:
    """An assignment of whatever kind suits the type."""
    inner = t.non_nullable(target.type)
    if site.has("shorthands") and site.chance(75):
        if target.type in (t.INT, t.DOUBLE):
            return _arithmetic_on(site, target)
        if inner != target.type and _is_plain(inner):
            return s.CompoundAssignment(target.read, "??", site.exact(inner))
    return target.write(site.expression(target.type))


def update_of(site: Site, target: Place) -> n.Statement:
    made = updating(site, target)
    has_value = isinstance(made, s.CompoundAssignment | s.Increment) and typegen.is_printable(target.type)
    return print_(made) if has_value and site.chance(50) else n.ExpressionStatement(made)


@statement("nullability", 3)
def null_aware_update(site: Site) -> n.Statement | None:
    properties = [
        p for p in site.builder.properties if p.receiver and not p.variables and site.affords(p.cost)
    ]
    if not properties:
        return None
    target = site.pick(properties)
    assert target.receiver is not None
    site.spend(target.cost)
    receiver = t.nullable(target.receiver)
    variable = n.VariableDeclaration(site.builder.fresh("r"), receiver, site.exact(receiver))
    access = updating(site, Place(n.InstanceGet(n.VariableGet(variable.name), target.name), target.type))
    made = s.NullAwareAccess(
        variable, replace(access, is_postfix=True) if isinstance(access, s.Increment) else access
    )
    return (
        print_(made) if typegen.is_printable(target.type) and site.chance(50) else n.ExpressionStatement(made)
    )


@statement("shorthands", 9)
@helpers.often_guarded
def update(site: Site) -> n.Statement | None:
    made = arithmetic_update(site, t.DOUBLE if site.has("doubles") and site.chance(25) else t.INT)
    return None if made is None else print_(made) if site.chance(30) else n.ExpressionStatement(made)


@statement("nullability", 4)
def assign_if_null(site: Site) -> n.Statement | None:
    target = place(site, lambda type_: isinstance(type_, t.NullableType) and _is_plain(type_.inner))
    if target is None:
        return None
    inner = t.non_nullable(target.type)
    value = site.exact(inner)
    return n.ExpressionStatement(
        s.CompoundAssignment(
            target.read, "??", helpers.say(site, value, inner) if typegen.is_printable(inner) else value
        )
    )


def _perhaps_null(site: Site, type_: t.DartType, may_be_null: bool) -> n.Expression:
    """It often shows that it is evaluated."""
    type_ = t.nullable(type_) if may_be_null else type_
    value = site.expression(type_)
    return helpers.say(site, value, type_) if typegen.is_printable(type_) and site.chance(50) else value


def _element(site: Site, type_: t.InterfaceType, depth: int) -> n.Statement:
    is_map, last = type_.name == "core::Map", type_.arguments[-1]
    nests, loops = depth < 2, depth < 2 and site.can_loop(TURNS)
    match site.weighted(
        [
            (4, "one"),
            (3, "spread"),
            (8 * site.has(NULL_AWARE_ELEMENTS), "null-aware"),
            (3 * nests, "if"),
            (2 * loops, "for"),
            (2 * loops, "for-in"),
            (2 * (nests and site.has("patterns")), "case"),
        ]
    ):
        case "spread":
            source = (
                literals.literal(site, type_) if is_map or site.chance(25) else short_iterable(site, last)
            )
            if site.has("nullability") and site.chance(30):
                nullable = t.nullable(type_ if is_map else t.core_type("Iterable", last))
                return s.Spread(
                    n.ConditionalExpression(
                        site.condition(), n.AsExpression(source, nullable), n.NullLiteral(), nullable
                    ),
                    True,
                )
            return s.Spread(source)
        case "null-aware":
            checks_key = is_map and site.chance(60)
            checks_value = not checks_key or site.chance(50)
            key = _perhaps_null(site, type_.arguments[0], checks_key) if is_map else None
            return s.NullAwareElement(_perhaps_null(site, last, checks_value), key, checks_value, checks_key)
        case "if":
            return n.IfStatement(
                site.condition(),
                _element(site, type_, depth + 1),
                _element(site, type_, depth + 1) if site.chance(40) else None,
            )
        case "case":
            matched, inner = matched_type(site), site.inner()
            value, case = site.exact(matched), head(inner, matched, matched)
            return s.IfCaseStatement(
                value,
                case,
                _element(inner, type_, depth + 1),
                _element(site, type_, depth + 1) if site.chance(40) else None,
            )
        case "for":
            body = site.inner("loop", 2)
            return n.ForStatement(*for_header(body, 2), _element(body, type_, depth + 1))
        case "for-in":
            body, variable = (
                site.inner("loop", TURNS),
                n.VariableDeclaration(site.builder.fresh("x"), site.type()),
            )
            source = short_iterable(site, variable.type)
            body.declare(variable.name, variable.type)
            return n.ForInStatement(variable, source, _element(body, type_, depth + 1))
    key = site.expression(type_.arguments[0]) if is_map else None
    return s.Element(site.expression(last), key)


@expression("collection-elements", 25, lambda type_: typegen.is_core(type_, "List", "Set", "Map"))
def collection(site: Site, type_: t.InterfaceType) -> n.Expression:
    inner = site.inner("collection")
    return s.Collection(type_, tuple(_element(inner, type_, 0) for _ in range(site.between(1, 3))))


@statement(NULL_AWARE_ELEMENTS, 8)
@statement("collection-elements", 5)
def print_collection(site: Site) -> n.Statement:
    key, value = typegen.key_type(site), typegen.printable_type(site, 1)
    inner = site.inner()
    inner.depth = 1
    return print_(
        collection(
            inner,
            site.pick([typegen.list_of(value), t.core_type("Set", key), t.core_type("Map", key, value)]),
        )
    )
