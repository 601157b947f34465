"""Loops, labels and `switch`."""

from collections.abc import Callable

from generators import atoms, typegen
from generators.features.core.sequences import TURNS, count_up, counter
from generators.registry import WEB, statement
from generators.site import Jump, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke


def _loop_body(site: Site, turns: int) -> tuple[Site, Jump, Jump]:
    body, leave, skip = (
        site.inner("loop", turns),
        Jump(site.builder.fresh("L")),
        Jump(site.builder.fresh("L")),
    )
    body.jumps += (leave, skip)
    return body, leave, skip


def for_header(
    body: Site, turns: int
) -> tuple[tuple[n.VariableDeclaration, ...], n.Expression, tuple[n.Expression, ...]]:
    """Counts up or down, at times across a boundary of the integers, and declares the counter in `body`."""
    name, step = body.builder.fresh("i"), body.pick([1, 1, 1, 2, -1])
    start = (
        body.pick([2**30 - 2, 2**31 - 2, -(2**30) + 1, 2 ** (52 if body.has(WEB) else 62) - 1])
        if body.chance(15)
        else body.between(0, 1)
    )
    variables = [n.VariableDeclaration(name, t.INT, n.IntLiteral(start))]
    body.declare(name, t.INT)
    updates: list[n.Expression] = [n.VariableSet(name, invoke(n.VariableGet(name), "+", n.IntLiteral(step)))]
    if body.chance(20):
        variables.append(n.VariableDeclaration(body.builder.fresh("v"), t.INT, body.expression(t.INT)))
        body.declare(variables[-1].name, t.INT, is_assignable=True)
    if body.chance(25):
        updates.insert(body.between(0, 1), body.exact(t.INT))
    condition = invoke(n.VariableGet(name), "<" if step > 0 else ">", n.IntLiteral(start + step * turns))
    return tuple(variables), condition, tuple(updates)


@statement("loops", 8)
def for_loop(site: Site) -> n.Statement | None:
    if not (site.can_nest and site.can_loop(turns := site.between(2, TURNS))):
        return None
    body, leave, skip = _loop_body(site, turns)
    variables, condition, updates = for_header(body, turns)
    return leave.around(n.ForStatement(variables, condition, updates, skip.around(body.block())))


@statement("loops", 5)
def while_loop(site: Site) -> list[n.Statement] | None:
    if not (site.can_nest and site.can_loop(TURNS)):
        return None
    (body, leave, skip), turns = _loop_body(site, TURNS), counter(site)
    site.declare(turns.name, t.INT)
    body.declare(turns.name, t.INT)
    condition = count_up(turns.name, 2)
    if site.chance(30):
        condition = n.LogicalExpression(condition, "&&", body.condition())
    block = skip.around(body.block())
    return [
        turns,
        leave.around(
            n.DoStatement(block, condition) if site.chance(50) else n.WhileStatement(condition, block)
        ),
    ]


@statement("loops", 2)
def labelled_block(site: Site) -> n.Statement | None:
    if not site.can_nest:
        return None
    inner, leave = site.inner(), Jump(site.builder.fresh("L"))
    inner.jumps += (leave,)
    return leave.around(inner.block())


def offering_continue(site: Site, turns: n.VariableDeclaration, labels: list[str], used: set[str]) -> None:
    """Lets code within a switch continue to any of its cases, a limited number of times."""

    def continue_to_case(at: Site) -> n.Statement:
        used.add(label := at.pick(labels))
        return n.IfStatement(count_up(turns.name, 2), n.Block((n.ContinueSwitchStatement(label),)))

    site.extras += (continue_to_case,)


def through_values(
    site: Site, type_: t.DartType, make: Callable[[Site, n.Expression], n.Statement]
) -> n.Statement:
    """Runs what `make` gives on several values if it can, so that more of its cases are taken."""
    if not (site.can_loop(TURNS) and site.chance(75)):
        return make(site.inner(), site.exact(type_))
    body, name = site.inner("loop", TURNS), site.builder.fresh("x")
    values = [atoms.small_atom(site, type_) or site.expression(type_) for _ in range(TURNS)]
    body.declare(name, type_)
    variable = n.VariableDeclaration(name, type_, is_final=True)
    return n.ForInStatement(
        variable, n.ListLiteral(type_, tuple(values)), n.Block((make(body, n.VariableGet(name)),))
    )


@statement("switch", 7)
def switch(site: Site) -> n.Statement | None:
    if not site.can_nest:
        return None
    enums = [type_ for type_ in site.builder.types if typegen.is_enum(site, type_)]
    type_ = site.pick([t.INT, t.INT, t.STRING, *enums])

    def make(at: Site, value: n.Expression) -> n.Statement:
        inner, leave, turns = at.inner("switch", 2), Jump(at.builder.fresh("L")), counter(at)
        constants = list(
            dict.fromkeys(filter(None, (atoms.small_atom(at, type_) for _ in range(at.between(1, 4)))))
        )
        if type_ == t.INT and at.chance(25):
            # Enough cases for a jump table or a binary search.
            constants = list(dict.fromkeys([*constants, *(atoms.integer(at) for _ in range(12))]))
        count = at.between(1, min(3, len(constants)))
        groups = [tuple(constants[index::count]) for index in range(count)]
        groups += [()] * (type_ in enums or at.chance(60))
        labels, used = [at.builder.fresh("C") for _ in groups], set[str]()
        inner.jumps += (leave,)
        offering_continue(inner, turns, labels, used)
        bodies = [inner.block(2) for _ in groups]
        cases = tuple(
            n.SwitchCase(group, body, not group, label if label in used else None)
            for group, body, label in zip(groups, bodies, labels, strict=True)
        )
        made = leave.around(n.SwitchStatement(value, cases))
        return n.Block((turns, made)) if used else made

    return through_values(site, type_, make)
