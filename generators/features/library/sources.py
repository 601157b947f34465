"""The library's many implementations of a list, and of an iterable, of given integers."""

from collections.abc import Sequence

from generators import atoms, typegen
from generators.features.library.writing import OF_INT, Maker, call, get, listed, new, pure_function, static
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

LIST, ITERABLE = typegen.list_of(t.INT), t.core_type("Iterable", t.INT)


def some_integers(site: Site, count: int | None = None) -> list[int]:
    """All different, so that a set or a map keeps their number."""
    pool = [*range(-1, 12), *sorted({atoms.integer(site).value for _ in range(3)}.difference(range(-1, 12)))]
    return site.builder.choices.shuffled(pool)[: site.between(0, 6) if count is None else count]


def growable_list(site: Site, values: Sequence[int]) -> n.Expression:
    makers: list[Maker] = [
        lambda: listed(t.INT, *values),
        lambda: static("List.of", listed(t.INT, *values), types=OF_INT),
        lambda: static("List.from", listed(t.NUM, *values), types=OF_INT),
        lambda: call(listed(t.NUM, *values), "cast", types=OF_INT),
    ]
    return site.pick(makers)()


def _typed_list(site: Site, values: Sequence[int], keeps_values: bool) -> n.Expression:
    fitting = [type_ for type_ in typegen.integer_lists(site) if "64" in type_.name or not keeps_values]
    if not fitting:
        return listed(t.INT, *values)
    name = site.pick(fitting).name.removeprefix("core::")
    if site.chance(60):
        return static(f"{name}.fromList", listed(t.INT, *values))
    return static(f"{name}.sublistView", static(f"{name}.fromList", listed(t.INT, 0, *values)), 1)


def writable_list(site: Site, values: Sequence[int], keeps_values: bool = False) -> n.Expression:
    """Unless it `keeps_values`, it may be a typed list that cuts them short."""
    makers: list[tuple[int, Maker]] = [
        (2, lambda: growable_list(site, values)),
        (1, lambda: static("List.of", listed(t.INT, *values), types=OF_INT, growable=False)),
        (3, lambda: _typed_list(site, values, keeps_values)),
    ]
    return site.weighted(makers)()


def any_list(site: Site, values: Sequence[int], keeps_values: bool = False) -> n.Expression:
    makers: list[tuple[int, Maker]] = [
        (6, lambda: writable_list(site, values, keeps_values)),
        (1, lambda: static("List.unmodifiable", listed(t.INT, *values), types=OF_INT)),
        (1, lambda: new(t.core_type("UnmodifiableListView", t.INT), "", listed(t.INT, *values))),
    ]
    return site.weighted(makers)()


def any_iterable(site: Site, values: Sequence[int], keeps_values: bool = False) -> n.Expression:
    def a_list(*items: int) -> n.Expression:
        return any_list(site, items, keeps_values)

    def a_map() -> n.Expression:
        entries = (n.MapLiteralEntry(n.IntLiteral(value), n.IntLiteral(value)) for value in values)
        return n.MapLiteral(t.INT, t.INT, tuple(entries))

    def generated() -> n.Expression:
        at = pure_function(
            site, t.FunctionType(t.INT, OF_INT), lambda i: call(listed(t.INT, *values), "[]", i)
        )
        return static("Iterable.generate", len(values), at, types=OF_INT)

    def unsized() -> n.Expression:
        always = pure_function(site, t.FunctionType(t.BOOL, OF_INT), lambda _: n.BoolLiteral(True))
        return call(a_list(*values), "where", always)

    are_distinct = len(set(values)) == len(values)
    makers: list[tuple[int, Maker]] = [
        (6, lambda: a_list(*values)),
        (2, unsized),
        (1, generated),
        (1, lambda: get(a_list(*reversed(values)), "reversed")),
        (1, lambda: call(a_list(0, *values, 0), "getRange", 1, len(values) + 1)),
        (1, lambda: get(call(a_list(*values), "asMap"), "values")),
        (1, lambda: static("ListQueue.of", a_list(*values), types=OF_INT)),
        (are_distinct, lambda: n.SetLiteral(t.INT, tuple(map(n.IntLiteral, values)))),
        (are_distinct, lambda: get(a_map(), site.pick(["keys", "values"]))),
    ]
    return site.weighted(makers)()
