"""Rewrites of one node that keep its meaning, and steer clear of one known bug each."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.walk import N, descendants, map_children

_V = t.TypeParameterType("V")
OPAQUE = n.Procedure(
    "opaque",
    n.FunctionNode(
        n.ReturnStatement(n.VariableGet("value")),
        _V,
        (n.VariableDeclaration("value", _V),),
        type_parameters=(t.TypeParameter(_V.name),),
    ),
    pragma="vm:never-inline",
)
_TRIES = (n.TryCatch, n.TryFinally)
_PARTS_OF_TRY: dict[type, tuple[str, ...]] = {
    n.TryCatch: ("body",),
    n.Catch: ("body",),
    n.TryFinally: ("body", "finalizer"),
}
_ASSIGNMENTS = (n.VariableSet, s.CompoundAssignment, s.Increment, s.AssignedVariablePattern)
_TESTED_FIELD: dict[type, str] = {
    n.IsExpression: "operand",
    n.AsExpression: "operand",
    s.SwitchExpression: "expression",
    s.PatternSwitchStatement: "expression",
    s.IfCaseStatement: "expression",
}


def _opaque(value: n.Expression, type_: t.DartType) -> n.Expression:
    return n.StaticInvocation(OPAQUE.name, n.Arguments((value,), (type_,)))


def no_type_of_interest(node: t.Node) -> t.Node:
    """`x is T`  ->  `(x,).$1 is T`, so that no later assignment can promote `x` to `T`"""
    field = _TESTED_FIELD.get(type(node))
    if field is None or not isinstance(getattr(node, field), n.VariableGet):
        return node
    return _changed(node, field, lambda tested: n.InstanceGet(n.RecordLiteral(n.Arguments((tested,))), "$1"))


def no_question_mark_before_arrow(node: t.Node) -> t.Node:
    """`_ as int? => e`  ->  `_ as int? && _ => e`"""
    if not isinstance(node, s.SwitchExpressionCase) or node.head.guard is not None:
        return node
    last = node.head.pattern
    while isinstance(last, s.OrPattern | s.AndPattern):
        last = last.right
    if not (isinstance(last, s.CastPattern) and isinstance(last.type, t.NullableType)):
        return node
    return replace(node, head=s.PatternGuard(s.AndPattern(node.head.pattern, s.WildcardPattern())))


def receiver_of_unknown_class(node: t.Node) -> t.Node:
    """`(o as dynamic).m(x)`  ->  `opaque<dynamic>(o).m(x)`"""
    if isinstance(node, n.DynamicSet) or (isinstance(node, n.DynamicInvocation) and node.arguments.values):
        return replace(node, receiver=_opaque(node.receiver, t.DYNAMIC))
    return node


def receiver_not_this(node: t.Node) -> t.Node:
    """`(this as dynamic).x`  ->  `opaque<dynamic>(this).x`"""
    if isinstance(node, n.DynamicGet | n.DynamicInvocation) and any(
        isinstance(part, n.ThisExpression) for part in descendants(node.receiver)
    ):
        return replace(node, receiver=_opaque(node.receiver, t.DYNAMIC))
    return node


def _untyped(let: n.Let) -> n.Let:
    """A `let` is written as a switch, which tests the variable's type. This casts at each use instead."""

    def cast(node: t.Node) -> t.Node:
        if isinstance(node, n.VariableGet) and node.name == let.variable.name:
            return n.AsExpression(node, let.variable.type)
        return map_children(node, cast)

    return map_children(replace(let, variable=replace(let.variable, type=t.ANYTHING)), cast)


def null_within_future_or(node: t.Node) -> t.Node:
    """`x is FutureOr<T>?`  ->  `x is FutureOr<T?>`, which differs only for a future of null"""

    def moved(type_: t.Node) -> t.Node:
        match type_:
            case t.NullableType(t.FutureOrType(inner)):
                return t.FutureOrType(t.nullable(inner))
            case t.RecordType() | t.NamedType() | t.NullableType() | t.FutureOrType():
                return map_children(type_, moved)
        return type_

    if isinstance(node, n.Let) and moved(node.variable.type) is not node.variable.type:
        return _untyped(node)
    is_test = isinstance(node, n.IsExpression | s.WildcardPattern | s.VariablePattern)
    return map_children(node, moved) if is_test else node


def type_literal_not_constant(node: t.Node) -> t.Node:
    """`int`  ->  `opaque<Type>(int)`"""
    return _opaque(node, t.TYPE) if isinstance(node, n.TypeLiteral) else node


def _capturing(node: t.Node, kinds: tuple[type, ...]) -> t.Node:
    """With a closure before each statement of those kinds, which reads the outer variables that it assigns."""
    if isinstance(node, n.Expression):
        return node
    if not isinstance(node, kinds):
        return map_children(node, lambda child: _capturing(child, kinds))
    parts = list(descendants(node))
    own = {part.name for part in parts if isinstance(part, n.VariableDeclaration | s.VariablePattern)}
    written = (
        part.target if isinstance(part, s.CompoundAssignment | s.Increment) else part
        for part in parts
        if isinstance(part, _ASSIGNMENTS)
    )
    names = dict.fromkeys(
        target.name
        for target in written
        if isinstance(target, n.VariableGet | n.VariableSet | s.AssignedVariablePattern)
        and target.name not in own
    )
    if not names:
        return node
    assert isinstance(node, n.Statement)
    reads = n.Block(tuple(n.ExpressionStatement(n.VariableGet(name)) for name in names))
    return n.Block((n.ExpressionStatement(n.FunctionExpression(n.FunctionNode(reads))), node))


def _changed(node: N, field: str, change: Callable[[Any], t.Node]) -> N:
    made = change(getattr(node, field))
    return node if made is getattr(node, field) else replace(node, **{field: made})


def nested_tries_variables_captured(node: t.Node) -> t.Node:
    """`catch (_) { try { x = 1; } … }`  ->  `catch (_) { () { x; }; try { x = 1; } … }`, and so in any part of a `try`"""
    for field in _PARTS_OF_TRY.get(type(node), ()):
        node = _changed(node, field, lambda code: _capturing(code, _TRIES))
    return node


def loops_variables_captured(node: t.Node) -> t.Node:
    """`try { while (c) { x = 1; } }`  ->  `try { () { x; }; while (c) { x = 1; } }`"""
    return (
        _changed(node, "body", lambda code: _capturing(code, n.LOOPS)) if isinstance(node, _TRIES) else node
    )


def looping_collection_apart(node: t.Node) -> t.Node:
    """`[for (…) e]`  ->  `(() => [for (…) e])()`"""
    if not isinstance(node, s.Collection):
        return node
    parts = list(descendants(node))
    if any(isinstance(part, n.AwaitExpression) for part in parts) or not any(
        isinstance(part, (*n.LOOPS, s.Spread)) for part in parts
    ):
        return node
    return n.FunctionInvocation(n.FunctionExpression(n.FunctionNode(n.ReturnStatement(node), node.type)))


def generic_closure_not_inlined(node: t.Node) -> t.Node:
    """`g<T>([x]) { a; }`  ->  `g<T>([x]) { try { a; } finally {} }`"""
    if not (
        isinstance(node, n.FunctionDeclaration)
        and node.function.type_parameters
        and node.function.optional_count
    ):
        return node
    return replace(node, function=_changed(node.function, "body", lambda body: n.TryFinally(body, n.Block())))


def creation_without_context(node: t.Node) -> t.Node:
    """`C<num> c = C<num>(0)`  ->  `C<num> c = C<num>(0) as C<num>`, so that the context does not give its type arguments"""
    made = node.expression if isinstance(node, n.ConstantExpression) else node
    if isinstance(made, n.ConstructorInvocation):
        type_ = made.type
    elif isinstance(made, n.StaticInvocation) and "." in made.target:
        type_ = t.InterfaceType(made.target.partition(".")[0], made.arguments.types)
    else:
        return node
    assert isinstance(node, n.Expression)
    return n.AsExpression(node, type_) if type_.arguments and not type_.name.startswith("core::_") else node


def _in_loops(node: t.Node, change: Callable[[n.ForStatement], n.ForStatement]) -> t.Node:
    """For each `for` among the elements of a collection."""
    if isinstance(node, n.Expression):
        return node
    node = map_children(node, lambda child: _in_loops(child, change))
    return change(node) if isinstance(node, n.ForStatement) else node


def _reading_its_variables(loop: n.ForStatement) -> n.ForStatement:
    unread = [n.VariableGet(v.name) for v in loop.variables if n.VariableGet(v.name) not in descendants(loop)]
    return replace(loop, updates=(*loop.updates, *unread)) if unread else loop


def loop_variables_read(node: t.Node) -> t.Node:
    """`[for (int _ = 0; c; ) e]`  ->  `[for (int i = 0; c; i) e]`"""
    if not isinstance(node, s.Collection):
        return node
    return map_children(node, lambda element: _in_loops(element, _reading_its_variables))


def _with_a_dependent_variable(loop: n.ForStatement) -> n.ForStatement:
    copies = (
        replace(v, name=f"{v.name}again", initializer=n.VariableGet(v.name)) for v in loop.variables[-1:]
    )
    return _reading_its_variables(replace(loop, variables=(*loop.variables, *copies)))


def no_pattern_loop_in_a_map(node: t.Node) -> t.Node:
    """`{for (var (i,) = (0,); …) …}`  ->  `{for (int i = 0, again = i; …) …}`, which no pattern can declare"""
    if not (isinstance(node, s.Collection) and node.type.name == "core::Map"):
        return node
    return map_children(node, lambda element: _in_loops(element, _with_a_dependent_variable))


def no_pattern_loop_continued(node: t.Node) -> t.Node:
    """The same, for a loop that is the target of a `continue`."""
    if isinstance(node, n.ForStatement) and node.variables and isinstance(node.body, n.LabeledStatement):
        return _with_a_dependent_variable(node)
    return node


def _else_if(node: t.Node) -> t.Node:
    node = map_children(node, _else_if)
    if isinstance(node, n.IfStatement | s.IfCaseStatement) and isinstance(node.otherwise, s.Element):
        return replace(node, otherwise=n.IfStatement(n.BoolLiteral(True), node.otherwise))
    return node


def no_brace_after_else(node: t.Node) -> t.Node:
    """`[if (c) (a) else {}]`  ->  `[if (c) (a) else if (true) {}]`, within a constant too"""
    return _else_if(node) if isinstance(node, s.Collection | n.ConstantExpression | n.EnumValue) else node
