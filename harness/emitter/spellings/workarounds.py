"""Writing around the three known bugs that most often keep a generated program from compiling.

Each such program makes its whole batch compile again.
"""

from collections.abc import Iterator
from functools import cached_property

from harness.emitter.spellings.spelling import Spelling
from machine.kernel.printing.layout import Level
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants


class Workarounds(Spelling):
    """`[for (int _ = 0; c; ) e]`, `(a) else {}` and `x = (y) = 1`  ->  `int i`, `<int>{}` and `x = ((y) = 1)`"""

    def _within_collections(self) -> Iterator[t.Node]:
        collections = (node for node in self.facts.nodes if isinstance(node, s.Collection))
        return (part for collection in collections for part in descendants(collection))

    # wildcard-loop-element-crash

    @cached_property
    def _element_variables(self) -> set[str]:
        loops = (node for node in self._within_collections() if isinstance(node, n.ForStatement))
        return {variable.name for loop in loops for variable in loop.variables}

    def local(self, name: str) -> str:
        written = super().local(name)
        return name if written == "_" and name in self._element_variables else written

    # parenthesis-else-brace

    @cached_property
    def _after_else_or_case(self) -> set[int]:
        branching = (n.IfStatement, s.IfCaseStatement)
        roots = [node.otherwise for node in self._within_collections() if isinstance(node, branching)]
        heads = [node.head.pattern for node in self.facts.nodes if isinstance(node, s.IfCaseStatement)]
        return {id(part) for root in (*roots, *heads) if root for part in descendants(root)}

    def literal_types(self, literal: n.Expression, types: tuple[t.DartType, ...]) -> str:
        if id(literal) in self._after_else_or_case and not isinstance(literal, n.ListLiteral):
            return self.angled(types)
        return super().literal_types(literal, types)

    def pattern_types(self, pattern: n.Pattern, types: tuple[t.DartType, ...]) -> str:
        if isinstance(pattern, s.MapPattern) and id(pattern) in self._after_else_or_case:
            return self.angled(types)
        return super().pattern_types(pattern, types)

    # pattern-assignment-as-value-rejected

    @cached_property
    def _statements(self) -> set[int]:
        return {id(node.expression) for node in self.facts.nodes if isinstance(node, n.ExpressionStatement)}

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        is_value = isinstance(node, s.PatternAssignment) and id(node) not in self._statements
        return super().text(node, Level.CONDITIONAL if is_value and at_least == Level.ANY else at_least)
