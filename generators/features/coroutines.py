"""`sync*`, `async` and `async*` functions. A future is awaited before anything else can run, so order is specified."""

from collections.abc import Callable
from dataclasses import replace

from generators import atoms, calls, typegen
from generators.coverage import TOP
from generators.features.basics import add_entry, some_locals
from generators.features.sequences import short_iterable
from generators.operations import Operation
from generators.registry import declaration, expression, statement
from generators.site import Site
from machine.kernel import nodes as n
from machine.kernel import types as t
from machine.kernel.building import print_

_BUDGET = 160


def _await(value: n.Expression, awaited: t.DartType) -> n.Expression:
    return n.AwaitExpression(value, t.core_type("Future", awaited))


def _generator(top: Site, marker: calls.Marker) -> None:
    container = "Stream" if marker == "async*" else "Iterable"
    header = calls.signature(top, is_generic=top.has("generics") and top.chance(20), functions=False)
    element = header.return_type
    header = replace(header, return_type=t.core_type(container, element), async_marker=marker)
    body = calls.enter(top, header, TOP, _BUDGET, may_call_values=True)

    def yield_(at: Site) -> n.Statement:
        if at.chance(30):
            source = (
                calls.giving(at, calls.visible(at), header.return_type)
                if marker == "async*"
                else short_iterable(at, element)
            )
            if source is not None:
                return n.YieldStatement(source, is_yield_star=True)
        return n.YieldStatement(at.expression(element))

    body.extras += (yield_,)
    start = [*some_locals(body), yield_(body)]
    function = calls.fill(body, top.between(2, 5), start)
    if top.chance(50):
        # Whether this runs depends on how the consumer leaves.
        assert function.body is not None
        function = replace(
            function,
            body=n.Block((n.TryFinally(function.body, n.Block((print_(top.builder.fresh("finally ")),))),)),
        )
    add_entry(
        top,
        function,
        body,
        lambda operation: replace(operation, is_async=marker == "async*", cost=operation.cost + 30),
    )


@declaration("generators", 4)
def sync_generator(top: Site) -> None:
    _generator(top, "sync*")


@declaration("async", 3)
def async_generator(top: Site) -> None:
    _generator(top, "async*")


@declaration("async", 6)
def async_function(top: Site) -> None:
    header = calls.signature(top, functions=False)
    result = t.OBJECT if top.chance(15) else header.return_type
    future = t.core_type("Future", result)
    declared = top.weighted([(6, future), (3, t.FutureOrType(result))])
    body = calls.enter(
        top, replace(header, return_type=declared, async_marker="async"), TOP, _BUDGET, may_call_values=True
    )

    def awaited(operation: Operation) -> Operation:
        signature = replace(operation.signature, return_type=result)
        return replace(
            operation,
            signature=signature,
            is_async=True,
            cost=operation.cost + 20,
            finish=lambda _, call: _await(call, result),
            future=declared,
        )

    add_entry(top, calls.fill(body, top.between(2, 5), some_locals(body)), body, awaited)


@expression("async", 8, lambda type_: type_ in (t.INT, t.STRING, t.DOUBLE, t.BOOL, t.NUM, t.OBJECT))
def await_value(site: Site, type_: t.DartType) -> n.Expression | None:
    if not site.is_async:
        return None
    site.spend(15)
    if site.chance(50):
        return _await(site.exact(type_), type_)
    return n.AwaitExpression(
        n.StaticInvocation("core::Future.value", n.Arguments((site.expression(type_),), (type_,)))
    )


@statement("async", 6)
def await_variable(site: Site) -> list[n.Statement] | None:
    """Whether `await` waits is decided at run time, from the variable's static type and the future's own."""
    if not site.is_async:
        return None
    site.spend(15)
    type_, name = typegen.primitive_type(site), site.builder.fresh("v")
    awaited = site.pick([type_, t.nullable(type_), t.OBJECT])
    declared = site.pick([t.FutureOrType(awaited), t.core_type("Future", awaited)])
    future = n.StaticInvocation("core::Future.value", n.Arguments((site.expression(type_),), (type_,)))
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


@statement("async", 10)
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


@statement("async", 6)
def return_future(site: Site) -> n.Statement | None:
    if site.function is None or site.function.async_marker != "async" or site.nesting == 0:
        return None
    result = calls.result_type(site.function)
    made = _unawaited_call(site, lambda type_: type_ == result)
    if made is None and result != t.VOID and site.catches:
        failure = n.StaticInvocation("core::Future.error", n.Arguments((atoms.integer(site),), (result,)))
        return n.IfStatement(site.condition(), n.Block((n.ReturnStatement(failure),)))
    return None if made is None else n.IfStatement(site.condition(), n.Block((n.ReturnStatement(made[0]),)))
