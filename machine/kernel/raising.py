"""Undoes enough of the front end's lowering for a small imported program to be printed as Dart again."""

import re
from dataclasses import replace
from typing import Any

from machine.errors import InvalidProgram
from machine.kernel import nodes as n
from machine.kernel import types as t
from machine.kernel.verifier import verify
from machine.kernel.walk import descendants, field_names, room_for_nesting


def _raise_node(node: t.Node) -> t.Node:
    match node:
        case n.StaticInvocation(target, arguments) if target.startswith("core::_GrowableList._literal"):
            return n.ListLiteral(arguments.types[0], arguments.expressions)
        case n.StaticInvocation("core::_GrowableList.", n.Arguments((n.IntLiteral(0),), (element,))):
            return n.ListLiteral(element)
        case n.ConstructorInvocation(t.InterfaceType("core::_Set", (element,))):
            return n.SetLiteral(element)
        case n.Constructor(
            "", n.FunctionNode(n.Block(()), _, (), _, ()), (n.SuperInitializer("", n.Arguments(())),)
        ):
            return replace(node, function=replace(node.function, return_type=t.VOID), initializers=())
        case n.Constructor():
            return replace(node, function=replace(node.function, return_type=t.VOID))
    return node


def _visit(value: Any, names: dict[str, str]) -> Any:
    if isinstance(value, str):
        return names.get(value, value)
    if isinstance(value, tuple):
        return tuple(_visit(item, names) for item in value)
    if not isinstance(value, t.Node) or isinstance(value, n.StringLiteral):
        return value
    node_class: type = type(value)
    return _raise_node(node_class(*[_visit(getattr(value, name), names) for name in field_names(node_class)]))


def raised(program: n.Program) -> n.Program | None:
    """A tree that the verifier accepts, with the same meaning; None if the program needs more than this undoes."""
    declared = [
        node.name
        for node in descendants(program)
        if isinstance(node, n.VariableDeclaration | n.FunctionDeclaration | t.TypeParameter)
    ]
    unspeakable = dict.fromkeys(name for name in declared if not re.fullmatch(r"[A-Za-z]\w*", name))
    names = {
        name: f"{re.sub(r'[^A-Za-z]', '', name) or 'v'}_{index}" for index, name in enumerate(unspeakable)
    }
    with room_for_nesting():
        result: n.Program = _visit(program, names)
    try:
        verify(result)
    except InvalidProgram:
        return None
    return result
