"""Expressions as blocks. Each leaves its value in a stack temporary and goes on at a given label."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from machine.kernel.blocks import runtime
from machine.kernel.blocks.graph import CodeBlock, Graph, Kind, one_line
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import assignment_to
from machine.kernel.syntax.names import OPERATORS
from machine.kernel.syntax.walk import N, children, map_children

_CALLS = (
    n.StaticInvocation,
    n.InstanceInvocation,
    n.FunctionInvocation,
    n.ConstructorInvocation,
    n.DynamicInvocation,
    n.SuperMethodInvocation,
)
# These evaluate their operands from left to right, and then do their work.
_STRICT = (
    *_CALLS, n.InstanceGet, n.InstanceSet, n.StaticSet, n.VariableSet, n.DynamicGet, n.DynamicSet, n.SuperPropertySet, n.Not, n.EqualsCall,
    n.EqualsNull, n.NullCheck, n.IsExpression, n.AsExpression, n.ListLiteral, n.RecordLiteral,
)  # fmt: skip
_LITERALS = (n.IntLiteral, n.DoubleLiteral, n.BoolLiteral, n.StringLiteral, n.NullLiteral, n.ThisExpression)


@dataclass(frozen=True)
class Place:
    """Where code is translated: the label for exceptions, and the first free slot of the stack."""

    exception: int
    slot: int = 0

    @property
    def deeper(self) -> Place:
        return replace(self, slot=self.slot + 1)


def _operands(node: t.Node) -> list[n.Expression]:
    nested = (
        [child] if isinstance(child, n.Expression) else _operands(child)
        for child in children(node)
        if not isinstance(child, t.DartType)
    )
    return [operand for found in nested for operand in found]


def _with_operands(node: N, new: Mapping[int, n.Expression]) -> N:
    return map_children(
        node, lambda child: new[id(child)] if isinstance(child, n.Expression) else _with_operands(child, new)
    )


def _is_leaf(e: n.Expression) -> bool:
    return isinstance(e, (*_LITERALS, n.VariableGet))


@dataclass
class ExpressionTranslator:
    """`inner` translates the functions nested in a node that is kept whole. `translated` are the top-level
    functions that take continuations. `suffix` keeps names apart from those of enclosing functions."""

    graph: Graph
    types: Mapping[int, t.DartType]
    inner: Callable[[N], N]
    translated: frozenset[str]
    suffix: str

    def __post_init__(self) -> None:
        self.table, self.received = f"cpsB{self.suffix}", f"cpsV{self.suffix}"
        self._temporaries: dict[tuple[int, t.DartType], str] = {}

    def label(self) -> int:
        self.graph.label_count += 1
        return self.graph.label_count - 1

    def address(self, label: int) -> n.Expression:
        return runtime.call(self.table, "[]", n.IntLiteral(label))

    def go(self, label: int, value: n.Expression | None = None) -> n.Statement:
        return n.ReturnStatement(runtime.step(self.address(label), value))

    def share(self, name: str, type_: t.DartType) -> str:
        self.graph.variables[name] = n.VariableDeclaration(name, type_, is_late=True)
        return name

    def stack(self, at: Place, type_: t.DartType) -> str:
        """Stack(s). Dart is typed, so a slot has one variable for each type that it holds."""
        if (at.slot, type_) not in self._temporaries:
            self._temporaries[at.slot, type_] = self.share(
                f"cpsS{at.slot}_{len(self._temporaries)}{self.suffix}", type_
            )
        return self._temporaries[at.slot, type_]

    # The six kinds of block

    def add(
        self, label: int, kind: Kind, body: Sequence[n.Statement], at: Place, text: str, *successors: int
    ) -> None:
        self.graph.blocks.append(CodeBlock(label, kind, tuple(body), at.exception, text, successors))

    def exp(
        self, label: int, into: str | None, value: n.Expression, then: int, at: Place, kind: Kind = "exp"
    ) -> None:
        action = value if into is None else n.VariableSet(into, value)
        self.add(label, kind, [n.ExpressionStatement(action), self.go(then)], at, one_line(action), then)

    def cond(self, label: int, test: n.Expression, if_true: int, if_false: int, at: Place) -> None:
        self.add(
            label,
            "cond",
            [n.IfStatement(test, n.Block((self.go(if_true),))), self.go(if_false)],
            at,
            one_line(test),
            if_true,
            if_false,
        )

    def jump(self, label: int, target: int, at: Place) -> None:
        self.add(label, "cond", [self.go(target)], at, "true", target)

    def ret(self, label: int, value: n.Expression, then: int, at: Place) -> None:
        self.add(label, "ret", [self.go(then, value)], at, one_line(value), then)

    def recv(self, label: int, into: str, type_: t.DartType, then: int, at: Place) -> None:
        self.add(
            label,
            "recv",
            [runtime.assign(into, n.AsExpression(n.VariableGet(self.received), type_)), self.go(then)],
            at,
            into,
            then,
        )

    def call(
        self, label: int, invocation: n.Expression, into: str | None, type_: t.DartType, then: int, at: Place
    ) -> None:
        receiver = then if into is None else self.label()
        if isinstance(invocation, n.StaticInvocation) and invocation.target in self.translated:
            values = (self.address(receiver), self.address(at.exception), *invocation.arguments.values)
            body: list[n.Statement] = [
                n.ReturnStatement(
                    n.StaticInvocation(
                        f"cps_{invocation.target}", replace(invocation.arguments, values=values)
                    )
                )
            ]
        else:
            body = (
                [n.ExpressionStatement(invocation), self.go(receiver)]
                if into is None
                else [self.go(receiver, invocation)]
            )
        self.add(label, "call", body, at, one_line(invocation), receiver)
        if into is not None:
            self.recv(receiver, into, type_, then, at)

    # Expressions

    def operand(self, e: n.Expression, label: int, at: Place) -> tuple[n.Expression, int]:
        """Evaluates it from `label` on. Gives what reads its value, and the label at which to go on."""
        if isinstance(e, _LITERALS):
            return e, label
        e, type_ = (
            (n.AsExpression(e.operand, e.type), e.type)
            if isinstance(e, s.ImplicitCast)
            else (e, self.types[id(e)])
        )
        into, then = self.stack(at, type_), self.label()
        self.expression(e, label, into, then, at)
        return n.VariableGet(into), then

    def operands(
        self, expressions: Sequence[n.Expression], label: int, at: Place
    ) -> tuple[dict[int, n.Expression], int, Place]:
        reads = {}
        for index, e in enumerate(expressions):
            # A variable may be read late only if nothing evaluated after it can change it.
            if all(map(_is_leaf, expressions[index:])):
                reads[id(e)] = e
            else:
                (reads[id(e)], label), at = self.operand(e, label, at), at.deeper
        return reads, label, at

    def expression(self, e: n.Expression, label: int, into: str | None, then: int, at: Place) -> None:
        match e:
            case n.LogicalExpression(left, operator, right):
                decided = n.BoolLiteral(operator == "||")
                one, other = (decided, right) if operator == "||" else (right, decided)
                self._choose(left, one, other, label, into, then, at)
            case n.ConditionalExpression(test, one, other):
                self._choose(test, one, other, label, into, then, at)
            case n.Throw(thrown):
                value, label = self.operand(thrown, label, at)
                self.ret(label, value, at.exception, at)
                if into is not None:
                    # Nothing jumps here, but Dart rejects a read of a `late` variable that no code assigns.
                    self.exp(self.label(), into, n.Throw(n.IntLiteral(0)), then, at)
            case s.CompoundAssignment(
                n.VariableGet() | n.StaticGet() | n.InstanceGet() | n.InstanceInvocation() as target,
                operator,
                value,
            ) if operator != "??":
                self._compound(target, operator, value, self.types[id(e)], label, into, then, at)
            case _ if isinstance(e, _STRICT) and all(
                self.types.get(id(operand)) != t.NEVER for operand in _operands(e)
            ):
                reads, label, _ = self.operands(_operands(e), label, at)
                if isinstance(e, _CALLS) and getattr(e, "name", "") not in OPERATORS:
                    self.call(label, _with_operands(e, reads), into, self.types[id(e)], then, at)
                else:
                    self.exp(label, into, _with_operands(e, reads), then, at)
            case s.ImplicitCast(operand, type_):
                self.expression(n.AsExpression(operand, type_), label, into, then, at)
            case _:
                self.exp(label, into, self.inner(e), then, at)

    def branch(self, test: n.Expression, label: int, if_true: int, if_false: int, at: Place) -> None:
        value, label = (test, label) if _is_leaf(test) else self.operand(test, label, at)
        self.cond(label, value, if_true, if_false, at)

    def _choose(
        self,
        test: n.Expression,
        one: n.Expression,
        other: n.Expression,
        label: int,
        into: str | None,
        then: int,
        at: Place,
    ) -> None:
        if_true, if_false = self.label(), self.label()
        self.branch(test, label, if_true, if_false, at)
        self.expression(one, if_true, into, then, at)
        self.expression(other, if_false, into, then, at)

    def _compound(
        self,
        target: n.Expression,
        operator: str,
        value: n.Expression,
        type_: t.DartType,
        label: int,
        into: str | None,
        then: int,
        at: Place,
    ) -> None:
        """The old value is read before the right side is evaluated."""
        reads = {}
        for part in _operands(target):
            (reads[id(part)], label), at = self.operand(part, label, at), at.deeper
        read, old, after_read = (
            _with_operands(target, reads),
            self.stack(at, self.types[id(target)]),
            self.label(),
        )
        self.exp(label, old, read, after_read, at)
        right, label = self.operand(value, after_read, at.deeper)
        result, computed, written = (
            self.stack(at, type_),
            self.label(),
            then if into is None else self.label(),
        )
        self.exp(label, result, runtime.call(old, operator, right), computed, at)
        self.exp(computed, None, assignment_to(read, n.VariableGet(result)), written, at)
        if into is not None:
            self.exp(written, into, n.VariableGet(result), then, at)
