"""Programs whose printed values pass through functions of their own.

An analysis of the whole program records what it has inferred for a parameter, and not for an expression. With one
caller the two are the same, so its claim can be checked, and a wrong constant is compiled in.
"""

from dataclasses import replace

from generators.choices import Choices
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants, map_children

_MOST_PROBES = 20


def _probe(name: str) -> n.Procedure:
    value = n.VariableDeclaration("value", t.ANYTHING)
    return n.Procedure(
        name, n.FunctionNode(n.ReturnStatement(n.VariableGet(value.name)), t.ANYTHING, (value,))
    )


def _printed_variables(program: n.Program) -> list[n.Expression]:
    printed = (
        node.arguments.expressions[0]
        for node in descendants(program)
        if isinstance(node, n.StaticInvocation) and node.target == "core::print"
    )
    parts = (
        part
        for value in printed
        for part in (value.expressions if isinstance(value, n.StringConcatenation) else (value,))
    )
    return [part for part in parts if isinstance(part, n.VariableGet)]


def probed(program: n.Program, choices: Choices) -> n.Program:
    chosen = {id(read) for read in choices.shuffled(_printed_variables(program))[:_MOST_PROBES]}
    probes: list[n.Procedure] = []

    def visit(node: t.Node) -> t.Node:
        if isinstance(node, n.VariableGet) and id(node) in chosen:
            probes.append(_probe(f"probe{len(probes) + 1}"))
            return n.StaticInvocation(probes[-1].name, n.Arguments((node,)))
        return node if isinstance(node, t.DartType) else map_children(node, visit)

    changed = map_children(program, visit)
    return replace(changed, procedures=(*probes, *changed.procedures))
