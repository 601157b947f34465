"""The spelling that relies on definite assignment."""

from dataclasses import replace
from functools import cached_property

from harness.emitter.spellings.spelling import Spelling
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, descendants


def _mentions(node: t.Node, name: str) -> bool:
    kinds = n.VariableGet | n.VariableSet | s.AssignedVariablePattern
    return any(isinstance(part, kinds) and part.name == name for part in descendants(node))


def _assigns_first(statement: n.Statement | None, name: str) -> bool:
    """Whether Dart sees that every way to its end assigns the variable, and that none reads it before."""
    match statement:
        case n.ExpressionStatement(n.VariableSet(target, value)):
            return target == name and not _mentions(value, name)
        case n.Block(statements):
            return _assigns_first(next((inner for inner in statements if _mentions(inner, name)), None), name)
        case n.IfStatement(condition, then, otherwise):
            return (
                not _mentions(condition, name)
                and _assigns_first(then, name)
                and _assigns_first(otherwise, name)
            )
        case n.TryCatch(body, catches):
            return all(
                _assigns_first(branch, name) for branch in (body, *(clause.body for clause in catches))
            )
        case n.TryFinally(body, finalizer):
            return _assigns_first(body, name) and not _mentions(finalizer, name)
        case n.SwitchStatement(value, cases):
            is_total = any(case.is_default for case in cases) and not any(case.label for case in cases)
            return (
                is_total
                and not _mentions(value, name)
                and all(_assigns_first(case.body, name) for case in cases)
            )
    return False


def _assignments_to(node: t.Node, name: str) -> int:
    """The most that Dart could think are made, where a loop, a closure or a `try` counts as many."""
    counts = [_assignments_to(child, name) for child in children(node)]
    match node:
        case n.IfStatement() | n.SwitchStatement():
            return counts[0] + max(counts[1:], default=0)
        case n.VariableSet(target) | s.AssignedVariablePattern(target) if target == name:
            return 1 + sum(counts)
    return sum(counts) * (
        2 if isinstance(node, (*n.LOOPS, s.RepeatStatement, n.FunctionNode, n.TryCatch)) else 1
    )


class DefiniteAssignment(Spelling):
    """`late int x; if (c) { x = 1; } else { x = 2; }`  ->  `int x; if (c) …`"""

    @cached_property
    def _assigned_in_time(self) -> set[int]:
        found = set()
        for block in (node for node in self.facts.nodes if isinstance(node, n.Block)):
            for index, variable in enumerate(block.statements):
                if (
                    isinstance(variable, n.VariableDeclaration)
                    and variable.is_late
                    and variable.initializer is None
                ):
                    rest = n.Block(block.statements[index + 1 :])
                    if _assigns_first(rest, variable.name) and (
                        not variable.is_final or _assignments_to(rest, variable.name) == 1
                    ):
                        found.add(id(variable))
        return found

    def variable(self, node: n.VariableDeclaration) -> str:
        return super().variable(replace(node, is_late=False) if id(node) in self._assigned_in_time else node)
