"""Rewrites for bugs of the release pipeline."""

from dataclasses import replace

from harness.triage.rewrites.shared import assigned_within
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
