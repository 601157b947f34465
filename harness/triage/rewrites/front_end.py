"""Rewrites for bugs of the front end."""

from collections.abc import Callable
from dataclasses import replace

from harness.triage.rewrites.shared import changed
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import through_record
from machine.kernel.syntax.walk import descendants, map_children

_TESTED_FIELD: dict[type, str] = {
    n.IsExpression: "operand",
    n.AsExpression: "operand",
    s.SwitchExpression: "expression",
    s.PatternSwitchStatement: "expression",
    s.IfCaseStatement: "expression",
}


def no_type_of_interest(node: t.Node) -> t.Node:
    """`x is T`  ->  `(x,).$1 is T`, so that no later assignment can promote `x` to `T`"""
    field = _TESTED_FIELD.get(type(node))
    if field is None or not isinstance(getattr(node, field), n.VariableGet):
        return node
    return changed(node, field, through_record)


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


def creation_without_context(node: t.Node) -> t.Node:
    """`C<num> c = C<num>(0)`  ->  `C<num> c = (C<num>(0),).$1`, so that the context does not give its type arguments"""
    match node.expression if isinstance(node, n.ConstantExpression) else node:
        case n.ConstructorInvocation(type_):
            is_generic = bool(type_.arguments)
        case n.StaticInvocation(target, arguments):
            is_generic = "." in target and bool(arguments.types)
        case _:
            return node
    assert isinstance(node, n.Expression)
    return through_record(node) if is_generic else node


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


def continued_loop_declares_plainly(node: t.Node) -> t.Node:
    """The same, for a loop that is the target of a `continue`. A closure keeps the variable of a `for-in` within it."""
    if isinstance(node, n.ForStatement) and node.variables and isinstance(node.body, n.LabeledStatement):
        return _with_a_dependent_variable(node)
    if isinstance(node, n.ForInStatement) and isinstance(node.body, n.LabeledStatement):
        closure = n.ExpressionStatement(n.FunctionExpression(n.FunctionNode(n.Block())))
        return replace(node, body=replace(node.body, body=n.Block((closure, node.body.body))))
    return node


def _else_if(node: t.Node) -> t.Node:
    node = map_children(node, _else_if)
    if isinstance(node, n.IfStatement | s.IfCaseStatement) and isinstance(node.otherwise, s.Element):
        return replace(node, otherwise=n.IfStatement(n.BoolLiteral(True), node.otherwise))
    return node


def no_brace_after_keyword(node: t.Node) -> t.Node:
    """`[if (c) (a) else {}]`  ->  `[if (c) (a) else if (true) {}]`, and `(a) case {0: _}`  ->  `(a) case _ && {0: _}`"""
    if isinstance(node, s.IfCaseStatement) and any(
        isinstance(part, s.MapPattern) for part in descendants(node.head.pattern)
    ):
        return replace(
            node, head=replace(node.head, pattern=s.AndPattern(s.WildcardPattern(), node.head.pattern))
        )
    return _else_if(node) if isinstance(node, s.Collection | n.ConstantExpression | n.EnumValue) else node


def no_null_aware_key(node: t.Node) -> t.Node:
    """`{?k: v}`  ->  `{if (k case K key?) key: v}`"""
    if not isinstance(node, s.Collection) or node.type.name != "core::Map":
        return node
    # Maps may be nested, and no name may hide another.
    name = f"key{sum(isinstance(part, s.Collection) for part in descendants(node))}"
    head = s.PatternGuard(s.NullCheckPattern(s.VariablePattern(name, node.type.arguments[0])))

    def matching(element: t.Node) -> t.Node:
        if not isinstance(element, s.NullAwareElement):
            return element if isinstance(element, n.Expression) else map_children(element, matching)
        if element.key is None or not element.checks_key:
            return element
        key = n.VariableGet(name)
        entry = (
            s.NullAwareElement(element.value, key) if element.checks_value else s.Element(element.value, key)
        )
        return s.IfCaseStatement(element.key, head, entry)

    return map_children(node, matching)


def scrutinee_not_a_null_aware_cascade(node: t.Node) -> t.Node:
    """`switch (e?..m())`  ->  `switch ((e?..m(),).$1)`"""
    if isinstance(node, s.SwitchExpression | s.PatternSwitchStatement | s.IfCaseStatement):
        scrutinee = node.expression
        if isinstance(scrutinee, s.Cascade) and scrutinee.is_null_aware:
            return replace(node, expression=through_record(scrutinee))
    return node
