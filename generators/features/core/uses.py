"""What productions share: places to assign, and making a value or a call count."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from generators import calls, typegen
from generators.features.core.sequences import consume
from generators.operations import Bindings, Operation, match
from generators.scope import Variable
from generators.site import VALUE_CALL_COST, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import assignment_to, print_


@dataclass(frozen=True)
class Place:
    """Something that can be assigned, as the expression that reads it."""

    read: n.Expression
    type: t.DartType

    def write(self, value: n.Expression) -> n.Expression:
        return assignment_to(self.read, value)


def place(site: Site, accepts: Callable[[t.DartType], bool] = lambda _: True) -> Place | None:
    """A variable, a top-level field, a property or an index."""
    accessors = [
        a for a in (*site.builder.accessors, *site.accessors) if site.affords(a.cost) and accepts(a.type)
    ]
    if accessors and site.chance(70 if site.accessors else 30):
        accessor = site.pick(accessors)
        site.spend(accessor.cost)
        return Place(accessor.read(site), accessor.type)
    variables = [variable for variable in site.variables if variable.is_assignable and accepts(variable.type)]
    properties = [
        p for p in site.builder.properties if site.affords(p.cost) and (p.variables or accepts(p.type))
    ]
    if variables and not (properties and site.chance(35)):
        variable = site.pick(variables)
        return Place(variable.read(), variable.type)
    if not properties:
        return None
    chosen = site.pick(properties)
    bindings = typegen.type_arguments(site, chosen.variables, {}) or {}
    if not accepts(type_ := t.substitute(chosen.type, bindings)):
        return None
    site.spend(chosen.cost)
    if chosen.receiver is None:
        return Place(n.StaticGet(chosen.name), type_)
    return Place(n.InstanceGet(site.exact(t.substitute(chosen.receiver, bindings)), chosen.name), type_)


def local(
    site: Site, type_: t.DartType, initializer: n.Expression, is_final: bool = False
) -> n.VariableDeclaration:
    declared = n.VariableDeclaration(site.builder.fresh("v"), type_, initializer, is_final)
    site.declare(declared.name, type_, not is_final)
    return declared


def observe(site: Site, value: n.Expression, type_: t.DartType) -> list[n.Statement]:
    """Makes the value count: prints it, consumes it, or keeps it for later code."""
    if type_ == t.VOID:
        return [n.ExpressionStatement(value)]
    if typegen.is_core(type_, "Iterable", "Stream"):
        return [consume(site, value, type_)]
    if isinstance(type_, t.FunctionType) and site.affords(VALUE_CALL_COST, calls_values=True):
        site.spend(VALUE_CALL_COST, calls_values=True)
        return observe(site, n.FunctionInvocation(value, calls.arguments(site, type_)), type_.return_type)
    if typegen.is_printable(type_):
        return [print_(value)]
    return [local(site, type_, value, is_final=True)]


def use(
    site: Site, operation: Operation, receiver: n.Expression | None = None, known: Bindings | None = None
) -> list[n.Statement]:
    bindings = calls.instantiate(site, operation, known)
    if bindings is None:
        return []
    return observe(
        site, calls.call(site, operation, bindings, receiver), t.substitute(operation.result, bindings)
    )


def hosts_of(site: Site, operation: Operation) -> list[tuple[Variable, Bindings]]:
    """The variables that the operation can be applied to."""
    names, hosts = {variable.name: None for variable in operation.variables}, []
    for variable in site.variables:
        found: Bindings = {}
        if operation.receiver is not None and match(operation.receiver, variable.type, names, found):
            hosts.append((variable, found))
    return hosts


def use_one_of(site: Site, operations: Sequence[Operation]) -> list[n.Statement] | None:
    """On a variable if one suits, so that an effect on the receiver shows later."""
    if not operations:
        return None
    operation = site.pick(operations)
    if hosts := hosts_of(site, operation):
        variable, known = site.pick(hosts)
        return use(site, operation, variable.read(), known) or None
    return use(site, operation) or None
