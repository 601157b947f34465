"""Async functions that are under way at once. Each waits at a gate, and only one is let through at a time,
so their order is specified whatever the number of microtasks that an `await` takes."""

from generators import calls, helpers, typegen
from generators.registry import statement
from generators.site import Site
from machine.kernel import nodes as n
from machine.kernel import types as t
from machine.kernel.building import invoke, print_

_BUDGET = 50


def _waiter(site: Site, gate: str, type_: t.DartType) -> n.FunctionNode:
    header = n.FunctionNode(
        None, t.core_type("Future", typegen.printable_type(site, 1)), async_marker="async"
    )
    body = calls.enter(site, header, "closure", _BUDGET)
    body.nesting += 1
    name = site.builder.fresh("v")
    passed = n.VariableDeclaration(
        name, type_, n.AwaitExpression(n.InstanceGet(n.VariableGet(gate), "future"))
    )
    body.declare(name, type_, is_assignable=True)
    return calls.fill(body, site.between(1, 2), [print_(f"at {gate}"), passed, print_(n.VariableGet(name))])


@statement("async", 9)
def interleaved(site: Site) -> n.Statement | None:
    if not (site.is_async and site.can_nest and site.affords(_BUDGET)):
        return None
    site.spend(2 * _BUDGET)
    starts: list[n.Statement] = []
    ends: list[n.Statement] = []
    for _ in range(2):
        gate, waiter, future = site.builder.fresh("v"), site.builder.fresh("g"), site.builder.fresh("v")
        type_ = typegen.primitive_type(site)
        function = _waiter(site, gate, type_)
        completer = n.StaticInvocation("core::Completer.", n.Arguments((), (type_,)))
        starts += [
            n.VariableDeclaration(gate, t.core_type("Completer", type_), completer, is_final=True),
            n.FunctionDeclaration(waiter, function),
            n.VariableDeclaration(
                future, function.return_type, n.FunctionInvocation(n.VariableGet(waiter)), is_final=True
            ),
        ]
        fails = site.has("exceptions") and site.chance(20)
        opening = invoke(n.VariableGet(gate), "completeError" if fails else "complete", site.leaf(type_))
        end = (
            n.ExpressionStatement(opening),
            print_(f"opened {gate}"),
            print_(n.AwaitExpression(n.VariableGet(future))),
        )
        ends.append(helpers.guarded(site, *end) if site.has("exceptions") else n.Block(end))
    first, second = site.builder.choices.shuffled(ends)
    between = site.inner()
    between.nesting += 1
    return n.Block((*starts, first, *between.statements(1), second))
