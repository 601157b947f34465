"""Iterating: `for-in`, lazy iterables, generators' results and streams."""

from generators import atoms, calls, definitions, helpers, literals, typegen
from generators.registry import expression, statement
from generators.site import MAX_TURNS, VALUE_CALL_COST, Jump, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import assignment_to, invoke, print_
from machine.kernel.syntax.walk import copy_of

TURNS = 3


def count_up(name: str, limit: int) -> n.Expression:
    """`(n = n + 1) <= limit`: true that many times."""
    return invoke(
        n.VariableSet(name, invoke(n.VariableGet(name), "+", n.IntLiteral(1))), "<=", n.IntLiteral(limit)
    )


def counter(site: Site) -> n.VariableDeclaration:
    """A variable that no other code assigns."""
    return n.VariableDeclaration(site.builder.fresh("n"), t.INT, n.IntLiteral(0))


def short_iterable(site: Site, element: t.DartType) -> n.Expression:
    """At most a few elements, in a collection that no other code can change."""
    iterable = t.core_type("Iterable", element)
    if site.chance(60) and (generated := calls.giving(site, calls.visible(site), iterable)):
        return invoke(generated, "take", n.IntLiteral(TURNS))
    if site.chance(50):
        return literals.literal(site, typegen.list_of(element))
    if (
        site.has("closures")
        and typegen.is_printable(element)
        and site.affords(TURNS * VALUE_CALL_COST)
        and site.depth < 2
        and site.chance(50)
    ):
        return _lazy(site, element)
    return invoke(invoke(site.exact(typegen.list_of(element)), "take", n.IntLiteral(TURNS)), "toList")


def _lazy(site: Site, element: t.DartType) -> n.Expression:
    site.spend(TURNS * VALUE_CALL_COST)
    site.depth += 1
    if site.chance(50):
        source = typegen.printable_type(site, 1)
        convert = definitions.function_literal(site, t.FunctionType(element, (source,)))
        made = n.InstanceInvocation(
            literals.literal(site, typegen.list_of(source)), "map", n.Arguments((convert,), (element,))
        )
    else:
        test = definitions.function_literal(site, t.FunctionType(t.BOOL, (element,)))
        made = invoke(short_iterable(site, element), site.pick(["where", "takeWhile", "skipWhile"]), test)
    site.depth -= 1
    return made


def for_in(site: Site, source: n.Expression, element: t.DartType, is_async: bool = False) -> n.Statement:
    """A loop over a source of any length, which leaves it after a few turns."""
    body, turns = site.inner("loop", TURNS), counter(site)
    leave, skip = Jump(site.builder.fresh("L"), is_used=True), Jump(site.builder.fresh("L"))
    variable = n.VariableDeclaration(site.builder.fresh("x"), element, is_final=site.chance(50))
    body.declare(variable.name, element, not variable.is_final)
    body.jumps += (leave, skip)
    stop = n.IfStatement(
        n.Not(count_up(turns.name, site.between(1, TURNS))), n.Block((n.BreakStatement(leave.label),))
    )
    start = [stop, *body.report(body.variables[-1:])]
    block = body.block(2, start) if site.can_nest and site.can_loop(TURNS) else n.Block(tuple(start))
    return n.Block((turns, leave.around(n.ForInStatement(variable, source, skip.around(block), is_async))))


def consume(site: Site, source: n.Expression, type_: t.DartType) -> n.Statement:
    """Runs an iterable or a stream, to its end or not."""
    assert isinstance(type_, t.InterfaceType)
    element, is_stream = type_.arguments[0], typegen.is_core(type_, "Stream")
    if not typegen.is_printable(element) or (site.function is not None and site.chance(40)):
        return for_in(site, source, element, is_stream)
    everything = invoke(source, "toList")
    return print_(n.AwaitExpression(everything) if is_stream else everything)


@statement("loops", 5)
def for_in_loop(site: Site) -> n.Statement | None:
    if not (site.can_nest and site.can_loop(TURNS)):
        return None
    lists = [variable for variable in site.variables if typegen.is_core(variable.type, "List")]
    if lists and site.chance(60):
        # The body may change this list, which makes the loop throw.
        chosen = site.pick(lists)
        return for_in(site, chosen.read(), t.components(chosen.type)[0])
    element = site.type()
    return for_in(site, short_iterable(site, element), element)


@expression("collections", 6, lambda type_: typegen.is_core(type_, "List"))
def collected(site: Site, type_: t.InterfaceType) -> n.Expression:
    return invoke(short_iterable(site, type_.arguments[0]), "toList")


@expression("collections", 2, typegen.is_printable)
def folded(site: Site, type_: t.DartType) -> n.Expression | None:
    if not (site.has("closures") and site.affords(TURNS * VALUE_CALL_COST)):
        return None
    site.spend(TURNS * VALUE_CALL_COST)
    element = typegen.printable_type(site, 1)
    source, start = short_iterable(site, element), site.expression(type_)
    combine = definitions.function_literal(site, t.FunctionType(type_, (type_, element)))
    return n.InstanceInvocation(source, "fold", n.Arguments((start, combine), (type_,)))


@statement("collections", 4)
@helpers.often_guarded
def indexed_loop(site: Site) -> n.Statement | None:
    """Long enough to be optimised while it runs, with indices that the optimiser can bound, and that may leave the list."""
    length = site.between(6, MAX_TURNS)
    if not (site.has("loops") and site.turns == 1 and site.affords(4 * length)):
        return None
    site.spend(4 * length)
    items, counter_name, total = (site.builder.fresh(prefix) for prefix in "viv")
    i, size = n.VariableGet(counter_name), n.InstanceGet(n.VariableGet(items), "length")

    def element() -> n.InstanceInvocation:
        safe = [
            i,
            i,
            invoke(invoke(size, "-", n.IntLiteral(1)), "-", i),
            invoke(i, ">>", n.IntLiteral(1)),
            invoke(i, "%", n.IntLiteral(3)),
        ]
        risky = invoke(i, site.pick(["+", "-", "*", "^"]), n.IntLiteral(site.pick([1, 2, 2**31 - 1])))
        return invoke(
            n.VariableGet(items),
            "[]",
            copy_of(risky if site.catches and site.chance(25) else site.pick(safe)),
        )

    summed = invoke(n.VariableGet(total), site.pick(["+", "^", "-", "*"]), element())
    steps = [n.ExpressionStatement(n.VariableSet(total, summed)), print_(n.VariableGet(total))]
    if site.chance(60):
        steps.insert(
            site.between(0, 1), n.ExpressionStatement(assignment_to(element(), n.VariableGet(total)))
        )
    if site.catches and site.chance(25):
        shorten = n.ExpressionStatement(invoke(n.VariableGet(items), "removeLast"))
        steps.insert(0, n.IfStatement(invoke(i, ">", n.IntLiteral(5)), n.Block((shorten,))))
    is_upward = site.chance(65)
    start = n.IntLiteral(0) if is_upward else invoke(size, "-", n.IntLiteral(1))
    goes_on = invoke(i, "<", size) if is_upward else invoke(i, ">=", n.IntLiteral(0))
    step = n.VariableSet(
        counter_name, invoke(i, "+" if is_upward else "-", n.IntLiteral(site.pick([1, 1, 2])))
    )
    values = n.ListLiteral(t.INT, tuple(atoms.integer(site) for _ in range(length)))
    loop = n.ForStatement(
        (n.VariableDeclaration(counter_name, t.INT, start),), goes_on, (step,), n.Block(tuple(steps))
    )
    return n.Block(
        (
            n.VariableDeclaration(items, typegen.list_of(t.INT), values, is_final=True),
            n.VariableDeclaration(total, t.INT, site.leaf(t.INT)),
            copy_of(loop),
        )
    )
