"""Function values, tear-offs, local functions and recursion."""

from dataclasses import replace

from generators import calls, definitions, typegen
from generators.features.core.control import for_loop
from generators.features.core.sequences import for_in_loop
from generators.features.core.uses import local, observe, use
from generators.operations import Operation
from generators.registry import expression, statement
from generators.site import VALUE_CALL_COST, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of

_LOCAL_BUDGET = 80


def _call_value(site: Site, callee: n.Expression, type_: t.FunctionType) -> n.Expression:
    site.spend(VALUE_CALL_COST, calls_values=True)
    return n.FunctionInvocation(callee, calls.arguments(site, type_))


@expression("closures", 8, typegen.is_printable)
def call_function_value(site: Site, type_: t.DartType) -> n.Expression | None:
    if not site.affords(VALUE_CALL_COST, calls_values=True):
        return None
    known = [
        v.type for v in site.variables if isinstance(v.type, t.FunctionType) and v.type.return_type == type_
    ]
    if not known and not site.chance(30):
        return None
    callee = site.pick(known) if known else replace(typegen.function_type(site), return_type=type_)
    return _call_value(site, site.exact(callee), callee)


@statement("closures", 4)
def call_variable(site: Site) -> list[n.Statement] | None:
    functions = [variable for variable in site.variables if isinstance(variable.type, t.FunctionType)]
    if not functions or not site.affords(VALUE_CALL_COST, calls_values=True):
        return None
    variable = site.pick(functions)
    return observe(site, variable.read(), variable.type)


def declare_function(site: Site) -> tuple[n.Statement, Operation] | None:
    if not (site.can_nest and site.affords(_LOCAL_BUDGET // 2)):
        return None
    header = definitions.signature(site, site.has("generics") and site.chance(50))
    body = definitions.enter(site, header, "closure", _LOCAL_BUDGET, site.account.may_call_values)
    body.nesting += 1
    name, function = (
        site.builder.fresh("g"),
        definitions.fill(body, site.between(1, 2), definitions.showing_type_arguments(body)),
    )
    operation = definitions.operation_of(name, "local", function, body)
    site.local_operations += (operation,)
    return n.FunctionDeclaration(name, function), operation


@statement("closures", 9)
def local_function(site: Site) -> list[n.Statement] | None:
    if (made := declare_function(site)) is None:
        return None
    declaration, operation = made
    return [declaration, *(torn_off_use(site, operation) or use(site, operation))]


@statement("closures", 2)
def recursion(site: Site) -> list[n.Statement] | None:
    if not (site.can_nest and site.affords(_LOCAL_BUDGET)):
        return None
    name, fuel, result = site.builder.fresh("g"), site.builder.fresh("p"), typegen.printable_type(site)
    header = n.FunctionNode(None, result, (n.VariableDeclaration(fuel, t.INT, is_final=True),))
    body = definitions.enter(site, header, "closure", _LOCAL_BUDGET // 3)
    body.nesting += 1
    stop = n.IfStatement(
        invoke(n.VariableGet(fuel), "<=", n.IntLiteral(0)), n.Block((definitions.return_statement(body),))
    )
    deeper = n.FunctionInvocation(
        n.VariableGet(name), n.Arguments((invoke(n.VariableGet(fuel), "-", n.IntLiteral(1)),))
    )
    function = definitions.fill(body, 1, [stop, local(body, result, deeper)])
    site.spend(3 * body.account.spent)
    return [
        n.FunctionDeclaration(name, function),
        print_(n.FunctionInvocation(n.VariableGet(name), n.Arguments((n.IntLiteral(2),)))),
    ]


def tear_off(site: Site, operation: Operation) -> tuple[n.Expression, t.FunctionType] | None:
    """The operation as a value, still generic if it is, with its static type."""
    if (
        operation.kind == "getter"
        or operation.finish
        or (not operation.name.replace(".", "").isalnum() and operation.kind != "constructor")
    ):
        return None
    type_ = operation.function_type
    if operation.kind == "constructor":
        assert isinstance(operation.result, t.InterfaceType)
        return n.ConstructorTearOff(operation.result.name, operation.name), replace(
            type_, type_parameters=operation.variables
        )
    if operation.receiver is None:
        return (n.VariableGet if operation.kind == "local" else n.StaticTearOff)(operation.name), type_
    bindings = typegen.type_arguments(site, operation.owner_variables, {}) or {}
    substituted = t.substitute(type_, bindings)
    assert isinstance(substituted, t.FunctionType)
    receiver = site.exact(t.substitute(operation.receiver, bindings))
    if (use := operation.extension) is None:
        torn = n.InstanceGet(receiver, operation.name)
        if any(not p.bound.free_variables.isdisjoint(bindings) for p in type_.type_parameters):
            # Dart checks this one, since a receiver with narrower type arguments gives a function of another type.
            return n.AsExpression(torn, substituted), substituted
        return torn, substituted
    types = calls.owner_arguments(operation, bindings)
    return s.ExtensionTearOff(
        use.name, receiver, operation.name, calls.is_explicit(site, use), types
    ), substituted


def _instantiated(
    site: Site, value: n.Expression, type_: t.FunctionType
) -> tuple[n.Expression, t.FunctionType]:
    bindings = typegen.type_arguments(site, type_.type_parameters, {}) or {}
    arguments = tuple(bindings[parameter.name] for parameter in type_.type_parameters)
    return n.Instantiation(value, arguments), t.instantiate(type_, arguments)


def torn_off_use(site: Site, operation: Operation) -> list[n.Statement] | None:
    """Tears it off, instantiates it, and calls it. The variable is not offered to other code, so the cost is known."""
    if operation.is_async or not site.chance(50) or (torn := tear_off(site, operation)) is None:
        return None
    value, type_ = torn
    if type_.type_parameters:
        value, type_ = _instantiated(site, value, type_)
    name = site.builder.fresh("v")
    site.spend(operation.cost, operation.calls_values)
    result = n.FunctionInvocation(n.VariableGet(name), calls.arguments(site, type_))
    return [
        n.VariableDeclaration(name, type_, value, is_final=True),
        *observe(site, result, type_.return_type),
    ]


@statement("closures", 6)
def call_torn_off(site: Site) -> list[n.Statement] | None:
    operations = calls.visible(site) + site.builder.creators
    return torn_off_use(site, site.pick(operations)) if operations else None


@statement("closures", 3)
def compare_tear_offs(site: Site) -> n.Statement | None:
    """Twice from one receiver or with the same type arguments, then from others."""
    if not (
        operations := [
            op for op in calls.visible(site) if op.receiver is None or not op.receiver.free_variables
        ]
    ):
        return None
    operation, declarations, torn = site.pick(operations), list[n.Statement](), []
    for _ in range(2):
        if (made := tear_off(site, operation)) is None:
            return None
        value, type_ = made
        if isinstance(value, n.InstanceGet):
            declarations.append(
                holder := n.VariableDeclaration(
                    site.builder.fresh("v"), operation.receiver or t.DYNAMIC, value.receiver, True
                )
            )
            value = n.InstanceGet(n.VariableGet(holder.name), value.name)
        elif type_.type_parameters and not isinstance(value, n.VariableGet):
            value, _ = _instantiated(site, value, type_)
        torn.append(value)
    tests = (n.EqualsCall(torn[0], copy_of(torn[0])), n.EqualsCall(copy_of(torn[0]), torn[1]))
    return n.Block((*declarations, print_(n.ListLiteral(t.BOOL, tests))))


@statement("closures", 5)
def escaping_closures(site: Site) -> list[n.Statement] | None:
    """Collects closures made within a loop, and calls them after it."""
    if not (
        site.has("loops")
        and site.can_nest
        and site.turns == 1
        and site.affords(4 * VALUE_CALL_COST, calls_values=True)
    ):
        return None
    type_, name, each = t.FunctionType(t.STRING), site.builder.fresh("v"), site.builder.fresh("x")
    inner = site.inner()

    def escape(at: Site) -> n.Statement:
        site.spend(VALUE_CALL_COST * at.turns, calls_values=True)
        body = definitions.enter(at, n.FunctionNode(None, t.STRING), "closure", definitions.CLOSURE_BUDGET)
        body.nesting = 3
        statements = [
            *body.statements(at.between(0, 1)),
            *body.report(at.variables[len(site.variables) :]),
            definitions.return_statement(body),
        ]
        closure = n.FunctionExpression(n.FunctionNode(n.Block(tuple(statements)), t.STRING))
        return n.ExpressionStatement(invoke(n.VariableGet(name), "add", closure))

    inner.extras += (escape,) * 3
    inner.starts_blocks_with = escape
    if (loop := (for_in_loop if site.chance(25) else for_loop)(inner)) is None:
        return None
    replay = n.ForInStatement(
        n.VariableDeclaration(each, type_),
        n.VariableGet(name),
        n.Block((print_(n.FunctionInvocation(n.VariableGet(each))),)),
    )
    return [
        n.VariableDeclaration(name, typegen.list_of(type_), n.ListLiteral(type_), is_final=True),
        loop,
        replay,
    ]
