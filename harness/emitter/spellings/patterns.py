"""Patterns whose types come from the value that they match."""

from collections.abc import Iterator
from functools import cached_property

from harness.emitter.spellings.facts import UNINFERABLE
from harness.emitter.spellings.spelling import Spelling, choice, key_of
from machine.kernel.printing.layout import Level, Text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children


def _subjects(node: t.Node) -> Iterator[tuple[n.Expression, n.Pattern]]:
    match node:
        case s.PatternVariableDeclaration(pattern, value) | s.PatternAssignment(pattern, value):
            yield value, pattern
        case n.ForInStatement(n.Pattern() as pattern, iterable):
            yield iterable, pattern
        case s.IfCaseStatement(value, head):
            yield value, head.pattern
        case s.SwitchExpression(value, cases):
            yield from ((value, case.head.pattern) for case in cases)
        case s.PatternSwitchStatement(value, cases):
            # Variables that several heads share must be declared alike.
            yield from ((value, case.heads[0].pattern) for case in cases if len(case.heads) == 1)


class InferredPatterns(Spelling):
    """`final <int>[int a, int b] = xs;`  ->  `final [a, b] = xs;`"""

    _is_declaring = False

    @cached_property
    def _implied(self) -> set[int]:
        found: set[int] = set()
        for node in self.facts.nodes:
            for value, pattern in _subjects(node):
                # A case that fails can promote the value for the next: from `int?` to `int`, say.
                may_be_promoted = isinstance(
                    node, s.SwitchExpression | s.PatternSwitchStatement
                ) and isinstance(self.facts.type_of(value), t.NullableType | t.FutureOrType)
                if self.facts.is_exact(value) and not may_be_promoted:
                    found.update(self._with_matched_type(pattern))
        return found

    def _with_matched_type(self, node: t.Node) -> Iterator[int]:
        """Those that name just the type of what they match. Each part has the type that its pattern gives it."""
        matched, parts = self.facts.expected_of(node), children(node)
        is_same = True
        match node:
            case s.VariablePattern(_, type_) | s.WildcardPattern(type_) | s.ObjectPattern(type_):
                is_same = type_ == matched
            case s.ListPattern(element):
                is_same = t.core_type("List", element) == matched
            case s.MapPattern(key, value):
                is_same = t.core_type("Map", key, value) == matched
            case s.RecordPattern():
                is_same = isinstance(matched, t.RecordType) and matched.field_types.keys() == set(
                    node.getters
                )
            case s.AndPattern(left):
                # The left promotes the value for the right.
                parts = (left,)
            case s.NullCheckPattern() | s.NullAssertPattern():
                is_same = isinstance(matched, t.NullableType) and isinstance(
                    matched.inner, t.InterfaceType | t.RecordType
                )
            case s.OrPattern() | t.DartType() | n.Expression():
                return
        if is_same and matched not in UNINFERABLE:
            yield id(node)
            yield from (found for part in parts for found in self._with_matched_type(part))

    def declared_pattern(self, pattern: n.Pattern) -> str:
        self._is_declaring = True
        text = super().declared_pattern(pattern)
        self._is_declaring = False
        return text.replace("final", "var", choice(2, key_of(pattern)))

    def VariablePattern(self, node: s.VariablePattern) -> Text:
        typed = super().VariablePattern(node)
        if id(node) not in self._implied:
            return typed
        name = self.local(node.name)
        return (
            name if self._is_declaring else (f"{('var', 'final')[choice(2, node.type)]} {name}", Level.UNARY)
        )

    def WildcardPattern(self, node: s.WildcardPattern) -> Text:
        return "_" if id(node) in self._implied else super().WildcardPattern(node)

    def pattern_types(self, pattern: n.Pattern, types: tuple[t.DartType, ...]) -> str:
        return "" if id(pattern) in self._implied else super().pattern_types(pattern, types)

    def ObjectPattern(self, node: s.ObjectPattern) -> str:
        is_generic_class = isinstance(node.type, t.InterfaceType) and node.type.arguments
        if id(node) in self._implied and is_generic_class and not any(map(t.is_top, node.type.arguments)):
            return super().ObjectPattern(s.ObjectPattern(t.InterfaceType(node.type.name), node.fields))
        return super().ObjectPattern(node)
