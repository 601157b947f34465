"""Undoes enough of the front end's lowering for a small imported program to be printed as Dart again."""

import re
from dataclasses import replace

from machine.errors import InvalidProgram
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import IMPLICIT_CALL
from machine.kernel.syntax.walk import descendants, map_children, renamed, room_for_nesting
from machine.kernel.verifier import verify


def _unlower_node(node: t.Node) -> t.Node:
    match node:
        case n.StaticInvocation(target, arguments) if target.startswith("core::_GrowableList._literal"):
            return n.ListLiteral(arguments.types[0], arguments.expressions)
        case n.StaticInvocation("core::_GrowableList.", n.Arguments((n.IntLiteral(0),), (element,))):
            return n.ListLiteral(element)
        case n.DynamicInvocation() if node.name == IMPLICIT_CALL:
            return replace(node, name="call")
        case n.ConstructorInvocation(t.InterfaceType("core::_Set", (element,))):
            return n.SetLiteral(element)
        case n.Constructor(
            "", n.FunctionNode(n.Block(()), _, (), _, ()), (n.SuperInitializer("", n.Arguments(())),)
        ):
            return replace(node, function=replace(node.function, return_type=t.VOID), initializers=())
        case n.Constructor():
            return replace(node, function=replace(node.function, return_type=t.VOID))
    return node


def _is_getter_named_call(node: t.Node) -> bool:
    if isinstance(node, n.Procedure):
        return node.name == "call" and node.kind == "getter"
    return isinstance(node, n.Field | t.NamedType) and node.name == "call"


def _unlower_all(node: t.Node) -> t.Node:
    return _unlower_node(map_children(node, _unlower_all))


def unlowered(program: n.Program) -> n.Program | None:
    """A tree that the verifier accepts, with the same meaning; None if the program needs more than this undoes."""
    nodes = list(descendants(program))
    calls_implicitly = any(
        isinstance(node, n.DynamicInvocation) and node.name == IMPLICIT_CALL for node in nodes
    )
    if calls_implicitly and any(map(_is_getter_named_call, nodes)):
        return None
    declared = [
        node.name
        for node in nodes
        if isinstance(node, n.VariableDeclaration | n.FunctionDeclaration | t.TypeParameter)
    ]
    unspeakable = dict.fromkeys(name for name in declared if not re.fullmatch(r"[A-Za-z]\w*", name))
    names = {
        name: f"{re.sub(r'[^A-Za-z]', '', name) or 'v'}_{index}" for index, name in enumerate(unspeakable)
    }
    with room_for_nesting():
        result = map_children(renamed(program, lambda name: names.get(name, name)), _unlower_all)
    try:
        verify(result)
    except InvalidProgram:
        return None
    return result
