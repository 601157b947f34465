"""Splay trees, and linked lists with entries of the program's own class."""

from generators import definitions
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.features.library.containers import one_of, script
from generators.features.library.sources import any_iterable, some_integers
from generators.features.library.writing import (
    LIBRARY,
    OF_INT,
    Maker,
    call,
    get,
    listed,
    new,
    predicate,
    print_all,
    pure_function,
    static,
)
from generators.features.object_model.objects import to_string
from generators.registry import declaration, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_


def _order(site: Site) -> list[n.Expression]:
    """None, the reverse of the natural one, or one in which neighbours are equal."""
    orders = [
        lambda a, b: call(b, "compareTo", a),
        lambda a, b: call(call(a, "~/", 2), "compareTo", call(b, "~/", 2)),
    ]
    return (
        [pure_function(site, t.FunctionType(t.INT, (t.INT, t.INT)), site.pick(orders))]
        if site.chance(50)
        else []
    )


def _key(site: Site) -> int:
    return site.between(-1, 9)


@statement(LIBRARY, 2)
def change_sorted_set(site: Site) -> n.Statement | None:
    def keys() -> n.Expression:
        return listed(t.INT, *(_key(site) for _ in range(site.between(0, 4))))

    def step(members: n.Expression) -> n.Statement:
        effects: list[Maker] = [
            lambda: call(members, site.pick(["addAll", "addAll", "removeAll"]), keys()),
            lambda: call(members, site.pick(["removeWhere", "retainWhere"]), predicate(site)),
        ]
        queries: list[Maker] = [
            lambda: call(members, site.pick(["add", "remove", "contains", "lookup"]), _key(site)),
            lambda: call(members, site.pick(["toSet", "toList"])),
        ]
        return one_of(site, effects, queries)

    start = static(
        "SplayTreeSet.of",
        any_iterable(site, some_integers(site, site.between(0, 5))),
        *_order(site),
        types=OF_INT,
    )
    return script(site, t.core_type("SplayTreeSet", t.INT), start, step)


@statement(LIBRARY, 2)
def change_sorted_map(site: Site) -> n.Statement | None:
    def step(table: n.Expression) -> n.Statement:
        effects: list[Maker] = [lambda: call(table, "[]=", _key(site), _key(site))]
        queries: list[Maker] = [
            lambda: call(table, site.pick(["[]", "remove", "containsKey", "containsValue"]), _key(site)),
            lambda: call(table, site.pick(["firstKeyAfter", "lastKeyBefore"]), _key(site)),
            lambda: call(table, site.pick(["firstKey", "lastKey"])),
        ]
        return one_of(site, effects, queries)

    keys = some_integers(site, site.between(0, 5))
    pairs = listed(t.INT, *keys), listed(t.INT, *range(len(keys)))
    start = static("SplayTreeMap.fromIterables", *pairs, *_order(site), types=(t.INT, t.INT))
    return script(site, t.core_type("SplayTreeMap", t.INT, t.INT), start, step)


@declaration(LIBRARY, 2)
def linked_list(top: Site) -> None:
    """It follows which entries are in the list, since only those have neighbours."""
    builder, entry = top.builder, t.InterfaceType(top.builder.fresh("C"))
    value = n.VariableDeclaration(builder.fresh("a"), t.INT)
    constructor = n.Constructor(
        "",
        n.FunctionNode(n.Block(), t.VOID, (value,)),
        (n.FieldInitializer(value.name, n.VariableGet(value.name)),),
    )
    field, parent = n.Field(value.name, t.INT, is_final=True), t.core_type("LinkedListEntry", entry)
    builder.add_class(
        n.Class(
            entry.name,
            parent,
            fields=(field,),
            constructors=(constructor,),
            procedures=(to_string(entry.name, field.name),),
        )
    )
    type_, whole, names = (
        t.core_type("LinkedList", entry),
        builder.fresh("v"),
        [builder.fresh("v") for _ in range(4)],
    )
    steps: list[n.Statement] = [n.VariableDeclaration(whole, type_, new(type_, ""), is_final=True)]
    steps += [
        n.VariableDeclaration(name, entry, new(entry, "", number), is_final=True)
        for number, name in enumerate(names)
    ]
    linked: list[str] = []
    for name in (top.pick(names) for _ in range(top.between(4, 8))):
        if name in linked:
            steps.append(print_all(*(get(n.VariableGet(name), side) for side in ("previous", "next"))))
            change = (
                call(n.VariableGet(name), "unlink")
                if top.chance(50)
                else call(n.VariableGet(whole), "remove", n.VariableGet(name))
            )
            linked.remove(name)
        else:
            is_beside = linked and top.chance(50)
            receiver, methods = (
                (top.pick(linked), ["insertAfter", "insertBefore"])
                if is_beside
                else (whole, ["add", "addFirst"])
            )
            change = call(n.VariableGet(receiver), top.pick(methods), n.VariableGet(name))
            linked.append(name)
        steps.append(n.ExpressionStatement(change))
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0)
    body.spend(100)
    add_entry(top, n.FunctionNode(n.Block((*steps, print_(call(n.VariableGet(whole), "toList"))))), body)
