"""Objects, lists and closures that alias, and that nothing prints until the end.

A call of `print` makes the optimiser forget all that it knows of the heap. Without one it forwards loads, drops
stores and does not allocate, and must make up for that wherever the code throws or is deoptimised.
"""

from collections.abc import Callable
from dataclasses import replace

from generators import typegen
from generators.features.analysis.edges import Edges
from generators.features.core.uses import local
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import assignment_to, invoke, print_

HEAP = "heap"
_COST = 90
_LENGTH = 2

Maker = Callable[[], n.Expression]


def _node_class(site: Site, held: t.DartType) -> n.Class:
    """Its first field holds a value, and its second refers to another of its kind."""
    builder, is_generic = site.builder, site.has("generics") and site.chance(30)
    parameters = (t.TypeParameter(builder.fresh("T")),) * is_generic
    header = n.Class(builder.fresh("C"), type_parameters=parameters)
    stored = t.TypeParameterType(parameters[0].name) if is_generic else held
    value = n.Field(builder.fresh("a"), stored, is_covariant=is_generic)
    link = n.Field(builder.fresh("a"), t.nullable(header.this_type), is_covariant=is_generic)
    formals = tuple(n.VariableDeclaration(field.name, field.type) for field in (value, link))
    steps = tuple(n.FieldInitializer(field.name, n.VariableGet(field.name)) for field in (value, link))
    constructor = n.Constructor("", n.FunctionNode(n.Block(), t.VOID, formals), steps)
    builder.add_class(made := replace(header, fields=(value, link), constructors=(constructor,)))
    return made


class _Heap:
    """Variables for values of the type `held`, for nodes that hold them, and for lists of each."""

    def __init__(self, site: Site) -> None:
        self.site, self.outer = site, site.inner()
        self.held = site.weighted(
            [(6, t.INT), (3 * site.has("doubles"), t.DOUBLE), (site.has("doubles"), t.NUM)]
        )
        declaration = _node_class(site, self.held)
        self.type = t.InterfaceType(declaration.name, (self.held,) * len(declaration.type_parameters))
        self.field, self.link = (field.name for field in declaration.fields)
        self.declarations: list[n.Statement] = []
        self.values = [self._declare(self.held, self.outer.leaf(self.held)) for _ in range(2)]
        self.nodes = [
            self._declare(self.type, self._allocation(self.outer.leaf(self.held))) for _ in range(2)
        ]
        self.value_list = self._declare(typegen.list_of(self.held), self._new_value_list())
        self.node_list = self._declare(typegen.list_of(self.type), self._new_node_list())
        self.closures: list[str] = []
        if site.has("closures") and site.chance(50):
            function = n.FunctionNode(n.Block((self.step(), self.step())))
            self.closures.append(self._declare(function.type, n.FunctionExpression(function)))

    def _declare(self, type_: t.DartType, initializer: n.Expression) -> str:
        # In a scope of its own, since no other production knows how to make a node.
        self.declarations.append(declared := local(self.site.inner(), type_, initializer))
        return declared.name

    def _variable(self, names: list[str]) -> n.Expression:
        return n.VariableGet(self.site.pick(names))

    def _allocation(self, value: n.Expression, link: n.Expression | None = None) -> n.Expression:
        return n.ConstructorInvocation(self.type, "", n.Arguments((value, link or n.NullLiteral())))

    def _new_value_list(self) -> n.Expression:
        site, elements = self.site, tuple(self._variable(self.values) for _ in range(_LENGTH))
        typed = {t.INT: typegen.integer_lists(site), t.DOUBLE: typegen.FLOAT_LISTS}.get(self.held)
        if typed and site.chance(35):
            return n.StaticInvocation(f"{site.pick(typed).name}.", n.Arguments((n.IntLiteral(_LENGTH),)))
        if site.chance(40):
            return n.StaticInvocation(
                "core::List.filled", n.Arguments((n.IntLiteral(_LENGTH), elements[0]), (self.held,))
            )
        return n.ListLiteral(self.held, elements)

    def _new_node_list(self) -> n.Expression:
        return n.ListLiteral(self.type, tuple(self._variable(self.nodes) for _ in range(_LENGTH)))

    def _element(self, items: str) -> n.Expression:
        if self.site.chance(65):
            return invoke(n.VariableGet(items), "[]", n.IntLiteral(self.site.between(0, _LENGTH - 1)))
        return invoke(n.VariableGet(items), "[]", invoke(self.outer.leaf(t.INT), "&", n.IntLiteral(1)))

    def _either(self, make: Maker, type_: t.DartType) -> n.Expression:
        if self.site.has("records") and self.site.chance(35):
            return n.InstanceGet(n.RecordLiteral(n.Arguments((make(), make()))), self.site.pick(["$1", "$2"]))
        return n.ConditionalExpression(self.condition(), make(), make(), type_)

    def _node(self, depth: int = 0) -> n.Expression:
        def inner() -> n.Expression:
            return self._node(depth + 1)

        nests = depth < 2
        options: list[tuple[int, Maker]] = [
            (8, lambda: self._variable(self.nodes)),
            (2, lambda: self._element(self.node_list)),
            (2 * nests, lambda: s.IfNull(n.InstanceGet(inner(), self.link), inner(), self.type)),
            (
                3 * nests,
                lambda: self._allocation(self._value(depth + 1), inner() if self.site.chance(50) else None),
            ),
            (nests, lambda: self._either(inner, self.type)),
        ]
        return self.site.weighted(options)()

    def _value_place(self, depth: int = 0) -> n.Expression:
        options: list[tuple[int, Maker]] = [
            (3, lambda: self._variable(self.values)),
            (6, lambda: n.InstanceGet(self._node(depth + 1), self.field)),
            (2, lambda: self._element(self.value_list)),
        ]
        return self.site.weighted(options)()

    def _value(self, depth: int = 0) -> n.Expression:
        def inner() -> n.Expression:
            return self._value(depth + 1)

        options: list[tuple[int, Maker]] = [
            (6, lambda: self._value_place(depth)),
            (3, lambda: self.outer.leaf(self.held)),
            (5 * (depth < 2), lambda: invoke(inner(), self.site.pick(["+", "-", "*"]), inner())),
            (depth < 2, lambda: self._either(inner, self.held)),
        ]
        return self.site.weighted(options)()

    def condition(self) -> n.Expression:
        options: list[tuple[int, Maker]] = [
            (3, lambda: invoke(self._value_place(2), "<", self._value(2))),
            (1, lambda: n.EqualsNull(n.InstanceGet(self._node(2), self.link))),
            (1, lambda: n.StaticInvocation("core::identical", n.Arguments((self._node(2), self._node(2))))),
            (2, lambda: self.outer.leaf(t.BOOL)),
        ]
        return self.site.weighted(options)()

    def step(self) -> n.Statement:
        options: list[tuple[int, Maker]] = [
            (10, lambda: assignment_to(self._value_place(), self._value())),
            (4, lambda: assignment_to(self._variable(self.nodes), self._node())),
            (3, lambda: n.InstanceSet(self._node(1), self.link, self._node(1))),
            (1, lambda: assignment_to(self._element(self.node_list), self._node(1))),
            (1, lambda: n.VariableSet(self.value_list, self._new_value_list())),
            (1, lambda: n.VariableSet(self.node_list, self._new_node_list())),
            (4 * len(self.closures), lambda: n.FunctionInvocation(self._variable(self.closures))),
        ]
        return n.ExpressionStatement(self.site.weighted(options)())

    def report(self) -> list[n.Statement]:
        """Of values alone, so that no node escapes."""
        shown = [*map(n.VariableGet, self.values), *(self._value_place() for _ in range(4))]
        return [print_(n.ListLiteral(t.ANYTHING, (*shown, self.condition())))]


@statement(HEAP, 14)
def aliasing_objects(site: Site) -> n.Statement | None:
    if not (site.can_nest and site.affords(_COST)):
        return None
    site.spend(_COST)
    heap = _Heap(site)
    edges = Edges(site, heap.step, heap.condition, list)
    work = [heap.step(), edges.construct(), *(heap.step() for _ in range(site.between(0, 2)))]
    return n.Block((*heap.declarations, *work, *heap.report()))
