"""Spellings that rely on promotion."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from harness.emitter.code import is_private_read
from harness.emitter.spellings.facts import assigned_in
from harness.emitter.spellings.privacy import MARK
from harness.emitter.spellings.spelling import Spelling
from machine.kernel.printing.layout import Level
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, descendants
from machine.kernel.verifier.statements import completes


@dataclass(frozen=True)
class _Test:
    """Without a type, it is a test for null."""

    operand: n.Expression
    type: t.DartType | None = None
    is_assignment: bool = False


_Stored = Mapping[str, n.Expression]
"""The conditions that `bool` variables hold."""


def _passed(condition: t.Node | None, is_true: bool, stored: _Stored) -> Iterator[_Test]:
    """The tests that must have promoted their operand if the condition came out so."""
    match condition:
        case n.IsExpression(operand, type_) if is_true:
            yield _Test(operand, type_)
        case n.EqualsNull(operand) if not is_true:
            yield _Test(operand)
        case n.Not(operand):
            yield from _passed(operand, not is_true, stored)
        case n.LogicalExpression(left, operator, right) if (operator == "&&") == is_true:
            yield from (*_passed(left, is_true, stored), *_passed(right, is_true, stored))
        case n.VariableGet(name):
            yield from _passed(stored.get(name), is_true, {})


def _matched(value: n.Expression, head: s.PatternGuard, stored: _Stored) -> Iterator[_Test]:
    match head.pattern:
        case s.WildcardPattern(t.DartType() as type_) | s.ObjectPattern(type_, ()):
            yield _Test(value, type_)
        case s.NullCheckPattern(s.WildcardPattern(None)):
            yield _Test(value)
    yield from _passed(head.guard, True, stored)


def _survived(statement: n.Statement, stored: _Stored) -> Iterator[_Test]:
    """The tests that have passed if control goes on after it."""
    match statement:
        case n.IfStatement(condition, then, None) if not completes(then):
            yield from _passed(condition, False, stored)
        case n.ExpressionStatement(n.NullCheck(operand) | s.IfNull(operand, n.Throw())):
            yield _Test(operand)
        case n.ExpressionStatement(n.AsExpression(operand, type_)):
            yield _Test(operand, type_)
        case n.ExpressionStatement(n.VariableSet(name, n.AsExpression(_, type_))):
            yield _Test(n.VariableGet(name), type_, is_assignment=True)


def _guarded(node: t.Node, stored: _Stored) -> Iterator[tuple[_Test, Sequence[t.Node | None]]]:
    """Each test that the node makes, with the code that runs only after it has passed."""
    match node:
        case n.IfStatement(condition, then, otherwise) | n.ConditionalExpression(condition, then, otherwise):
            yield from ((test, [then]) for test in _passed(condition, True, stored))
            yield from ((test, [otherwise]) for test in _passed(condition, False, stored))
        case n.LogicalExpression(left, operator, right):
            yield from ((test, [right]) for test in _passed(left, operator == "&&", stored))
        case n.WhileStatement(condition, body) | n.ForStatement(_, condition, _, body):
            yield from ((test, [body]) for test in _passed(condition, True, stored))
        case s.IfCaseStatement(value, head, then):
            yield from ((test, [then]) for test in _matched(value, head, stored))
        case n.Block(statements):
            for index, statement in enumerate(statements):
                yield from ((test, statements[index + 1 :]) for test in _survived(statement, stored))


def _run_at_once(node: t.Node) -> Iterator[t.Node]:
    """The node and its parts, without the functions and late initializers among them."""
    if not isinstance(node, n.FunctionNode) and not (
        isinstance(node, n.VariableDeclaration) and node.is_late
    ):
        yield node
        for child in children(node):
            yield from _run_at_once(child)


def _before_assignment(code: Sequence[t.Node | None], name: str) -> Iterator[t.Node]:
    """The parts of the code in which an assigned variable is sure to keep its promotion."""
    for root in filter(None, code):
        for statement in root.statements if isinstance(root, n.Block) else (root,):
            parts = list(_run_at_once(statement))
            if name in assigned_in(parts):
                return
            yield from parts


def _narrows(node: t.Node, subject: n.Expression, promoted: t.DartType, declared: t.DartType) -> bool:
    if isinstance(node, n.NullCheck):
        return node.operand == subject and promoted == t.non_nullable(declared)
    return isinstance(node, n.AsExpression) and (node.operand, node.type) == (subject, promoted)


class _Promoting(Spelling):
    """Of the tests of one subject, only the first that is relied on may promote it.

    Its other uses are cast to its declared type, which is right whatever Dart has promoted it to.
    """

    def _promoted_type(self, test: _Test, declared: t.DartType) -> t.DartType | None:
        promoted = test.type or t.non_nullable(declared)
        # An assignment promotes only to a type of interest, which the declared type without its `?` always is.
        if test.is_assignment and promoted != t.non_nullable(declared):
            return None
        kinds = t.InterfaceType | t.RecordType | t.FunctionType
        is_plain = isinstance(t.non_nullable(declared), kinds) and isinstance(promoted, kinds)
        if not is_plain or declared.free_variables or promoted.free_variables:
            return None
        holds = self.facts.scope.subtyping.holds
        return promoted if holds(promoted, declared) and not holds(declared, promoted) else None

    @cached_property
    def _declared_once(self) -> set[str]:
        nodes = self.facts.nodes
        declarations = Counter(
            node.name for node in nodes if isinstance(node, n.VariableDeclaration | s.VariablePattern)
        )
        return {name for name, count in declarations.items() if count == 1}

    @cached_property
    def _constant_variables(self) -> set[str]:
        return self._declared_once - self.facts.assigned

    @cached_property
    def _followed_statements(self) -> list[tuple[n.Block, n.Statement]]:
        blocks = (node for node in self.facts.nodes if isinstance(node, n.Block))
        is_followed = "flow-promotion" in self.program.spellings
        return [(block, statement) for block in blocks for statement in block.statements] * is_followed

    @cached_property
    def _followed_variables(self) -> dict[str, t.DartType]:
        """Local variables that only their own function assigns to, each time by a statement `x = e as T;`.

        Any other value could take its meaning from the type that the variable is promoted to, as `1` becomes a double.
        """
        assignments = Counter(assigned_in(self.facts.nodes))
        plain = {
            id(statement.expression)
            for _, statement in self._followed_statements
            if isinstance(statement, n.ExpressionStatement)
            and isinstance(statement.expression, n.VariableSet)
            and isinstance(statement.expression.value, n.AsExpression)
        }

        def plain_assignments(block: n.Block, name: str) -> int:
            return list(assigned_in([part for part in _run_at_once(block) if id(part) in plain])).count(name)

        return {
            local.name: local.type
            for block, local in self._followed_statements
            if isinstance(local, n.VariableDeclaration)
            and local.name in self._declared_once
            and not local.is_late
            if local.name in assignments and assignments[local.name] == plain_assignments(block, local.name)
        }

    @cached_property
    def _stored_conditions(self) -> _Stored:
        """Of the `bool` variables that are never assigned, and test nothing that is."""
        return {
            local.name: local.initializer
            for _, local in self._followed_statements
            if isinstance(local, n.VariableDeclaration) and local.type == t.BOOL and local.initializer
            if local.name in self._constant_variables
            and not local.is_late
            and all(
                isinstance(test.operand, n.VariableGet) and test.operand.name in self._constant_variables
                for is_true in (True, False)
                for test in _passed(local.initializer, is_true, {})
            )
        }

    @cached_property
    def _constant_fields(self) -> set[str]:
        """The private names that only final fields have."""
        members = [m for m in self.facts.nodes if isinstance(m, n.Field | n.Procedure)]
        others = {m.name for m in members if not (isinstance(m, n.Field) and m.is_final)}
        return {m.name for m in members if not m.name.startswith(MARK)} - others

    def _is_promotable(self, subject: n.Expression) -> bool:
        spellings = self.program.spellings
        match subject:
            case n.VariableGet(name):
                is_spelled = "promotion" in spellings or "flow-promotion" in spellings
                return (is_spelled and name in self._constant_variables) or name in self._followed_variables
            case n.InstanceGet(receiver, name) if is_private_read(subject) and name in self._constant_fields:
                is_stable = isinstance(receiver, n.ThisExpression) or (
                    isinstance(receiver, n.VariableGet)
                    and receiver.name in self._constant_variables - self.facts.tested
                )
                return "field-promotion" in spellings and is_stable
        return False

    @cached_property
    def _plan(self) -> dict[int, tuple[n.Expression, t.DartType | None]]:
        """In place of each use of a promoted subject: the subject, and the type to cast it to, if any."""
        facts, subjects = self.facts, set[n.Expression]()
        plan: dict[int, tuple[n.Expression, t.DartType | None]] = {}
        for test, code in (pair for node in facts.nodes for pair in _guarded(node, self._stored_conditions)):
            subject = test.operand
            if not self._is_promotable(subject) or subject in subjects:
                continue
            if isinstance(subject, n.VariableGet) and subject.name in self._followed_variables:
                declared, parts = (
                    self._followed_variables[subject.name],
                    _before_assignment(code, subject.name),
                )
            else:
                declared, parts = (
                    facts.type_of(subject),
                    (part for root in code if root for part in descendants(root)),
                )
            type_ = self._promoted_type(test, declared)
            if (
                relying := [part for part in parts if _narrows(part, subject, type_, declared)]
                if type_
                else []
            ):
                plan |= dict.fromkeys(map(id, (subject, *relying)), (subject, None))
                subjects.add(subject)
        for node in facts.nodes:
            is_read = isinstance(node, n.VariableGet) or (is_private_read(node) and subjects)
            if is_read and isinstance(node, n.Expression) and node in subjects and id(node) not in plan:
                plan[id(node)] = node, facts.type_of(node)
        return plan

    def unpromoted(self, node: n.Expression, is_switched_on: bool) -> n.Expression:
        return node if id(node) in self._plan else super().unpromoted(node, is_switched_on)

    def is_name(self, node: n.Expression) -> bool:
        return id(node) not in self._plan and super().is_name(node)

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        if id(node) not in self._plan:
            return super().text(node, at_least)
        subject, type_ = self._plan[id(node)]
        read = super().text(subject)
        return read if type_ is None else f"({read} as {self.text(type_)})"


class Promotion(_Promoting):
    """`if (x is int) (x as int) + 1;`  ->  `if (x is int) x + 1;`, for a variable that is never assigned"""


class FlowPromotion(_Promoting):
    """`x = e as int; x! + 1;`  ->  `x = e as int; x + 1;`, and `bool b = x is int; if (b) x + 1;`"""


class FieldPromotion(_Promoting):
    """`if (o._x is int) (o._x as int) + 1;`  ->  `if (o._x is int) o._x + 1;`, for a private final field"""
