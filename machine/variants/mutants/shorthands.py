"""Faults in lowering: patterns, collections and shorthand operators."""

from dataclasses import replace

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.rules import matching, patterns
from machine.values import (
    Env,
    Value,
)
from machine.variants.mutants.registry import mispassed, misread, original, plant, value_first


def _rest_shares_cache(k: patterns.ListLengthK, length: Value) -> Configuration:
    parts, suits = patterns.list_length_k(k, length)
    parts.parts = tuple((replace(a, key="sublist") if a.name == "sublist" else a, p) for a, p in parts.parts)
    return Cont(parts, suits)


def _assigns_while_matching(
    p: s.AssignedVariablePattern, env: Env, cx: Context, k: ExprCont
) -> Configuration:
    env[p.name].value = patterns.subject_of(env).value
    return Cont(k, True)


def _failed_guard_leaves(k: matching.GuardK, holds: Value) -> Configuration:
    return k.cases.take(k.env) if holds else Cont(replace(k.cases, arms=k.cases.arms[-1:]), k.value)


def _receiver_twice(e: s.CompoundAssignment) -> n.Expression:
    if not isinstance(e.target, n.InstanceInvocation) or e.target.name != "[]":
        return e
    index = e.target.arguments.expressions[0]
    again = n.BlockExpression((n.ExpressionStatement(index),), index)
    return replace(e, target=replace(e.target, arguments=n.Arguments((again,))))


def _on_this(e: s.CompoundAssignment) -> n.Expression:
    if not isinstance(e.target, n.SuperPropertyGet):
        return e
    return replace(e, target=n.InstanceGet(n.ThisExpression(), e.target.name))


def _value_before_key(e: s.NullAwareElement) -> n.Statement:
    held = n.VariableGet("#w")
    if e.value == held:
        return e
    return n.Block((n.VariableDeclaration(held.name, initializer=e.value), replace(e, value=held)))


def _shorts_one_link(e: s.NullAwareAccess) -> n.Expression:
    outer = e.access
    if isinstance(outer, n.InstanceInvocation) and not isinstance(outer.receiver, n.VariableGet):
        return replace(outer, receiver=n.NullCheck(replace(e, access=outer.receiver)))
    return e


plant("getters-not-cached", "remember_k", lambda k, value: Cont(k.k, value))
plant("rest-elements-share-a-cache", "list_length_k", _rest_shares_cache)
plant("pattern-assigns-while-matching", "assigned_variable_pattern", _assigns_while_matching)
plant("failed-guard-goes-to-default", "guard_k", _failed_guard_leaves)
plant(
    "variable-pattern-untested",
    "variable_pattern",
    lambda p, *rest: original("variable_pattern")(replace(p, type=t.nullable(p.type)), *rest),
)
mispassed(
    "destructuring-never-fails",
    "destructured_k",
    lambda k, matched: (k, matched or isinstance(k.destructuring.then, ExprCont)),
)
misread("list-pattern-allows-longer", "list_pattern", lambda p: replace(p, rest=p.rest or s.RestPattern()))
misread("list-tail-read-from-head", "list_pattern", lambda p: replace(p, head=p.head + p.tail, tail=()))
misread("or-pattern-right-to-left", "or_pattern", lambda p: s.OrPattern(p.right, p.left))
misread("and-pattern-right-to-left", "and_pattern", lambda p: s.AndPattern(p.right, p.left))
misread("null-check-pattern-asserts", "null_check_pattern", lambda p: s.NullAssertPattern(p.pattern))
misread("null-assert-pattern-only-fails", "null_assert_pattern", lambda p: s.NullCheckPattern(p.pattern))
misread(
    "cast-pattern-only-fails", "cast_pattern", lambda p: s.AndPattern(s.WildcardPattern(p.type), p.pattern)
)
misread(
    "relational-pattern-is-strict",
    "relational_pattern",
    lambda p: replace(p, operator={"<=": "<", ">=": ">"}.get(p.operator, p.operator)),
)
misread(
    "constant-pattern-asks-the-value", "constant_pattern", lambda p: s.RelationalPattern("==", p.expression)
)
misread("object-pattern-fields-reversed", "object_pattern", lambda p: replace(p, fields=p.fields[::-1]))
misread(
    "map-pattern-checks-first-key",
    "map_pattern",
    lambda p: replace(
        p, entries=(p.entries[0], *(e for e in p.entries[1:] if e.pattern != s.WildcardPattern()))
    ),
)
misread(
    "shared-case-keeps-first-head",
    "pattern_switch_statement",
    lambda e: replace(e, cases=tuple(replace(c, heads=c.heads[:1]) for c in e.cases)),
)
misread("null-aware-spread-throws", "spread", lambda e: s.Spread(n.NullCheck(e.expression)))
misread(
    "element-value-before-key",
    "element",
    lambda e: (
        e
        if e.key is None or e.value == n.VariableGet("#w")
        else n.Block(
            (n.VariableDeclaration("#w", initializer=e.value), s.Element(n.VariableGet("#w"), e.key))
        )
    ),
)
misread(
    "if-null-is-eager",
    "if_null",
    lambda e: replace(
        e,
        left=n.Let(
            n.VariableDeclaration("#l", initializer=e.left),
            n.BlockExpression((n.ExpressionStatement(e.right),), n.VariableGet("#l")),
        ),
    ),
)
misread("postfix-gives-new-value", "increment", lambda e: replace(e, is_postfix=False))
misread("compound-index-evaluated-twice", "compound_assignment", _receiver_twice)
misread(
    "compound-right-side-first", "compound_assignment", lambda e: e if e.operator == "??" else value_first(e)
)
misread(
    "if-null-assignment-is-eager",
    "compound_assignment",
    lambda e: value_first(e) if e.operator == "??" else e,
)
misread("null-aware-shorts-one-link", "null_aware_access", _shorts_one_link)
misread("cascade-sections-reversed", "cascade", lambda e: replace(e, sections=e.sections[::-1]))
misread(
    "extension-receiver-evaluated-twice",
    "extension_invocation",
    lambda e: replace(e, receiver=n.BlockExpression((n.ExpressionStatement(e.receiver),), e.receiver)),
)
misread(
    "extension-type-is-a-wrapper",
    "is_expression",
    lambda e: replace(e, type=t.NEVER) if isinstance(e.type, t.ExtensionType) else e,
)
misread(
    "extension-type-arguments-are-dynamic",
    "extension_invocation",
    lambda e: replace(e, type_arguments=(t.DYNAMIC,) * len(e.type_arguments)),
)
misread(
    "extension-tear-off-evaluates-receiver-twice",
    "extension_tear_off",
    lambda e: replace(e, receiver=n.BlockExpression((n.ExpressionStatement(e.receiver),), e.receiver)),
)
mispassed(
    "extension-tear-off-loses-receiver",
    "extension_tear_off_k",
    lambda k, value: (k, 0 if type(value) is int else value),
)
misread("super-update-uses-this", "compound_assignment", _on_this)
misread(
    "null-key-evaluates-its-value",
    "null_aware_element",
    lambda e: _value_before_key(e) if e.checks_key else e,
)
misread(
    "null-aware-value-kept",
    "null_aware_element",
    lambda e: s.Element(e.value, e.key) if not e.checks_key else e,
)
misread(
    "pattern-skips-extension-getter",
    "object_pattern",
    lambda p: replace(p, fields=tuple(field for field in p.fields if not field.extension)),
)
