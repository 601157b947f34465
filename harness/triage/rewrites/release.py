"""Rewrites for bugs of the release pipeline."""

from dataclasses import replace

from harness.triage.rewrites.shared import assigned_within, opaque
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

_OF_NULL_TOO = ("toString", "noSuchMethod")


def assigned_receiver_not_a_variable(node: t.Node) -> t.Node:
    """`v.m(v = 1)`  ->  `v!.m(v = 1)`"""
    match node:
        case n.InstanceInvocation(n.VariableGet(name), member) | n.InstanceSet(
            n.VariableGet(name), member
        ) if member not in _OF_NULL_TOO and name in assigned_within(node):
            return replace(node, receiver=n.NullCheck(node.receiver))
    return node


def _has_unset_number(declaration: n.Class) -> bool:
    return any(
        f.is_late and f.initializer is None and f.type in (t.INT, t.DOUBLE) for f in declaration.fields
    )


def _letting_escape(constructor: n.Constructor) -> n.Constructor:
    if any(isinstance(step, n.RedirectingInitializer) for step in constructor.initializers):
        return constructor
    escape = n.ExpressionStatement(opaque(n.ThisExpression(), t.OBJECT))
    body = n.Block((escape, constructor.function.body or n.Block()))
    return replace(constructor, function=replace(constructor.function, body=body))


def object_with_unset_number_escapes(node: t.Node) -> t.Node:
    """`class C { late int a; }`  ->  `class C { late int a; C() { opaque(this); } }`, and so where that is mixed in"""
    if not isinstance(node, n.Program):
        return node
    owners = {declaration.name for declaration in node.classes if _has_unset_number(declaration)}

    def change(declaration: n.Class) -> n.Class:
        if owners.isdisjoint([declaration.name, *(mixin.name for mixin in declaration.mixins)]):
            return declaration
        return replace(declaration, constructors=tuple(map(_letting_escape, declaration.constructors)))

    return replace(node, classes=tuple(map(change, node.classes))) if owners else node
