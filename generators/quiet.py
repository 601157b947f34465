"""Programs that print less. A call of `print` makes every value escape, and keeps the optimiser from moving code past it."""

from dataclasses import replace

from generators.choices import Choices
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import map_children

QUIET = "quiet"
_SILENCED_PERCENT = 85
_SPEAKERS = ("core::print", "say")


def _silent(call: n.StaticInvocation) -> n.Expression:
    return replace(
        call, target="pass", arguments=replace(call.arguments, types=call.arguments.types or (t.ANYTHING,))
    )


def _passing() -> n.Procedure:
    variable = t.TypeParameterType("V")
    value = n.VariableDeclaration("value", variable)
    body = n.ReturnStatement(n.VariableGet(value.name))
    return n.Procedure(
        "pass", n.FunctionNode(body, variable, (value,), type_parameters=(t.TypeParameter("V"),))
    )


def quieted(program: n.Program, choices: Choices) -> n.Program:
    """Most of what is printed is only evaluated, but for the last statements of each top-level function, and `main`."""

    def visit(node: t.Node) -> t.Node:
        if isinstance(node, t.DartType):
            return node
        node = map_children(node, visit)
        if (
            isinstance(node, n.StaticInvocation)
            and node.target in _SPEAKERS
            and choices.chance(_SILENCED_PERCENT)
        ):
            return _silent(node)
        return node

    def but_for_its_end(procedure: n.Procedure) -> n.Procedure:
        body = procedure.function.body
        if procedure.name == "main" or not isinstance(body, n.Block):
            return procedure
        start = map_children(n.Block(body.statements[:-2]), visit)
        body = n.Block((*start.statements, *body.statements[-2:]))
        return replace(procedure, function=replace(procedure.function, body=body))

    members = map_children(replace(program, procedures=()), visit)
    return replace(members, procedures=(_passing(), *map(but_for_its_end, program.procedures)))
