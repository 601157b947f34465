"""Chains of lazy iterables. Each implementation has shortcuts of its own, which must all give the same."""

from generators import helpers
from generators.features.library.sources import ITERABLE, LIST, any_iterable, any_list, some_integers
from generators.features.library.writing import (
    LIBRARY,
    OF_INT,
    Maker,
    any_count,
    any_offset,
    call,
    get,
    lifted,
    listed,
    predicate,
    print_all,
    pure_function,
    span,
)
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_

_COST = 80


def _stage(site: Site, source: n.Expression, is_indexed: bool) -> n.Expression:
    """What `is_indexed` stays so. Anything else may skip one element at a time, which for a huge count does not end."""

    def mapped() -> n.Expression:
        successor = pure_function(site, t.FunctionType(t.INT, OF_INT), lambda x: call(x, "+", 1))
        return call(source, "map", successor, types=OF_INT)

    def expanded() -> n.Expression:
        copies = site.between(0, 2)
        repeated = pure_function(site, t.FunctionType(LIST, OF_INT), lambda x: listed(t.INT, *[x] * copies))
        return call(source, "expand", repeated, types=OF_INT)

    stages: list[tuple[int, Maker]] = [
        (4, lambda: call(source, "take", any_count(site))),
        (4, lambda: call(source, "skip", any_count(site) if is_indexed else site.between(0, 5))),
    ]
    unindexed: list[tuple[int, Maker]] = [
        (3, lambda: call(source, site.pick(["where", "takeWhile", "skipWhile"]), predicate(site))),
        (2, lambda: call(source, site.pick(["cast", "whereType"]), types=OF_INT)),
        (2, lambda: call(source, "followedBy", any_iterable(site, some_integers(site)))),
        (1, lambda: call(source, site.pick(["toList", "toSet"]))),
        (2, mapped),
        (1, expanded),
    ]
    return site.weighted(stages if is_indexed else stages + unindexed)()


def _sought(site: Site) -> n.Expression:
    """A double can equal an integer."""
    return lifted(float(site.between(0, 3)) if site.chance(20) else site.between(0, 3))


def _total_query(site: Site, source: n.Expression) -> n.Expression:
    def found() -> n.Expression:
        otherwise = pure_function(site, t.FunctionType(t.INT), lambda: lifted(-1))
        return call(source, site.pick(["firstWhere", "lastWhere"]), predicate(site), orElse=otherwise)

    queries: list[Maker] = [
        lambda: get(source, "length"),
        lambda: get(source, site.pick(["isEmpty", "isNotEmpty"])),
        lambda: call(source, "toList", growable=site.chance(50)),
        lambda: call(source, "toSet"),
        lambda: call(source, "join", site.pick(["", ","])),
        lambda: call(source, "contains", _sought(site)),
        lambda: call(source, site.pick(["any", "every"]), predicate(site)),
        found,
    ]
    return site.pick(queries)()


def _partial_query(site: Site, source: n.Expression) -> n.Expression:
    """One that throws if there are too few elements, or too many."""
    difference = t.FunctionType(t.INT, (t.INT, t.INT))
    queries: list[tuple[int, Maker]] = [
        (3, lambda: get(source, site.pick(["first", "last", "single"]))),
        (3, lambda: call(source, "elementAt", any_count(site))),
        (1, lambda: call(source, "singleWhere", predicate(site))),
        (1, lambda: call(source, "reduce", pure_function(site, difference, lambda a, b: call(a, "-", b)))),
    ]
    return site.weighted(queries)()


@statement(LIBRARY, 8)
def chain_of_iterables(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    is_indexed = site.chance(30)
    source = (any_list if is_indexed else any_iterable)(site, some_integers(site))
    for _ in range(site.between(0, 3)):
        source = _stage(site, source, is_indexed)
    chain = n.VariableDeclaration(site.builder.fresh("v"), ITERABLE, source, is_final=True)
    totals = print_all(*(_total_query(site, n.VariableGet(chain.name)) for _ in range(2)))
    partial = helpers.guarded(site, print_(_partial_query(site, n.VariableGet(chain.name))))
    return n.Block((chain, totals, partial))


@statement(LIBRARY, 3)
def search_list(site: Site) -> n.Statement | None:
    if not site.affords(_COST // 2):
        return None
    site.spend(_COST // 2)
    values = some_integers(site)
    items = n.VariableDeclaration(site.builder.fresh("v"), LIST, any_list(site, values), is_final=True)
    read = n.VariableGet(items.name)
    queries: list[Maker] = [
        lambda: call(read, site.pick(["indexOf", "lastIndexOf"]), site.between(0, 3), any_offset(site)),
        lambda: call(read, site.pick(["indexWhere", "lastIndexWhere"]), predicate(site), any_offset(site)),
        lambda: call(read, "sublist", *span(site, len(values))),
        lambda: call(read, "+", any_list(site, some_integers(site))),
        lambda: call(
            call(read, "asMap"), site.pick(["[]", "containsKey", "containsValue"]), any_offset(site)
        ),
    ]
    return n.Block((items, print_all(*(site.pick(queries)() for _ in range(3)))))
