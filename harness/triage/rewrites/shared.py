"""What rewrites are made of."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import N, descendants

# What these mean depends on their very form.
LEFT_ALONE = (s.InferredType, s.ConstantPattern, s.RelationalPattern, t.DartType)

_V = t.TypeParameterType("V")
OPAQUE = n.Procedure(
    "opaque",
    n.FunctionNode(
        n.ReturnStatement(n.VariableGet("value")),
        _V,
        (n.VariableDeclaration("value", _V),),
        type_parameters=(t.TypeParameter(_V.name),),
    ),
    pragma="vm:never-inline",
)


def opaque(value: n.Expression, type_: t.DartType) -> n.Expression:
    return n.StaticInvocation(OPAQUE.name, n.Arguments((value,), (type_,)))


def changed(node: N, field: str, change: Callable[[Any], t.Node]) -> N:
    made = change(getattr(node, field))
    return node if made is getattr(node, field) else replace(node, **{field: made})


def assigned_within(node: t.Node) -> list[str]:
    """The names of the variables, each once."""
    written = (
        part.target if isinstance(part, s.CompoundAssignment | s.Increment) else part
        for part in descendants(node)
        if isinstance(part, n.VariableSet | s.CompoundAssignment | s.Increment | s.AssignedVariablePattern)
    )
    variables = (n.VariableGet, n.VariableSet, s.AssignedVariablePattern)
    return list(dict.fromkeys(target.name for target in written if isinstance(target, variables)))
