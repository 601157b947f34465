"""Async functions, microtasks and streams that are under way at once. Each waits at a gate, and only one is let
through at a time, so their order is specified whatever the number of microtasks that an `await` takes."""

from generators import definitions, helpers, typegen
from generators.features.asynchrony.coroutines import stream
from generators.features.core.sequences import count_up, counter
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_

_BUDGET = 50


def _gate(name: str, type_: t.DartType) -> n.Statement:
    completer = n.StaticInvocation("core::Completer.", n.Arguments((), (type_,)))
    return n.VariableDeclaration(name, t.core_type("Completer", type_), completer, is_final=True)


def _passing(gate: str) -> n.Expression:
    return n.AwaitExpression(n.InstanceGet(n.VariableGet(gate), "future"))


def _opening(gate: str, value: n.Expression) -> n.Statement:
    return n.ExpressionStatement(invoke(n.VariableGet(gate), "complete", value))


def _callback(*statements: n.Statement, takes: tuple[n.VariableDeclaration, ...] = ()) -> n.Expression:
    return n.FunctionExpression(n.FunctionNode(n.Block(statements), t.VOID, takes))


def _waiter(site: Site, gate: str, type_: t.DartType) -> n.FunctionNode:
    header = n.FunctionNode(
        None, t.core_type("Future", typegen.printable_type(site, 1)), async_marker="async"
    )
    body = definitions.enter(site, header, "closure", _BUDGET)
    body.nesting += 1
    name = site.builder.fresh("v")
    passed = n.VariableDeclaration(name, type_, _passing(gate))
    body.declare(name, type_, is_assignable=True)
    return definitions.fill(
        body, site.between(1, 2), [print_(f"at {gate}"), passed, print_(n.VariableGet(name))]
    )


@statement("async", 24)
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
        starts += [
            _gate(gate, type_),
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


@statement("async", 14)
def microtasks(site: Site) -> n.Statement | None:
    """They run in the order in which they were scheduled, so one that another schedules comes last."""
    if not (site.is_async and site.can_nest and site.affords(_BUDGET)):
        return None
    site.spend(_BUDGET)
    gate = site.builder.fresh("v")

    def scheduled(*last: n.Statement) -> n.Statement:
        body = definitions.enter(site, n.FunctionNode(None), "closure", _BUDGET // 3)
        body.nesting += 1
        # Nothing awaits it, so an exception would end the program.
        work = helpers.guarded(site, *helpers.trying(body).statements(1))
        # A `return` in it must not keep the gate shut.
        task = _callback(
            print_(site.builder.fresh("task ")),
            n.TryFinally(n.Block((work,)), n.Block(last)) if last else work,
        )
        return n.ExpressionStatement(n.StaticInvocation("core::scheduleMicrotask", n.Arguments((task,))))

    tasks = scheduled(scheduled(_opening(gate, site.leaf(t.BOOL)))), scheduled()
    return n.Block((_gate(gate, t.BOOL), *tasks, print_("scheduled"), print_(_passing(gate))))


@statement("async", 26)
def subscription(site: Site) -> n.Statement | None:
    """Listens to a generator, pauses it at some event, and later resumes or cancels it."""
    if not (site.is_async and site.can_nest and site.affords(_BUDGET)) or (made := stream(site)) is None:
        return None
    site.spend(_BUDGET)
    (source, type_), events = made, counter(site)
    name, paused, done = (site.builder.fresh("v") for _ in range(3))
    event, error = (
        n.VariableDeclaration(site.builder.fresh("p"), part) for part in (*t.components(type_), t.OBJECT)
    )

    def asking(action: str) -> n.Expression:
        return invoke(n.VariableGet(name), action)

    def is_open(gate: str) -> n.Expression:
        return n.InstanceGet(n.VariableGet(gate), "isCompleted")

    is_time = n.LogicalExpression(
        n.Not(count_up(events.name, site.between(0, 2))), "&&", n.Not(is_open(paused))
    )
    pausing = n.Block((n.ExpressionStatement(asking("pause")), _opening(paused, n.BoolLiteral(True))))
    ending = n.IfStatement(n.Not(is_open(paused)), n.Block((_opening(paused, n.BoolLiteral(False)),)))
    handlers = (
        _callback(print_(n.VariableGet(event.name)), n.IfStatement(is_time, pausing), takes=(event,)),
        n.NamedExpression(
            "onError", _callback(print_(helpers.describe(site, n.VariableGet(error.name))), takes=(error,))
        ),
        n.NamedExpression("onDone", _callback(ending, _opening(done, n.BoolLiteral(True)))),
    )
    listening = n.VariableSet(name, n.InstanceInvocation(source, "listen", n.Arguments(handlers)))
    going_on = [print_("resume"), n.ExpressionStatement(asking("resume")), print_(_passing(done))]
    if site.chance(50):
        going_on = [
            print_("cancel"),
            n.ExpressionStatement(n.AwaitExpression(asking("cancel"))),
            print_("cancelled"),
        ]
    return n.Block(
        (
            events,
            _gate(paused, t.BOOL),
            _gate(done, t.BOOL),
            n.VariableDeclaration(
                name, t.core_type("StreamSubscription", event.type), is_final=True, is_late=True
            ),
            n.ExpressionStatement(listening),
            n.IfStatement(_passing(paused), n.Block(tuple(going_on))),
        )
    )
