"""Run-time and static types made visible, and calls that bypass the static ones."""

from generators import calls, helpers, literals, typegen
from generators.features.basics import use
from generators.features.closures import declare_function, tear_off
from generators.operations import Operation
from generators.registry import expression, statement
from generators.site import Site, print_
from machine.errors import Unsupported
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.inference import Inference
from machine.kernel.names import OPERATORS


@expression("type-tests", 12, t.BOOL)
def type_test(site: Site, _: t.DartType) -> n.Expression:
    type_ = site.type()
    test = n.IsExpression(site.expression(type_), typegen.related_type(site, type_))
    return n.Not(test) if site.chance(20) else test


def _wandering_type(site: Site) -> t.DartType:
    type_ = typegen.function_type(site) if site.chance(25) else site.type()
    for _ in range(site.between(0, 2)):
        type_ = typegen.related_type(site, type_)
    return type_


@statement("type-tests", 7)
def compare_types(site: Site) -> n.Statement:
    """Whether one type is a subtype of a related one, the other way round, or equal to it."""
    one = _wandering_type(site)
    other = typegen.related_type(site, typegen.related_type(site, one))
    tests = [n.IsExpression(n.ListLiteral(a), typegen.list_of(b)) for a, b in ((one, other), (other, one))]
    site.spend(20)
    return print_(n.ListLiteral(t.BOOL, (*tests, n.EqualsCall(n.TypeLiteral(one), n.TypeLiteral(other)))))


@statement("type-tests", 3)
def test_function(site: Site) -> n.Statement | None:
    operations = calls.visible(site) + site.builder.creators
    if not operations or (torn := tear_off(site, site.pick(operations))) is None:
        return None
    return print_(n.IsExpression(torn[0], typegen.related_type(site, torn[1])))


@statement("type-tests", 3)
def try_cast(site: Site) -> n.Statement:
    inner, type_ = helpers.trying(site), site.type()

    cast = n.AsExpression(
        inner.exact(t.nullable(type_) if site.chance(40) else type_), typegen.related_type(site, type_)
    )
    return helpers.guarded(site, n.ExpressionStatement(cast), print_("cast"))


@expression("type-tests", 4, typegen.is_printable)
def downcast(site: Site, type_: t.DartType) -> n.Expression:
    value = (
        site.exact(t.OBJECT)
        if site.catches and site.chance(40)
        else n.AsExpression(site.expression(type_), t.ANYTHING)
    )
    return n.AsExpression(value, type_)


@statement("type-tests", 1)
def print_runtime_type(site: Site) -> n.Statement | None:
    """Only of the program's own classes: the library's have private names."""
    classes = [
        type_ for type_ in site.builder.types if isinstance(type_, t.InterfaceType) and not type_.arguments
    ]
    return print_(n.InstanceGet(site.exact(site.pick(classes)), "runtimeType")) if classes else None


def _inferable_type(site: Site, depth: int = 0) -> t.DartType:
    hierarchy = site.builder.hierarchy
    classes = [
        type_
        for type_ in site.builder.types
        if isinstance(type_, t.InterfaceType)
        and not type_.arguments
        and not any(
            hierarchy.classes[name].kind in ("mixin", "enum") for name in hierarchy.ancestors(type_.name)
        )
    ]
    if depth >= 2 or site.chance(40):
        return site.pick([t.INT, t.NUM, t.DOUBLE, t.STRING, t.OBJECT, *classes, *classes])
    inner = _inferable_type(site, depth + 1)
    return site.pick(
        [
            t.nullable(inner),
            t.nullable(inner),
            t.FutureOrType(inner),
            t.core_type("Future", inner),
            typegen.list_of(inner),
            t.core_type("Iterable", inner),
        ]
    )


def _tested_type(site: Site, current: t.DartType) -> t.DartType:
    match current:
        case t.NullableType(inner) if site.chance(70):
            return _tested_type(site, inner) if site.chance(50) else inner
        case t.FutureOrType(inner) if site.chance(80):
            return site.pick([inner, t.core_type("Future", inner)])
        case t.InterfaceType("core::num"):
            return site.pick([t.INT, t.DOUBLE])
    return _inferable_type(site)


@statement("inference", 10)
def inferred_type(site: Site) -> n.Statement | None:
    try:
        probe = _probe(site)
        Inference(site.subtyping).inferred_type(probe)
    except Unsupported:
        return None
    return print_(probe)


def _probe(site: Site) -> s.InferredType:
    inference = Inference(site.subtyping)
    first, second = (n.VariableDeclaration(site.builder.fresh("q"), _inferable_type(site)) for _ in range(2))

    def test(types: dict[str, t.DartType]) -> n.Expression:
        name = site.pick(list(types))
        tested = _tested_type(site, types[name])
        made: n.Expression = n.IsExpression(n.VariableGet(name), tested)
        if isinstance(types[name], t.NullableType) and site.chance(40):
            made = n.EqualsNull(n.VariableGet(name))
        elif site.subtyping.holds(types[name], tested) or inference.factor(types[name], tested) in (
            t.NULL,
            t.NEVER,
        ):
            # A test that is always true would make code unreachable, which is outside the grammar.
            made = n.EqualsCall(n.VariableGet(first.name), n.VariableGet(second.name))
        return n.Not(made) if site.chance(50) else made

    def operand(types: dict[str, t.DartType], depth: int) -> n.Expression:
        match site.weighted(
            [(1 + 3 * depth, "variable"), (depth, "null"), (2 * (depth < 2), "??"), (5 * (depth < 2), "?:")]
        ):
            case "null":
                return n.NullLiteral()
            case "??":
                return s.IfNull(n.VariableGet(site.pick(list(types))), operand(types, depth + 1), t.DYNAMIC)
            case "?:":
                condition = test(types)
                then, otherwise = (
                    operand(dict(inference.assuming(condition, truth, types)), depth + 1)
                    for truth in (True, False)
                )
                return n.ConditionalExpression(condition, then, otherwise, t.DYNAMIC)
        return n.VariableGet(site.pick(list(types)))

    known, assumptions = {first.name: first.type, second.name: second.type}, []
    for _ in range(site.between(0, 2)):
        assumptions.append(test(known))
        known = dict(inference.assuming(assumptions[-1], True, known))
    return s.InferredType(first, second, tuple(assumptions), operand(known, 0))


def _spoiled(site: Site, arguments: n.Arguments, name: str) -> n.Arguments:
    """Often wrong in one way: an argument of another type, one too few or too many, or no type arguments."""
    values = [value.operand if isinstance(value, s.ImplicitCast) else value for value in arguments.values]
    values = [
        n.NamedExpression(v.name, v.value.operand)
        if isinstance(v, n.NamedExpression) and isinstance(v.value, s.ImplicitCast)
        else v
        for v in values
    ]
    types, stranger = arguments.types, site.leaf(typegen.primitive_type(site))
    match site.weighted(
        [(6, "right"), (3, "type"), (1, "fewer"), (1, "more"), (1, "named"), (3, "defaults"), (1, "bound")]
    ):
        case "type" if values and isinstance(values[-1], n.Expression):
            values[-1] = stranger
        case "fewer" if name not in OPERATORS:
            values = values[:-1]
        case "more" if name not in OPERATORS:
            values.append(stranger)
        case "named" if name not in OPERATORS:
            values.append(n.NamedExpression("unknown", stranger))
        case "defaults":
            types = ()
        case "bound" if types:
            types = (*types[:-1], t.STRING)
    return n.Arguments(tuple(values), types)


def _is_printable(operation: Operation) -> bool:
    return all(map(typegen.is_printable, (operation.result, *t.components(operation.signature))))


@statement("dynamic", 9)
def dynamic_call(site: Site) -> n.Statement | None:
    # The library's members take more than their documentation promises, so only its arithmetic is called.
    arithmetic = [
        op
        for op in site.builder.core_operations
        if op.name in ("+", "-", "<", "&") and op.receiver != t.STRING
    ]
    own = [
        op
        for op in calls.visible(site) + site.builder.creators
        if not (op.extension or op.is_async or op.name == "index") and _is_printable(op)
    ]
    if not (operations := own if own and not site.chance(20) else arithmetic):
        return None
    return _called_dynamically(site, site.pick(operations))


@statement("dynamic", 4)
def dynamic_local_call(site: Site) -> list[n.Statement] | None:
    if (made := declare_function(site)) is None:
        return None
    declaration, operation = made
    call = _called_dynamically(site, operation) if _is_printable(operation) else None
    return [declaration, *([call] if call else use(site, operation))]


def _called_dynamically(site: Site, operation: Operation) -> n.Statement | None:
    inner = helpers.trying(site)
    if (bindings := calls.instantiate(site, operation)) is None:
        return None
    made = calls.call(inner, operation, bindings)
    if isinstance(made, n.InstanceGet):
        made = n.DynamicGet(made.receiver, made.name if not site.chance(25) else "unknown")
    elif isinstance(made, n.InstanceInvocation):
        made = n.DynamicInvocation(
            made.receiver,
            made.name if not site.chance(10) else "unknown",
            _spoiled(inner, made.arguments, made.name),
        )
    elif isinstance(made, n.StaticInvocation | n.FunctionInvocation) and (torn := tear_off(inner, operation)):
        arguments = _spoiled(inner, made.arguments, "call")
        if site.chance(25):
            # A getter's result is called.
            made = n.DynamicInvocation(
                n.RecordLiteral(n.Arguments((n.NamedExpression("a", torn[0]),))), "a", arguments
            )
        else:
            made = n.DynamicInvocation(torn[0], "call", arguments)
    return helpers.guarded(site, print_(made))


@statement("dynamic", 3)
def dynamic_set(site: Site) -> n.Statement | None:
    targets = [
        p
        for p in site.builder.properties
        if p.receiver and not p.variables and site.affords(p.cost) and typegen.is_printable(p.type)
    ]
    inner = helpers.trying(site)
    if targets and not site.chance(20):
        target = site.pick(targets)
        assert target.receiver is not None
        site.spend(target.cost)
        value = inner.expression(typegen.primitive_type(site) if site.chance(40) else target.type)
        return helpers.guarded(site, print_(n.DynamicSet(inner.exact(target.receiver), target.name, value)))
    return helpers.guarded(
        site, print_(n.DynamicSet(inner.exact(typegen.scalar_type(site)), "unknown", literals.integer(site)))
    )
