"""Spellings with fewer or more parentheses than the plain source has."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from harness.emitter.code import arrow_body
from harness.emitter.spellings.spelling import Spelling, choice, key_of
from machine.kernel.printing.layout import Level, Text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, descendants

_CALLABLE_AS_THEY_ARE = (n.FunctionExpression, n.StaticInvocation, n.NullCheck, s.SwitchExpression)


def _bare(text: Text) -> str:
    return text if isinstance(text, str) else text[0]


def _delimited(node: t.Node) -> Sequence[t.Node | None]:
    """The expressions in it that may be any expression, and that a comma, a semicolon or a bracket follows."""
    match node:
        case n.ExpressionStatement(value) | n.ReturnStatement(value) | n.NamedExpression(_, value):
            return [value]
        case n.Block(statements):
            return [inner.initializer for inner in statements if isinstance(inner, n.VariableDeclaration)]
        case n.Field(initializer=value):
            return [value]
        case n.ListLiteral(_, values) | n.SetLiteral(_, values) | n.StringConcatenation(values):
            return values
        case n.StaticInvocation(_, arguments) | n.ConstructorInvocation(_, _, arguments):
            return arguments.values
        case n.MapLiteralEntry(_, value) | n.ForInStatement(_, value):
            return [value]
    return []


class FewParentheses(Spelling):
    """`(x is int) ? (a = 1) : -(-b)`  ->  `x is int ? a = 1 : - -b`, and `typeOf<List<int>>()`  ->  `List<int>`"""

    arrow_level = Level.ANY
    # In an initializer list, a guard or a cascade, a function literal would take in what follows.
    _hides_functions = False
    # The branch of a conditional can be any other assignment, but not one to a pattern.
    _is_in_branch = False

    @contextmanager
    def _hiding_functions(self) -> Iterator[None]:
        outer, self._hides_functions = self._hides_functions, True
        yield
        self._hides_functions = outer

    @cached_property
    def _delimited(self) -> set[int]:
        nodes = self.facts.nodes
        # What follows a literal's `=>` ends where the literal does.
        open_ended = {
            id(arrow_body(node.function)) for node in nodes if isinstance(node, n.FunctionExpression)
        }
        return {id(value) for node in nodes for value in _delimited(node)} - open_ended

    def initial_value(self, node: n.Expression) -> str:
        with self._hiding_functions():
            return super().initial_value(node)

    def PatternGuard(self, node: s.PatternGuard) -> str:
        with self._hiding_functions():
            return super().PatternGuard(node)

    def FunctionExpression(self, node: n.FunctionExpression) -> Text:
        text = _bare(super().FunctionExpression(node))
        if self._hides_functions:
            return f"({text})"
        return (text, Level.ANY) if arrow_body(node.function) else text

    def FunctionInvocation(self, node: n.FunctionInvocation) -> str:
        if isinstance(node.receiver, _CALLABLE_AS_THEY_ARE):
            return self.operand(node.receiver) + self.text(node.arguments)
        return super().FunctionInvocation(node)

    def SwitchExpression(self, node: s.SwitchExpression) -> Text:
        return _bare(super().SwitchExpression(node))

    def Let(self, node: n.Let) -> Text:
        return _bare(super().Let(node))

    def prefixed(self, operator: str, operand: n.Expression) -> Text:
        text = self.text(operand, Level.UNARY)
        return operator + " " * (operator == text[0] == "-") + text, Level.UNARY

    def ConditionalExpression(self, node: n.ConditionalExpression) -> Text:
        outer, self._is_in_branch = self._is_in_branch, True
        branches = f"{self.text(node.then)} : {self.text(node.otherwise)}"
        self._is_in_branch = outer
        return f"{self.text(node.condition, Level.IF_NULL)} ? {branches}", Level.CONDITIONAL

    def PatternAssignment(self, node: s.PatternAssignment) -> Text:
        text = super().PatternAssignment(node)
        return f"({_bare(text)})" if self._is_in_branch else text

    def NullAwareAccess(self, node: s.NullAwareAccess) -> Text:
        text = _bare(super().NullAwareAccess(node))
        # Within conditionals, `a?[b]` can be read in two ways.
        if "?[" in text and id(node) not in self._delimited:
            return f"({text})"
        is_assignment = (
            isinstance(node.access, n.InstanceSet | s.CompoundAssignment)
            or getattr(node.access, "name", "") == "[]="
        )
        return text, Level.ANY if is_assignment else Level.UNARY

    def Cascade(self, node: s.Cascade) -> Text:
        with self._hiding_functions():
            text = super().Cascade(node)
        return (_bare(text)[1:-1], Level.ANY) if id(node) in self._delimited else text

    def CompoundAssignment(self, node: s.CompoundAssignment) -> Text:
        if self.is_hole(node.target):
            return super().CompoundAssignment(node)
        return f"{self.text(node.target)} {node.operator}= {self.text(node.value)}", Level.ANY

    def Spread(self, node: s.Spread) -> str:
        return f"...{'?' * node.is_null_aware}{self.text(node.expression, Level.IF_NULL)}"

    def TypeLiteral(self, node: n.TypeLiteral) -> Text:
        is_named = isinstance(
            node.type,
            t.InterfaceType | t.ExtensionType | t.FutureOrType | t.DynamicType | t.NeverType | t.NullType,
        )
        return (
            (self.text(node.type), Level.ANY)
            if is_named and id(node) in self._delimited
            else super().TypeLiteral(node)
        )


class BareNullableTests(Spelling):
    """`(x is int?) && y`  ->  `x is int? && y`"""

    def type_test(self, operand: n.Expression, operator: str, type_: t.DartType) -> Text:
        return self.binary(operand, operator, type_, Level.RELATIONAL)


def _fixed_in(node: t.Node) -> Sequence[t.Node]:
    """The expressions in it that parentheses would spoil."""
    match node:
        case (
            s.CompoundAssignment(part)
            | s.Increment(part)
            | n.Instantiation(part)
            | n.ConstantExpression(part)
        ):
            return [part]
        case n.Pattern() | s.NullAwareAccess() | s.Cascade():
            return list(descendants(node))[1:]
        case n.SwitchCase() | n.StringConcatenation():
            return children(node)
    return [node] if isinstance(node, n.Rethrow) else []


class ExtraParentheses(Spelling):
    """`a + b * c`  ->  `(a) + (b * c)`"""

    @cached_property
    def _enclosed(self) -> set[int]:
        nodes = self.facts.nodes
        chosen = (node for node in nodes if isinstance(node, n.Expression) and choice(5, key_of(node)) == 0)
        return set(map(id, chosen)) - {id(part) for node in nodes for part in _fixed_in(node)}

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        if id(node) not in self._enclosed:
            return super().text(node, at_least)
        text = super().text(node)
        # A dot shorthand would lose its context.
        return super().text(node, at_least) if text.startswith(".") else f"({text})"
