"""The pass that takes type parameters away."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from generators.reduction.inspection import Edit, Inspected
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, descendants, map_children

Places = dict[str, int]
"""For each class, extension or function that declares a type parameter of one name, its position there."""


def _places(tree: Inspected) -> dict[str, Places]:
    """By the parameter's name, which a subclass or an override shares, so that they lose it together."""
    places: dict[str, Places] = {}
    for node in tree.nodes:
        if isinstance(node, n.Class | n.Extension | n.Procedure | n.FunctionDeclaration):
            generic = node if isinstance(node, n.Class | n.Extension) else node.function
            for index, parameter in enumerate(generic.type_parameters):
                places.setdefault(parameter.name, {})[node.name] = index
    return places


def _instantiations(node: t.Node) -> Iterator[tuple[str, t.Node, str]]:
    """What it gives type arguments to, with the node and the field that hold them."""
    match node:
        case t.InterfaceType(name) | t.ExtensionType(name):
            yield name, node, "arguments"
        case s.ExtensionInvocation(name) | s.ExtensionTearOff(name):
            yield name, node, "type_arguments"
    match node:
        case (
            n.StaticInvocation(name, arguments)
            | n.InstanceInvocation(_, name, arguments)
            | n.SuperMethodInvocation(name, arguments)
            | n.FunctionInvocation(n.VariableGet(name), arguments)
            | s.ExtensionInvocation(_, _, name, n.Arguments() as arguments)
        ):
            yield name.rpartition(".")[2], arguments, "types"


def _first_argument(program: n.Program, places: Places) -> t.DartType:
    given: Iterator[t.DartType] = (
        argument
        for node in descendants(program)
        for name, holder, field in _instantiations(node)
        if name in places
        for argument in getattr(holder, field)[places[name] :][:1]
    )
    return next((argument for argument in given if not argument.free_variables), t.INT)


def _without(node: t.Node, name: str, places: Places, argument: t.DartType) -> t.Node:
    if isinstance(node, t.DartType):
        node = t.substitute(node, {name: argument})
    for owner, holder, field in _instantiations(node):
        if owner in places:
            types = getattr(holder, field)
            fewer: Any = replace(holder, **{field: types[: places[owner]] + types[places[owner] + 1 :]})
            node = fewer if holder is node else replace(node, **{"arguments": fewer})
    if isinstance(node, n.Class | n.Extension | n.FunctionNode):
        node = replace(node, type_parameters=tuple(p for p in node.type_parameters if p.name != name))
    return map_children(node, lambda child: _without(child, name, places, argument))


def remove_type_parameters(tree: Inspected) -> Iterator[Edit]:
    """class A<T> { T x; }  A<int>()  ->  class A { int x; }  A(), and so for extensions and functions"""
    for name, places in _places(tree).items():
        argument = _first_argument(tree.program, places)
        yield {id(part): _without(part, name, places, argument) for part in children(tree.program)}


def _loosened(node: t.Node) -> t.Node:
    if isinstance(node, t.TypeParameter) and node.is_f_bounded:
        return replace(node, bound=node.default)
    return map_children(node, _loosened)


def loosen_bounds(tree: Inspected) -> Iterator[Edit]:
    """<T extends Comparable<T>>  ->  <T extends Comparable<dynamic>>, everywhere at once, since types must agree"""
    yield {id(part): made for part in children(tree.program) if (made := _loosened(part)) is not part}
