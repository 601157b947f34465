"""Variables, conditions, calls and top-level functions: what every program has."""

from collections.abc import Callable

from generators import calls, definitions, helpers, typegen
from generators.coverage import TOP
from generators.features.core.uses import local, place, use, use_one_of
from generators.operations import Operation
from generators.registry import BASICS, EVERYDAY, declaration, expression, statement
from generators.site import Jump, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_

FUNCTION_BUDGET = 350


@statement(BASICS, 16)
def declare_variable(site: Site) -> n.Statement:
    type_ = site.type()
    return local(site, type_, calls.argument(site, type_), is_final=site.chance(20))


@statement(BASICS, 14)
def assign(site: Site) -> n.Statement | None:
    target = place(site)
    return None if target is None else n.ExpressionStatement(target.write(site.expression(target.type)))


@statement(BASICS, 8)
def print_value(site: Site) -> n.Statement:
    return print_(site.printable())


@statement(BASICS, 10)
def call_own(site: Site) -> list[n.Statement] | None:
    return use_one_of(site, calls.visible(site))


@statement(EVERYDAY, 8)
def call_library(site: Site) -> list[n.Statement] | None:
    return use_one_of(site, [op for op in site.builder.core_operations if calls.is_callable(site, op)])


@statement("exceptions", 5)
def call_what_may_throw(site: Site) -> n.Statement | None:
    inner = helpers.trying(site)
    operations = [
        op
        for op in site.builder.core_operations + calls.visible(inner)
        if op.may_throw and calls.is_callable(inner, op)
    ]
    made = use_one_of(inner, operations)
    return helpers.guarded(site, *made) if made else None


@statement("generics", 4)
def call_covariantly(site: Site) -> n.Statement | None:
    """The receiver's type argument is narrower than its static one, so an argument may not fit."""
    inner = helpers.trying(site)
    operations = [
        op
        for op in calls.visible(inner) + site.builder.core_operations
        if op.receiver
        and len(op.receiver.free_variables) == 1
        and calls.is_callable(inner, op)
        and any(
            op.receiver.free_variables & parameter.free_variables for parameter in op.signature.positional
        )
    ]
    if not operations or (operation := site.pick(operations)).receiver is None:
        return None
    (variable,) = operation.receiver.free_variables
    narrow, wide = (t.substitute(operation.receiver, {variable: argument}) for argument in (t.INT, t.NUM))
    made = use(inner, operation, n.AsExpression(inner.exact(narrow), wide), {variable: t.NUM})
    return helpers.guarded(site, *made, print_("fits")) if made else None


@statement(EVERYDAY, 7)
def if_statement(site: Site) -> n.Statement | None:
    if not site.can_nest:
        return None
    inner = site.inner("if")
    made = n.IfStatement(inner.condition(), inner.block(2), inner.block(1) if site.chance(35) else None)
    return n.IfStatement(inner.condition(), inner.block(1), made) if site.chance(10) else made


def exit_statement(site: Site) -> n.Statement | None:
    """A way out of here: `break`, `continue` or `return`."""
    options: list[tuple[int, Callable[[], n.Statement]]] = []
    if site.jumps:
        options.append((6, lambda: _jump(site.pick(site.jumps))))
    if site.function is not None and site.nesting > 0:
        options.append((2, lambda: definitions.return_statement(site)))
    return site.weighted(options)() if options else None


def _jump(jump: Jump) -> n.Statement:
    jump.is_used = True
    return n.BreakStatement(jump.label)


@statement(EVERYDAY, 7)
def leave_early(site: Site) -> n.Statement | None:
    inner = site.inner("if")
    leave = exit_statement(inner)
    return None if leave is None else n.IfStatement(inner.condition(), n.Block((leave,)))


@statement(BASICS, 22)
def offered_statement(site: Site) -> n.Statement | None:
    return site.pick(site.extras)(site) if site.extras else None


@expression(EVERYDAY, 30)
def library_operation(site: Site, type_: t.DartType) -> n.Expression | None:
    operations = site.builder.core_operations_by_result
    candidates = operations.get(type_ if type_ in operations and not site.chance(12) else None, [])
    return calls.giving(
        site, [operation for operation in candidates if calls.is_callable(site, operation)], type_
    )


@expression(BASICS, 22)
def own_operation(site: Site, type_: t.DartType) -> n.Expression | None:
    return calls.giving(site, calls.visible(site), type_)


@expression(BASICS, 10, typegen.is_printable)
def effect(site: Site, type_: t.DartType) -> n.Expression:
    return helpers.say(site, site.expression(type_), type_)


def branches(site: Site, type_: t.DartType, count: int) -> list[Callable[[Site], n.Expression]]:
    """Makers of alternatives, one of which has exactly the type, so that the whole does."""
    exact = site.between(0, count - 1)
    return [
        (lambda at: at.exact(type_)) if index == exact else (lambda at: at.expression(type_))
        for index in range(count)
    ]


@expression(BASICS, 5)
def conditional(site: Site, type_: t.DartType) -> n.Expression:
    then, otherwise = branches(site, type_, 2)
    return n.ConditionalExpression(site.condition(), then(site), otherwise(site), type_)


@expression(BASICS, 4)
def assignment(site: Site, type_: t.DartType) -> n.Expression | None:
    target = place(site, lambda candidate: candidate == type_)
    if target is None or isinstance(
        target.read, n.InstanceInvocation | n.SuperMethodInvocation | s.ExtensionInvocation
    ):
        return None
    return target.write(site.exact(type_))


@expression(BASICS, 2)
def let(site: Site, type_: t.DartType) -> n.Expression:
    inner, bound = site.inner(), site.type()
    variable = local(inner, bound, site.exact(bound), is_final=True)
    return n.Let(variable, inner.exact(type_))


@expression(BASICS, 6, t.STRING)
def short_interpolation(site: Site, _: t.DartType) -> n.Expression:
    return n.StringConcatenation(
        (site.exact(t.INT), n.StringLiteral(":"), site.exact(site.pick([t.INT, t.BOOL])))
    )


@expression(BASICS, 12, t.BOOL)
def logical(site: Site, _: t.DartType) -> n.Expression:
    if site.chance(25):
        return n.Not(site.condition())
    return n.LogicalExpression(site.condition(), "||" if site.chance(50) else "&&", site.condition())


@expression(EVERYDAY, 10, t.BOOL)
def equality(site: Site, _: t.DartType) -> n.Expression:
    type_ = typegen.printable_type(site)
    # Records compare their fields in no specified order, and a field's `==` may print.
    if not typegen.is_key(site, type_) and not isinstance(type_, t.InterfaceType):
        type_ = t.OBJECT
    test = n.EqualsCall(site.expression(type_), site.expression(t.NUM if type_ == t.DOUBLE else type_))
    return n.Not(test) if site.chance(50) else test


def add_entry(
    top: Site, function: n.FunctionNode, body: Site, adapt: Callable[[Operation], Operation] = lambda op: op
) -> None:
    """Declares a top-level function that later code may call, and `main` will."""
    builder, name = top.builder, top.builder.fresh("f")
    builder.procedures.append(builder.procedure(name, function))
    operation = adapt(definitions.operation_of(name, "static", function, body))
    builder.operations.append(operation)
    builder.entries.append(operation)


def some_locals(body: Site) -> list[n.Statement]:
    """Variables to assign in branches, loops and `try` blocks, and to read afterwards."""
    types = [body.type() for _ in range(body.between(1, 2))]
    return [
        *definitions.showing_type_arguments(body),
        *(local(body, type_, body.leaf(type_)) for type_ in types),
    ]


@declaration(BASICS, 6)
def function(top: Site) -> None:
    header = definitions.signature(top, is_generic=top.has("generics") and top.chance(35))
    body = definitions.enter(top, header, TOP, FUNCTION_BUDGET, may_call_values=True)
    add_entry(
        top,
        definitions.fill(
            body, top.between(3, 7), [*definitions.showing_type_arguments(body), *some_locals(body)]
        ),
        body,
    )
