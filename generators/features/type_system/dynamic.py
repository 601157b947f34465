"""Calls that bypass the static types, and often do not fit."""

from generators import atoms, calls, helpers, typegen
from generators.features.core.closures import declare_function, tear_off
from generators.features.core.uses import use
from generators.operations import Operation
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.names import OPERATORS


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


def _suits_a_dynamic_call(operation: Operation) -> bool:
    """With an F-bound, the default of a type argument is not within that bound, and what happens then is left open."""
    if any(variable.is_f_bounded for variable in operation.variables):
        return False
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
        for op in calls.declared(site)
        if not (op.extension or op.is_async or op.name == "index") and _suits_a_dynamic_call(op)
    ]
    if not (operations := own if own and not site.chance(20) else arithmetic):
        return None
    return _called_dynamically(site, site.pick(operations))


@statement("dynamic", 4)
def dynamic_local_call(site: Site) -> list[n.Statement] | None:
    if (made := declare_function(site)) is None:
        return None
    declaration, operation = made
    call = _called_dynamically(site, operation) if _suits_a_dynamic_call(operation) else None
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
        site, print_(n.DynamicSet(inner.exact(typegen.scalar_type(site)), "unknown", atoms.integer(site)))
    )
