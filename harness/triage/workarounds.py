"""Known bugs of the front end that give a different diagnostic from program to program.

Each has a rewrite that keeps a program's meaning and steers clear of the bug. If Dart accepts the
rewritten program, the bug was the cause.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel.walk import N, map_children

_TESTED_FIELD: dict[type, str] = {
    n.IsExpression: "operand",
    n.AsExpression: "operand",
    s.SwitchExpression: "expression",
    s.PatternSwitchStatement: "expression",
    s.IfCaseStatement: "expression",
}


def _without_types_of_interest(node: N) -> N:
    """`x is T` becomes `(x,).$1 is T`, so that no later assignment can promote `x` to `T`."""
    if isinstance(node, s.InferredType):
        return node
    result: Any = map_children(node, _without_types_of_interest)
    if (field := _TESTED_FIELD.get(type(node))) and isinstance(
        tested := getattr(result, field), n.VariableGet
    ):
        result = replace(result, **{field: n.InstanceGet(n.RecordLiteral(n.Arguments((tested,))), "$1")})
    return result  # type: ignore[no-any-return]


# By the name of the bug's case in the corpus.
WORKAROUNDS: dict[str, Callable[[n.Program], n.Program]] = {
    "assignment-promotes-to-supertype": _without_types_of_interest,
}
