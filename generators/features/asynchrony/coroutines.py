"""`sync*`, `async` and `async*` functions. A future is awaited before anything else can run, so order is specified."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from generators import atoms, calls, definitions, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry, some_locals
from generators.features.core.sequences import consume, short_iterable
from generators.operations import Operation
from generators.registry import declaration, expression, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.walk import descendants
from machine.kernel.verifier.statements import CONTAINERS

_BUDGET, _LITERAL_BUDGET = 240, 45


def _await(value: n.Expression, awaited: t.DartType) -> n.Expression:
    return n.AwaitExpression(value, t.core_type("Future", awaited))


def future_of(site: Site, type_: t.DartType) -> n.Expression:
    return n.StaticInvocation("core::Future.value", n.Arguments((site.expression(type_),), (type_,)))


def _yield(site: Site) -> n.Statement:
    assert site.function is not None
    sequence = site.function.return_type
    (element,) = t.components(sequence)
    if site.chance(30):
        source = (
            calls.giving(site, calls.visible(site), sequence)
            if site.is_async
            else short_iterable(site, element)
        )
        if source is not None:
            return n.YieldStatement(source, is_yield_star=True)
    return n.YieldStatement(site.expression(element))


def _generator_function(
    body: Site, statement_count: int, start: Sequence[n.Statement] = ()
) -> n.FunctionNode:
    body.extras += (_yield,)
    function = definitions.fill(body, statement_count, [*start, _yield(body)])
    if not body.chance(50):
        return function
    # Whether this runs depends on how the consumer leaves.
    assert function.body is not None
    finalizer = n.Block((print_(body.builder.fresh("finally ")),))
    return replace(function, body=n.Block((n.TryFinally(function.body, finalizer),)))


def _generator(top: Site, marker: definitions.Marker) -> None:
    header = definitions.signature(top, is_generic=top.has("generics") and top.chance(20), functions=False)
    header = replace(
        header, return_type=t.core_type(CONTAINERS[marker], header.return_type), async_marker=marker
    )
    body = definitions.enter(top, header, TOP, _BUDGET, may_call_values=True)
    add_entry(
        top,
        _generator_function(body, top.between(2, 5), some_locals(body)),
        body,
        lambda operation: replace(operation, is_async=marker == "async*", cost=operation.cost + 30),
    )


def _literal_body(site: Site, marker: definitions.Marker) -> Site:
    result = t.core_type(CONTAINERS[marker], typegen.primitive_type(site))
    body = definitions.enter(
        site, n.FunctionNode(None, result, async_marker=marker), "closure", _LITERAL_BUDGET
    )
    body.nesting += 1
    site.spend(_LITERAL_BUDGET)
    return body


def _generated(site: Site, marker: definitions.Marker) -> tuple[n.Expression, t.DartType] | None:
    """The result of a generator literal. With a `return` in it, Dart's inference of its type is left open."""
    function = _generator_function(_literal_body(site, marker), site.between(0, 2))
    if n.ReturnStatement() in descendants(function):
        return None
    return n.FunctionInvocation(n.FunctionExpression(function)), function.return_type


def stream(site: Site) -> tuple[n.Expression, t.DartType] | None:
    """From an `async*` function or literal, with its type."""
    declared = [op for op in calls.visible(site) if typegen.is_core(op.result, "Stream") and not op.variables]
    if declared and site.chance(60):
        operation = site.pick(declared)
        return calls.call(site, operation, {}), operation.result
    return _generated(site, "async*")


@statement("generators", 3)
def generator_literal(site: Site) -> n.Statement | None:
    if not (site.can_nest and site.affords(_LITERAL_BUDGET)):
        return None
    made = stream(site) if site.is_async and site.chance(50) else _generated(site, "sync*")
    return made and consume(site, *made)


@statement("async", 8)
def async_literal(site: Site) -> n.Statement | None:
    if not (site.is_async and site.can_nest and site.affords(_LITERAL_BUDGET)):
        return None
    function = definitions.fill(_literal_body(site, "async"), site.between(0, 2))
    return print_(n.AwaitExpression(n.FunctionInvocation(n.FunctionExpression(function))))


@declaration("generators", 4)
def sync_generator(top: Site) -> None:
    _generator(top, "sync*")


@declaration("async", 3)
def async_generator(top: Site) -> None:
    _generator(top, "async*")


@declaration("async", 6)
def async_functions(top: Site) -> None:
    """The first is small, so that the second can afford to call it."""
    _async_function(top, _BUDGET // 6, top.between(0, 1))
    _async_function(top, _BUDGET, top.between(3, 6))


def awaited(result: t.DartType, operation: Operation) -> Operation:
    """An async function, as one that is always awaited at once."""
    return replace(
        operation,
        signature=replace(operation.signature, return_type=result),
        is_async=True,
        cost=operation.cost + 20,
        finish=lambda _, call: _await(call, result),
        future=operation.result,
    )


def _async_function(top: Site, budget: int, statement_count: int) -> None:
    header = definitions.signature(top, functions=False)
    result = t.OBJECT if top.chance(15) else header.return_type
    future = t.core_type("Future", result)
    declared = top.weighted([(6, future), (3, t.FutureOrType(result))])
    body = definitions.enter(
        top, replace(header, return_type=declared, async_marker="async"), TOP, budget, may_call_values=True
    )

    add_entry(top, definitions.fill(body, statement_count, some_locals(body)), body, partial(awaited, result))


@expression("async", 8, lambda type_: type_ in (t.INT, t.STRING, t.DOUBLE, t.BOOL, t.NUM, t.OBJECT))
def await_value(site: Site, type_: t.DartType) -> n.Expression | None:
    if not site.is_async:
        return None
    site.spend(15)
    if site.chance(50):
        return _await(site.exact(type_), type_)
    return n.AwaitExpression(future_of(site, type_))


@statement("async", 6)
def await_variable(site: Site) -> list[n.Statement] | None:
    """Whether `await` waits is decided at run time, from the variable's static type and the future's own."""
    if not site.is_async:
        return None
    site.spend(15)
    type_, name = typegen.primitive_type(site), site.builder.fresh("v")
    awaited = site.pick([type_, t.nullable(type_), t.OBJECT])
    declared = site.pick([t.FutureOrType(awaited), t.core_type("Future", awaited)])
    future = future_of(site, type_)
    return [
        n.VariableDeclaration(name, declared, future, is_final=True),
        print_(_await(n.VariableGet(name), awaited)),
    ]


def _unawaited_call(
    site: Site, accepts: Callable[[t.DartType], bool]
) -> tuple[n.Expression, Operation] | None:
    operations = [
        operation
        for operation in calls.visible(site)
        if operation.future is not None and accepts(operation.result)
    ]
    if not operations:
        return None
    operation = site.pick(operations)
    return calls.call(site, replace(operation, finish=None), {}), operation


@statement("async", 14)
def inspect_future(site: Site) -> list[n.Statement] | None:
    """Tests the type of what an async function returns, then awaits it."""
    if (made := _unawaited_call(site, typegen.is_printable)) is None:
        return None
    (value, operation), name = made, site.builder.fresh("v")
    assert operation.future is not None
    tested = t.core_type("Future", typegen.related_type(site, operation.result))
    return [
        n.VariableDeclaration(name, operation.future, value, is_final=True),
        print_(n.IsExpression(n.VariableGet(name), tested)),
        print_(_await(n.VariableGet(name), operation.result)),
    ]


@statement("async", 24)
def return_future(site: Site) -> n.Statement | None:
    if site.function is None or site.function.async_marker != "async" or site.nesting == 0:
        return None
    result = definitions.result_type(site.function)
    made = _unawaited_call(site, lambda type_: type_ == result)
    if made is None and result != t.VOID and site.catches:
        failure = n.StaticInvocation("core::Future.error", n.Arguments((atoms.integer(site),), (result,)))
        return n.IfStatement(site.condition(), n.Block((n.ReturnStatement(failure),)))
    return None if made is None else n.IfStatement(site.condition(), n.Block((n.ReturnStatement(made[0]),)))
