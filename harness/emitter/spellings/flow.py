"""Spellings that rely on flow analysis."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from harness.emitter.spellings.facts import Spelling
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.core_printer import Level
from machine.kernel.verifier.statements import completes
from machine.kernel.walk import children, descendants

Test = n.IsExpression | n.EqualsNull


def _passed(condition: t.Node | None, is_true: bool) -> Iterator[Test]:
    """The tests that must have promoted their operand if the condition came out so."""
    match condition:
        case n.IsExpression() if is_true:
            yield condition
        case n.EqualsNull() if not is_true:
            yield condition
        case n.Not(operand):
            yield from _passed(operand, not is_true)
        case n.LogicalExpression(left, operator, right) if (operator == "&&") == is_true:
            yield from (*_passed(left, is_true), *_passed(right, is_true))


def _guarded(node: t.Node) -> Iterator[tuple[Test, Sequence[t.Node | None]]]:
    """Each test that the node makes, with the code that runs only after it has passed."""
    match node:
        case n.IfStatement(condition, then, otherwise) | n.ConditionalExpression(condition, then, otherwise):
            yield from ((test, [then]) for test in _passed(condition, True))
            yield from ((test, [otherwise]) for test in _passed(condition, False))
        case n.LogicalExpression(left, operator, right):
            yield from ((test, [right]) for test in _passed(left, operator == "&&"))
        case n.WhileStatement(condition, body) | n.ForStatement(_, condition, _, body):
            yield from ((test, [body]) for test in _passed(condition, True))
        case s.IfCaseStatement(_, s.PatternGuard(_, guard), then):
            yield from ((test, [then]) for test in _passed(guard, True))
        case n.Block(statements):
            for index, statement in enumerate(statements):
                if (
                    isinstance(statement, n.IfStatement)
                    and statement.otherwise is None
                    and not completes(statement.then)
                ):
                    yield from (
                        (test, statements[index + 1 :]) for test in _passed(statement.condition, False)
                    )


class Promotion(Spelling):
    """`if (x is int) (x as int) + 1;`  ->  `if (x is int) x + 1;`

    For a variable that is never assigned, and tested once. Its other uses are cast to its declared type,
    which is right whatever Dart has promoted it to.
    """

    def _promoted_type(self, test: Test) -> t.DartType | None:
        declared = self.facts.type_of(test.operand)
        promoted = test.type if isinstance(test, n.IsExpression) else t.non_nullable(declared)
        kinds = t.InterfaceType | t.RecordType | t.FunctionType
        is_plain = isinstance(t.non_nullable(declared), kinds) and isinstance(promoted, kinds)
        if not is_plain or declared.free_variables or promoted.free_variables:
            return None
        holds = self.facts.scope.subtyping.holds
        return promoted if holds(promoted, declared) and not holds(declared, promoted) else None

    @cached_property
    def _plan(self) -> dict[int, str]:
        """What to write in place of each use of a promoted variable."""
        facts = self.facts
        tests = Counter(
            node.operand.name
            for node in facts.nodes
            if isinstance(node, Test) and isinstance(node.operand, n.VariableGet)
        )
        declarations = Counter(
            node.name for node in facts.nodes if isinstance(node, n.VariableDeclaration | s.VariablePattern)
        )
        plan: dict[int, str] = {}
        promoted_names = set()
        for test, code in (guarded for node in facts.nodes for guarded in _guarded(node)):
            variable = test.operand
            if not isinstance(variable, n.VariableGet) or variable.name in facts.assigned:
                continue
            if (
                tests[variable.name] != 1
                or declarations[variable.name] != 1
                or not (type_ := self._promoted_type(test))
            ):
                continue
            parts = (part for root in code if root for part in descendants(root))
            relying = [part for part in parts if _narrows(part, variable, type_, facts.type_of(variable))]
            if relying:
                plan |= {id(part): self.local(variable.name) for part in (variable, *relying)}
                promoted_names.add(variable.name)
        for node in facts.nodes:
            if isinstance(node, n.VariableGet) and node.name in promoted_names and id(node) not in plan:
                plan[id(node)] = f"({self.local(node.name)} as {self.text(facts.type_of(node))})"
        return plan

    def unpromoted(self, node: n.Expression, is_switched_on: bool) -> n.Expression:
        return node if id(node) in self._plan else super().unpromoted(node, is_switched_on)

    def is_name(self, node: n.Expression) -> bool:
        return id(node) not in self._plan and super().is_name(node)

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        planned = self._plan.get(id(node)) if isinstance(node, n.Expression) else None
        return planned or super().text(node, at_least)


def _narrows(node: t.Node, variable: n.VariableGet, promoted: t.DartType, declared: t.DartType) -> bool:
    if isinstance(node, n.NullCheck):
        return node.operand == variable and promoted == t.non_nullable(declared)
    return node == n.AsExpression(variable, promoted)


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
