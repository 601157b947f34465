"""Rewrites for bugs of the runtime and the optimiser."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from generators.reduction.subject import declared_names
from harness.triage.rewrites.shared import LEFT_ALONE, assigned_within, changed, opaque
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke
from machine.kernel.syntax.walk import descendants, map_children, names_in

_TRIES = (n.TryCatch, n.TryFinally)
_PARTS_OF_TRY: dict[type, tuple[str, ...]] = {
    n.TryCatch: ("body",),
    n.Catch: ("body",),
    n.TryFinally: ("body", "finalizer"),
}


def receiver_of_unknown_class(node: t.Node) -> t.Node:
    """`(o as dynamic).m(x)`  ->  `opaque<dynamic>(o).m(x)`"""
    if isinstance(node, n.DynamicSet) or (isinstance(node, n.DynamicInvocation) and node.arguments.values):
        return replace(node, receiver=opaque(node.receiver, t.DYNAMIC))
    return node


def receiver_not_this(node: t.Node) -> t.Node:
    """`(this as dynamic).x`  ->  `opaque<dynamic>(this).x`"""
    if isinstance(node, n.DynamicGet | n.DynamicInvocation) and any(
        isinstance(part, n.ThisExpression) for part in descendants(node.receiver)
    ):
        return replace(node, receiver=opaque(node.receiver, t.DYNAMIC))
    return node


def _cast_at_each_use(node: t.Node, types: Mapping[str, t.DartType]) -> t.Node:
    if isinstance(node, n.VariableGet) and node.name in types:
        return n.AsExpression(node, types[node.name])
    return map_children(node, lambda child: _cast_at_each_use(child, types))


def _null_moved_in(type_: t.Node) -> t.Node:
    match type_:
        case t.DartType(erased=erased) if erased is not type_:
            return type_ if (moved := _null_moved_in(erased)) is erased else moved
        case t.NullableType(t.FutureOrType(inner)):
            return t.FutureOrType(t.nullable(inner))
        case t.RecordType() | t.NamedType() | t.NullableType() | t.FutureOrType():
            return map_children(type_, _null_moved_in)
    return type_


def _variables_retyped(owner: t.Node, patterns: Sequence[n.Pattern]) -> t.Node:
    variables = [
        part
        for pattern in patterns
        for part in descendants(pattern)
        if isinstance(part, s.VariablePattern) and _null_moved_in(part.type) is not part.type
    ]

    def retyped(node: t.Node) -> t.Node:
        is_one = any(node is variable for variable in variables)
        return map_children(node, _null_moved_in if is_one else retyped)

    types = {variable.name: variable.type for variable in variables}
    return _cast_at_each_use(retyped(owner), types) if variables else owner


def _has_null_within(node: t.Node) -> bool:
    return isinstance(node, t.FutureOrType) and t.nullable(node.inner) == node.inner


def _with_a_default(switch: s.SwitchExpression) -> s.SwitchExpression:
    """Dart does not see that `FutureOr<T?>` covers `null`, which is `future-or-pattern-misses-null`."""
    default = s.SwitchExpressionCase(s.PatternGuard(s.WildcardPattern()), n.Throw(n.IntLiteral(0)))
    parts = (part for case in switch.cases for part in descendants(case.head.pattern))
    if any(map(_has_null_within, parts)) and switch.cases[-1].head != default.head:
        return replace(switch, cases=(*switch.cases, default))
    return switch


def null_within_future_or(node: t.Node) -> t.Node:
    """`x is FutureOr<T>?`  ->  `x is FutureOr<T?>`, which differs only for a future of null"""
    match node:
        # A `let` is written as a switch, which tests the variable's type.
        case n.Let(variable) if _null_moved_in(variable.type) is not variable.type:
            untyped = replace(node, variable=replace(variable, type=t.ANYTHING))
            return _cast_at_each_use(untyped, {variable.name: variable.type})
        case s.IfCaseStatement(head=head) | s.SwitchExpressionCase(head=head):
            return _variables_retyped(node, [head.pattern])
        case s.SwitchExpression():
            return _with_a_default(node)
        case s.PatternSwitchCase(heads):
            return _variables_retyped(node, [head.pattern for head in heads])
        case s.PatternVariableDeclaration(pattern=pattern):
            return _variables_retyped(node, [pattern])
        case n.IsExpression() | s.WildcardPattern():
            return map_children(node, _null_moved_in)
    return node


def type_literal_not_constant(node: t.Node) -> t.Node:
    """`int`  ->  `opaque<Type>(int)`"""
    return opaque(node, t.TYPE) if isinstance(node, n.TypeLiteral) else node


def _reading(names: list[str]) -> n.Expression:
    reads = n.Block(tuple(n.ExpressionStatement(n.VariableGet(name)) for name in names))
    return n.FunctionExpression(n.FunctionNode(reads))


def _capturing(node: t.Node, kinds: tuple[type, ...]) -> t.Node:
    """With a closure before each statement of those kinds, which reads the outer variables that it assigns."""
    if isinstance(node, n.Expression):
        return node
    if not isinstance(node, kinds):
        return map_children(node, lambda child: _capturing(child, kinds))
    own = declared_names(node)
    names = [name for name in assigned_within(node) if name not in own]
    if not names:
        return node
    assert isinstance(node, n.Statement)
    return n.Block((n.ExpressionStatement(_reading(names)), node))


def nested_tries_variables_captured(node: t.Node) -> t.Node:
    """`catch (_) { try { x = 1; } … }`  ->  `catch (_) { () { x; }; try { x = 1; } … }`, and so in any part of a `try`"""
    for field in _PARTS_OF_TRY.get(type(node), ()):
        node = changed(node, field, lambda code: _capturing(code, _TRIES))
    return node


def several_tries_variables_captured(node: t.Node) -> t.Node:
    """As that, and before every `try` of a function that has more than one."""
    if isinstance(node, n.FunctionNode) and sum(isinstance(part, _TRIES) for part in descendants(node)) > 1:
        return changed(node, "body", lambda code: _capturing(code, _TRIES))
    return nested_tries_variables_captured(node)


def loops_variables_captured(node: t.Node) -> t.Node:
    """`try { while (c) { x = 1; } }`  ->  `try { () { x; }; while (c) { x = 1; } }`"""
    return changed(node, "body", lambda code: _capturing(code, n.LOOPS)) if isinstance(node, _TRIES) else node


def generators_counters_captured(node: t.Node) -> t.Node:
    """`sync* { do { x++; } … }`  ->  `sync* { () { x; }; do { x++; } … }`, and so for any loop"""
    if isinstance(node, n.FunctionNode) and node.async_marker == "sync*" and node.body is not None:
        return changed(node, "body", lambda code: _capturing(code, n.LOOPS))
    return node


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
    return replace(node, function=changed(node.function, "body", lambda body: n.TryFinally(body, n.Block())))


def open_comparable_tested_by_the_library(node: t.Node) -> t.Node:
    """`x is Comparable<T>`  ->  `[x].whereType<Comparable<T>>().isNotEmpty`"""
    match node:
        case n.IsExpression(operand, t.InterfaceType("core::Comparable") as type_) if type_.free_variables:
            of_type = n.InstanceInvocation(
                n.ListLiteral(t.ANYTHING, (operand,)), "whereType", n.Arguments((), (type_,))
            )
            return n.InstanceGet(of_type, "isNotEmpty")
    return node


_NUMBER_METHODS = re.compile(
    r"abs|clamp|compareTo|remainder|to(Int|Double|String\w*)|(ceil|floor|round|truncate)(ToDouble)?"
)


def receivers_compared(node: t.Node) -> t.Node:
    """`a.abs == b.abs`  ->  `identical(a, b)`"""
    match node:
        case n.EqualsCall(n.InstanceGet(left, name), n.InstanceGet(right, other)) if (
            name == other and _NUMBER_METHODS.fullmatch(name)
        ):
            return n.StaticInvocation("core::identical", n.Arguments((left, right)))
    return node


def type_arguments_compared(node: t.Node) -> t.Node:
    """`f<T> == g<int>`  ->  `f == g && T == int`"""
    match node:
        case n.EqualsCall(n.Instantiation(left, ours), n.Instantiation(right, theirs)) if len(ours) == len(
            theirs
        ):
            made: n.Expression = n.EqualsCall(left, right)
            for one, other in zip(ours, theirs, strict=True):
                made = n.LogicalExpression(made, "&&", n.EqualsCall(n.TypeLiteral(one), n.TypeLiteral(other)))
            return made
    return node


def sign_by_remainder(node: t.Node) -> t.Node:
    """`b.toSigned(8)`  ->  `(b + 128) % 256 - 128`, for a `BigInt`"""
    match node:
        case n.InstanceInvocation(receiver, "toSigned", n.Arguments((n.IntLiteral(width),))) if (
            width > 0 and "core::BigInt.from" in names_in(receiver)
        ):
            half, whole = (
                n.StaticInvocation("core::BigInt.parse", n.Arguments((n.StringLiteral(str(2**bits)),)))
                for bits in (width - 1, width)
            )
            return invoke(invoke(invoke(receiver, "+", half), "%", whole), "-", half)
    return node


def _is_product(node: t.Node) -> bool:
    return isinstance(node, n.InstanceInvocation) and node.name == "*"


def _ones_hidden(node: t.Node) -> t.Node:
    """A product within has had its own turn."""
    if isinstance(node, n.DoubleLiteral) and node.value == 1:
        return opaque(node, t.DOUBLE)
    if isinstance(node, (*LEFT_ALONE, n.ConstantExpression)) or _is_product(node):
        return node
    return map_children(node, _ones_hidden)


def factor_one_not_constant(node: t.Node) -> t.Node:
    """`i * 1.0`  ->  `i * opaque<double>(1.0)`, anywhere within either factor"""
    return map_children(node, _ones_hidden) if _is_product(node) else node


def shift_count_not_constant(node: t.Node) -> t.Node:
    """`x >>> 32`  ->  `x >>> opaque<int>(32)`, and so for `>>>=`"""
    match node:
        case n.InstanceInvocation(_, ">>>", n.Arguments((n.Expression() as count,))):
            return replace(node, arguments=n.Arguments((opaque(count, t.INT),)))
        case s.CompoundAssignment(_, ">>>", count):
            return replace(node, value=opaque(count, t.INT))
    return node


def _loosened(node: t.Node) -> t.Node:
    if isinstance(node, t.TypeParameter) and node.is_f_bounded:
        return replace(node, bound=node.default)
    return map_children(node, _loosened)


def no_f_bounds(node: t.Node) -> t.Node:
    """`<T extends Comparable<T>>`  ->  `<T extends Comparable<dynamic>>`, in function types too"""
    return _loosened(node) if isinstance(node, n.Class | n.Extension | n.Procedure | n.Field) else node


def inner_tries_objects_escape(node: t.Node) -> t.Node:
    """`try { try { o.x = 1; } … }`  ->  `try { opaque(() { o; }); try { o.x = 1; } … }`"""
    if not isinstance(node, _TRIES):
        return node
    inner = (part for part in descendants(node.body) if isinstance(part, _TRIES))
    used = (
        part.name
        for code in inner
        for part in descendants(code)
        if isinstance(part, n.VariableGet | n.VariableSet)
    )
    own = declared_names(node.body)
    if not (names := [name for name in dict.fromkeys(used) if name not in own]):
        return node
    escape = n.ExpressionStatement(opaque(_reading(names), t.OBJECT))
    return replace(node, body=n.Block((escape, node.body)))
