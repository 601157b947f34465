"""Rewrites for bugs of the core library."""

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke

# Longer than any collection, and far from overflowing.
_HUGE = 2**40


def counts_far_from_the_limit(node: t.Node) -> t.Node:
    """`xs.skip(9223372036854775807)`  ->  `xs.skip(1099511627776)`, and so for `take`"""
    match node:
        case n.InstanceInvocation(receiver, "skip" | "take", n.Arguments((n.IntLiteral(count),))) if (
            count > _HUGE
        ):
            return invoke(receiver, node.name, n.IntLiteral(_HUGE))
    return node
