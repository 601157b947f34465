"""Which statements of a program ran, and which rules fired within which constructs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from machine.configurations import Configuration
from machine.engine import Run, run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax.types import DartType, Node
from machine.kernel.syntax.walk import children
from machine.semantics import SPECIFICATION
from machine.table import Semantics

TOP = "function"

_CONSTRUCTS: dict[type, str] = {
    **dict.fromkeys(n.LOOPS, "loop"),
    **dict.fromkeys((n.SwitchStatement, s.PatternSwitchStatement, s.SwitchExpression), "switch"),
    **dict.fromkeys((n.IfStatement, s.IfCaseStatement), "if"),
    **dict.fromkeys((n.FunctionExpression, n.FunctionDeclaration), "closure"),
    n.TryCatch: "try",
    n.TryFinally: "try",
    n.Catch: "catch",
    n.Constructor: "constructor",
    n.Field: "initializer",
    n.ConstantExpression: "constant",
    s.Collection: "collection",
    s.PatternGuard: "case",
}
_RULE_NAMES = {rule.focus: rule.name for rule in SPECIFICATION.rules.values() if issubclass(rule.focus, Node)}

Pair = tuple[str, str]
"""A rule, and the construct nearest around the node that it fired on."""


@dataclass(frozen=True)
class Coverage:
    pairs: frozenset[Pair]
    statements: int
    statements_run: int


def _enclosing(parent: Node, child: Node, outer: str) -> str:
    if isinstance(parent, n.TryFinally) and child is parent.finalizer:
        return "finally"
    if isinstance(parent, n.FunctionNode) and parent.async_marker != "sync":
        return parent.async_marker
    return _CONSTRUCTS.get(type(parent), outer)


class Recorder:
    """Runs programs on a semantics whose rules also note the nodes that they fire on."""

    def __init__(self, semantics: Semantics) -> None:
        self.reached: set[int] = set()
        names = set(_RULE_NAMES.values()) & semantics.rules.keys()
        self._semantics = semantics.override(
            {name: self._noting(semantics.rules[name].apply) for name in names}
        )

    def _noting(self, apply: Callable[..., Configuration]) -> Callable[..., Configuration]:
        note = self.reached.add

        # Fixed parameters are much cheaper than `*arguments`, and this runs at most steps of the machine.
        def noting_expression(node: Any, env: Any, context: Any, k: Any) -> Configuration:
            note(id(node))
            return apply(node, env, context, k)

        def noting_statement(node: Any, env: Any, jumps: Any, context: Any, k: Any) -> Configuration:
            note(id(node))
            return apply(node, env, jumps, context, k)

        return noting_expression if apply.__code__.co_argcount == 4 else noting_statement

    def run(self, program: n.Program, max_steps: int) -> tuple[Run, Coverage]:
        self.reached.clear()
        result = run(program, self._semantics, max_steps=max_steps)
        pairs: set[Pair] = set()
        statements = statements_run = 0
        pending: list[tuple[Node, str]] = [(program, TOP)]
        while pending:
            node, enclosing = pending.pop()
            if id(node) in self.reached and type(node) in _RULE_NAMES:
                pairs.add((_RULE_NAMES[type(node)], enclosing))
            if isinstance(node, n.Block):
                listed = [
                    id(inner) in self.reached for inner in node.statements if not isinstance(inner, n.Block)
                ]
                statements, statements_run = statements + len(listed), statements_run + sum(listed)
            pending += [
                (child, _enclosing(node, child, enclosing))
                for child in children(node)
                if not isinstance(child, DartType) and not isinstance(node, s.InferredType)
            ]
        return result, Coverage(frozenset(pairs), statements, statements_run)


@dataclass
class Steering:
    """Favours a production within a construct where the rule that it leads to has not yet fired."""

    seen: set[Pair] = field(default_factory=set)
    _rule_of: dict[str, str] = field(default_factory=dict)

    def note(self, production: str, node: Node) -> None:
        if production not in self._rule_of:
            node = node.expression if isinstance(node, n.ExpressionStatement) else node
            self._rule_of[production] = _RULE_NAMES[type(node)]

    def factor(self, production: str, enclosing: str) -> int:
        rule = self._rule_of.get(production)
        return 3 if self.seen and rule is not None and (rule, enclosing) not in self.seen else 1
