"""Known bugs that the machine cannot imitate: rejections by the front end, and faults of the optimiser.

Each has a narrow rewrite that keeps a program's meaning and steers clear of the bug. If Dart gets the
rewritten program right, the bug is taken to be the cause.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from harness.compare import kind_of_difference
from harness.lab import Lab, Target, written
from harness.triage.confirmation import eager_target_showing, outcome_alone
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.walk import descendants, map_children, room_for_nesting
from machine.outcome import Outcome

_V = t.TypeParameterType("V")
_OPAQUE = n.Procedure(
    "opaque$",
    n.FunctionNode(
        n.ReturnStatement(n.VariableGet("value")),
        _V,
        (n.VariableDeclaration("value", _V),),
        type_parameters=(t.TypeParameter(_V.name),),
    ),
    pragma="vm:never-inline",
)
_TESTED_FIELD: dict[type, str] = {
    n.IsExpression: "operand",
    n.AsExpression: "operand",
    s.SwitchExpression: "expression",
    s.PatternSwitchStatement: "expression",
    s.IfCaseStatement: "expression",
}


@dataclass(frozen=True)
class Workaround:
    """`cases` are the bug's forms in the corpus; the first gives it its name. `change` sees each node."""

    cases: tuple[str, ...]
    stage: Literal["front-end", "optimizer"]
    change: Callable[[Any], t.Node]

    @property
    def name(self) -> str:
        return self.cases[0]

    def applied_to(self, program: n.Program) -> n.Program | None:
        """None if the program has nothing to steer clear of."""

        def visit(node: t.Node) -> t.Node:
            # What these mean depends on their very form.
            if isinstance(node, s.InferredType | n.ConstantExpression | s.ConstantPattern | t.DartType):
                return node
            return self.change(map_children(node, visit))

        with room_for_nesting():
            changed = map_children(program, visit)
        return None if changed is program else replace(changed, procedures=(*changed.procedures, _OPAQUE))


def _opaque(value: n.Expression, type_: t.DartType) -> n.Expression:
    return n.StaticInvocation(_OPAQUE.name, n.Arguments((value,), (type_,)))


def _no_type_of_interest(node: Any) -> t.Node:
    """`x is T`  ->  `(x,).$1 is T`, so that no later assignment can promote `x` to `T`"""
    field = _TESTED_FIELD.get(type(node))
    if field and isinstance(tested := getattr(node, field), n.VariableGet):
        node = replace(node, **{field: n.InstanceGet(n.RecordLiteral(n.Arguments((tested,))), "$1")})
    result: t.Node = node
    return result


def _no_question_mark_before_arrow(node: t.Node) -> t.Node:
    """`_ as int? => e`  ->  `_ as int? && _ => e`"""
    if not isinstance(node, s.SwitchExpressionCase) or node.head.guard is not None:
        return node
    last = node.head.pattern
    while isinstance(last, s.OrPattern | s.AndPattern):
        last = last.right
    if not (isinstance(last, s.CastPattern) and isinstance(last.type, t.NullableType)):
        return node
    return replace(node, head=s.PatternGuard(s.AndPattern(node.head.pattern, s.WildcardPattern())))


def _receiver_of_unknown_class(node: t.Node) -> t.Node:
    """`(o as dynamic).m(x)`  ->  `opaque<dynamic>(o).m(x)`"""
    if isinstance(node, n.DynamicSet) or (isinstance(node, n.DynamicInvocation) and node.arguments.values):
        return replace(node, receiver=_opaque(node.receiver, t.DYNAMIC))
    return node


def _receiver_not_this(node: t.Node) -> t.Node:
    """`(this as dynamic).x`  ->  `opaque<dynamic>(this).x`"""
    if (
        isinstance(node, n.DynamicGet)
        or (isinstance(node, n.DynamicInvocation) and not node.arguments.values)
    ) and any(isinstance(part, n.ThisExpression) for part in descendants(node.receiver)):
        return replace(node, receiver=_opaque(node.receiver, t.DYNAMIC))
    return node


def _null_within_future_or(node: t.Node) -> t.Node:
    """`x is FutureOr<T>?`  ->  `x is FutureOr<T?>`, which differs only for a future of null"""

    def moved(type_: t.Node) -> t.Node:
        match type_:
            case t.NullableType(t.FutureOrType(inner)):
                return t.FutureOrType(t.nullable(inner))
            case t.RecordType() | t.NamedType() | t.NullableType() | t.FutureOrType():
                return map_children(type_, moved)
        return type_

    is_test = isinstance(node, n.IsExpression | s.WildcardPattern | s.VariablePattern)
    return map_children(node, moved) if is_test else node


def _type_literal_not_constant(node: t.Node) -> t.Node:
    """`int`  ->  `opaque<Type>(int)`"""
    return _opaque(node, t.TYPE) if isinstance(node, n.TypeLiteral) else node


def _variables_off_the_stack(node: t.Node) -> t.Node:
    """`catch (_) { try { x = 1; } … }`  ->  `catch (_) { () { x; }; try { x = 1; } … }`"""
    field = {n.Catch: "body", n.TryFinally: "finalizer"}.get(type(node))
    if field is None:
        return node
    handler = getattr(node, field)
    parts = list(descendants(handler))
    own = {part.name for part in parts if isinstance(part, n.VariableDeclaration | s.VariablePattern)}
    assigned = {
        inner.name: None
        for part in parts
        if isinstance(part, n.TryCatch | n.TryFinally)
        for inner in descendants(part.body)
        if isinstance(inner, n.VariableSet) and inner.name not in own
    }
    if not assigned:
        return node
    reads = n.Block(tuple(n.ExpressionStatement(n.VariableGet(name)) for name in assigned))
    capture = n.ExpressionStatement(n.FunctionExpression(n.FunctionNode(reads)))
    return replace(node, **{field: n.Block((capture, handler))})


WORKAROUNDS = (
    Workaround(("cast-pattern-to-nullable-before-arrow",), "front-end", _no_question_mark_before_arrow),
    Workaround(("assignment-promotes-to-supertype",), "front-end", _no_type_of_interest),
    Workaround(("dynamic-call-unchecked",), "optimizer", _receiver_of_unknown_class),
    Workaround(("dynamic-getter-ignores-mixin",), "optimizer", _receiver_not_this),
    Workaround(
        ("null-is-not-nullable-future-or", "record-with-null-is-not-nullable-future-or"),
        "optimizer",
        _null_within_future_or,
    ),
    Workaround(
        ("type-literal-cast-crash", "type-literal-compared-crash"), "optimizer", _type_literal_not_constant
    ),
    Workaround(("nested-catch-slots",), "optimizer", _variables_off_the_stack),
)


def curing_workarounds(
    program: n.Program,
    expected: Outcome,
    actual: Outcome,
    target: Target,
    lab: Lab,
    is_excused: Callable[[Outcome], bool] = lambda _: False,
) -> list[Workaround]:
    """Those with which the target gets the program right, or wrong only in a way that `is_excused`."""
    is_rejected = actual.ending.kind == "rejected"
    if not is_rejected and not target.mode.flags:
        return []

    stage = "front-end" if is_rejected else "optimizer"
    rewritten = {w: made for w in WORKAROUNDS if w.stage == stage and (made := w.applied_to(program))}

    def is_right(source: Path, on: Target) -> bool:
        if is_rejected:
            return lab.run([source], [on])[0][on].ending.is_answer
        outcome = outcome_alone(source, on, lab)
        return kind_of_difference(expected, outcome) is None or is_excused(outcome)

    if not rewritten:
        return []
    with written([program, *rewritten.values()]) as (original, *sources):
        # A cure means nothing unless the program fails without it in the very same setting.
        fails = is_rejected or not is_right(original, target)
        setting = target if fails else eager_target_showing(original, expected, actual, target, lab)
        return [
            w for w, source in zip(rewritten, sources, strict=True) if setting and is_right(source, setting)
        ]
