"""A run of changes to one list, queue, set or map, each within its documented preconditions."""

from collections.abc import Callable, Sequence

from generators import atoms
from generators.features.library.sources import (
    LIST,
    any_iterable,
    any_list,
    growable_list,
    some_integers,
    writable_list,
)
from generators.features.library.writing import (
    LIBRARY,
    OF_INT,
    Maker,
    Operand,
    call,
    far_away,
    get,
    listed,
    new,
    predicate,
    pure_function,
    span,
    static,
)
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_

_COST = 80


def script(
    site: Site, type_: t.DartType, start: n.Expression, step: Callable[[n.Expression], n.Statement]
) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    subject = n.VariableDeclaration(site.builder.fresh("v"), type_, start, is_final=True)
    steps = [step(n.VariableGet(subject.name)) for _ in range(site.between(2, 5))]
    return n.Block((subject, *steps, print_(n.VariableGet(subject.name))))


def one_of(site: Site, effects: Sequence[Maker], queries: Sequence[Maker]) -> n.Statement:
    if site.chance(50):
        return n.ExpressionStatement(site.pick(effects)())
    return print_(site.pick(queries)())


class _ListChanges:
    """It follows the list's length, so that each index is valid."""

    def __init__(self, site: Site, length: int, is_growable: bool) -> None:
        self.site, self.length, self.is_growable = site, length, is_growable

    def _elements(self, count: int) -> n.Expression:
        return any_iterable(self.site, [atoms.integer(self.site).value for _ in range(count)])

    def _in_place(self, items: n.Expression) -> n.Expression:
        site, (start, end) = self.site, span(self.site, self.length)
        count, skipped = end - start, site.between(0, 2)
        changes: list[Maker] = [
            lambda: call(
                items, "setRange", start, end, self._elements(count + skipped + site.between(0, 1)), skipped
            ),
            lambda: call(items, "setRange", start, end, items, site.between(0, self.length - count)),
            lambda: call(items, "setAll", start, self._elements(count)),
            lambda: call(items, "fillRange", start, end, atoms.integer(site)),
            lambda: static("List.copyRange", items, start, listed(t.INT, *range(count + 1)), 1, types=OF_INT),
            lambda: call(items, "sort"),
        ]
        return site.pick(changes)()

    def _resized(self, items: n.Expression) -> n.Expression:
        site, (start, end), added = self.site, span(self.site, self.length), self.site.between(0, 4)
        changes: list[tuple[int, Maker]] = [
            (added, lambda: call(items, "addAll", self._elements(added))),
            (added, lambda: call(items, "insertAll", start, self._elements(added))),
            (added - (end - start), lambda: call(items, "replaceRange", start, end, self._elements(added))),
            (start - end, lambda: call(items, "removeRange", start, end)),
            (1, lambda: call(items, "insert", start, atoms.integer(site))),
            (start - self.length, lambda: n.InstanceSet(items, "length", n.IntLiteral(start))),
        ]
        growth, change = site.pick(changes)
        self.length += growth
        return change()

    def step(self, items: n.Expression) -> n.Statement:
        is_resized = self.is_growable and self.site.chance(70)
        return n.ExpressionStatement(self._resized(items) if is_resized else self._in_place(items))


@statement(LIBRARY, 5)
def change_list(site: Site) -> n.Statement | None:
    values, is_growable = some_integers(site), site.chance(50)
    start = growable_list(site, values) if is_growable else writable_list(site, values)
    return script(site, LIST, start, _ListChanges(site, len(values), is_growable).step)


@statement(LIBRARY, 1)
def overstep_list(site: Site) -> n.Statement | None:
    """A range that lies far outside the list is an error, though the documentation seldom says which."""
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    count, far = site.between(1, 4), far_away(site)
    items, others = (make(site, some_integers(site, count)) for make in (writable_list, any_list))
    oversteps: list[Maker] = [
        lambda: call(items, "setRange", 0, count, others, far),
        lambda: call(items, "setRange", far - count, far, others),
        lambda: call(items, "setAll", far, others),
        lambda: call(items, "fillRange", far - count, far, 0),
        lambda: call(items, site.pick(["sublist", "getRange"]), site.pick([0, far - count]), far),
        lambda: call(items, site.pick(["[]", "elementAt"]), far),
        lambda: call(items, "[]=", far, 0),
        lambda: static("List.copyRange", items, far, others, types=OF_INT),
    ]
    attempt = n.Block((n.ExpressionStatement(site.pick(oversteps)()), print_("accepted")))
    return n.TryCatch(attempt, (n.Catch(n.Block((print_("refused"),)), t.core_type("Error")),))


def _beside_an_entry(site: Site, queue: n.Expression) -> n.Expression:
    entry_type = t.nullable(t.core_type("DoubleLinkedQueueEntry", t.INT))
    entry = n.VariableDeclaration(
        site.builder.fresh("r"), entry_type, call(queue, site.pick(["firstEntry", "lastEntry"]))
    )
    name = site.pick(["append", "prepend", "remove"])
    return s.NullAwareAccess(
        entry, call(n.VariableGet(entry.name), name, *[site.between(0, 3)] * (name != "remove"))
    )


@statement(LIBRARY, 3)
def change_queue(site: Site) -> n.Statement | None:
    name = site.pick(["ListQueue", "DoubleLinkedQueue"])
    type_ = t.core_type(name, t.INT)

    def step(queue: n.Expression) -> n.Statement:
        if site.chance(25):
            removal = print_(call(queue, site.pick(["removeFirst", "removeLast"])))
            return n.IfStatement(get(queue, "isNotEmpty"), n.Block((removal,)))
        effects: list[Maker] = [
            lambda: call(queue, site.pick(["addFirst", "addLast"]), site.between(0, 3)),
            lambda: call(queue, "addAll", any_iterable(site, some_integers(site, site.between(0, 9)))),
            lambda: call(queue, site.pick(["removeWhere", "retainWhere"]), predicate(site)),
        ]
        queries: list[Maker] = [
            lambda: call(queue, "remove", site.between(0, 3)),
            lambda: call(queue, "toList"),
        ]
        if name == "DoubleLinkedQueue":
            effects += [lambda: _beside_an_entry(site, queue)] * 2
        return one_of(site, effects, queries)

    if site.chance(50):
        return script(site, type_, new(type_, "", *[site.between(0, 9)] * (name == "ListQueue")), step)
    elements = any_iterable(site, some_integers(site, site.between(0, 9)))
    return script(site, type_, static(f"{name}.{site.pick(['of', 'from'])}", elements, types=OF_INT), step)


def _key(site: Site) -> Operand:
    """An integer and the double that equals it are one key."""
    value = atoms.integer(site).value
    return float(value) if site.chance(25) and float(value) == value else value


@statement(LIBRARY, 2)
def change_set(site: Site) -> n.Statement | None:
    def keys() -> n.Expression:
        return listed(t.NUM, *(_key(site) for _ in range(site.between(0, 9))))

    def step(members: n.Expression) -> n.Statement:
        effects: list[Maker] = [
            lambda: call(members, site.pick(["addAll", "addAll", "removeAll"]), keys()),
            lambda: call(members, site.pick(["removeWhere", "retainWhere"]), predicate(site, t.NUM)),
        ]
        queries: list[Maker] = [
            lambda: call(members, site.pick(["add", "remove", "contains", "lookup"]), _key(site)),
            lambda: call(members, "containsAll", keys()),
            lambda: get(
                call(members, site.pick(["union", "intersection", "difference"]), call(keys(), "toSet")),
                "length",
            ),
        ]
        return one_of(site, effects, queries)

    return script(site, t.core_type("Set", t.NUM), call(keys(), "toSet"), step)


@statement(LIBRARY, 2)
def change_map(site: Site) -> n.Statement | None:
    def some_map() -> n.Expression:
        keys = some_integers(site, site.between(0, 9))
        pairs = (listed(t.NUM, *keys), listed(t.INT, *range(len(keys))))
        return static("LinkedHashMap.fromIterables", *pairs, types=(t.NUM, t.INT))

    def function(result: t.DartType, parameters: tuple[t.DartType, ...], operator: str) -> n.Expression:
        """Of the value, which comes last."""
        return pure_function(site, t.FunctionType(result, parameters), lambda *p: call(p[-1], operator, 2))

    def seven() -> n.Expression:
        return pure_function(site, t.FunctionType(t.INT), lambda: n.IntLiteral(7))

    def step(table: n.Expression) -> n.Statement:
        effects: list[Maker] = [
            lambda: call(table, "addAll", some_map()),
            lambda: call(table, "addEntries", get(some_map(), "entries")),
            lambda: call(table, "removeWhere", function(t.BOOL, (t.NUM, t.INT), site.pick(["<", ">"]))),
            lambda: call(table, "updateAll", function(t.INT, (t.NUM, t.INT), "*")),
        ]
        queries: list[Maker] = [
            lambda: call(table, site.pick(["[]", "remove", "containsKey", "containsValue"]), _key(site)),
            lambda: call(table, "putIfAbsent", _key(site), seven()),
            lambda: call(table, "update", _key(site), function(t.INT, (t.INT,), "+"), ifAbsent=seven()),
        ]
        return one_of(site, effects, queries)

    return script(site, t.core_type("Map", t.NUM, t.INT), some_map(), step)
