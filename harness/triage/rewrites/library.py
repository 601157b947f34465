"""Rewrites for bugs of the core library."""

import re
from dataclasses import replace

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke

# Longer than any collection, and far from overflowing.
_HUGE = 2**40
_MAKES_A_VIEW = re.compile(r"core::\w+\.view|as\w+List|asByteData")


def _far_from_the_limit(
    call: n.StaticInvocation | n.InstanceInvocation, first: int = 0, either_sign: bool = False
) -> t.Node:
    """With each huge literal brought nearer to zero, from that argument on."""
    values = list(call.arguments.values)
    for index, value in enumerate(values[first:], first):
        if isinstance(value, n.IntLiteral) and value.value > _HUGE:
            values[index] = n.IntLiteral(_HUGE)
        elif isinstance(value, n.IntLiteral) and either_sign and value.value < -_HUGE:
            values[index] = n.IntLiteral(-_HUGE)
    changed = tuple(values)
    return call if changed == call.arguments.values else replace(call, arguments=n.Arguments(changed))


def counts_far_from_the_limit(node: t.Node) -> t.Node:
    """`xs.skip(9223372036854775807)`  ->  `xs.skip(1099511627776)`, and so for `take`"""
    if isinstance(node, n.InstanceInvocation) and node.name in ("skip", "take"):
        return _far_from_the_limit(node)
    return node


def skipped_far_from_the_limit(node: t.Node) -> t.Node:
    """`xs.setRange(0, 2, ys, 9223372036854775807)`  ->  `xs.setRange(0, 2, ys, 1099511627776)`"""
    if isinstance(node, n.InstanceInvocation) and node.name == "setRange":
        return _far_from_the_limit(node, first=3)
    return node


def view_far_from_the_limit(node: t.Node) -> t.Node:
    """`Int8List.view(b, 9223372036854775807, 1)`  ->  `Int8List.view(b, 1099511627776, 1)`"""
    match node:
        case n.StaticInvocation(name) | n.InstanceInvocation(_, name) if _MAKES_A_VIEW.fullmatch(name):
            return _far_from_the_limit(node, either_sign=True)
    return node


def _big(value: n.Expression) -> n.Expression:
    return n.StaticInvocation("core::BigInt.from", n.Arguments((value,)))


def inverse_of_big_integers(node: t.Node) -> t.Node:
    """`a.modInverse(m)`  ->  `BigInt.from(a).modInverse(BigInt.from(m)).toInt()`, where `m` has over 61 bits"""
    match node:
        case n.InstanceInvocation(value, "modInverse", n.Arguments((n.IntLiteral() as modulus,))) if (
            modulus.value >= 2**61
        ):
            return invoke(invoke(_big(value), "modInverse", _big(modulus)), "toInt")
    return node


def even_modulus(node: t.Node) -> t.Node:
    """`a.modPow(e, m)`  ->  `a.modPow(e, m << 1) % m`, in `BigInt`s"""

    def power(base: n.Expression, exponent: n.Expression, modulus: n.Expression) -> n.Expression:
        return invoke(invoke(base, "modPow", exponent, invoke(modulus, "<<", n.IntLiteral(1))), "%", modulus)

    if not (isinstance(node, n.InstanceInvocation) and node.name == "modPow"):
        return node
    operands = node.receiver, *node.arguments.expressions
    if isinstance(operands[-1], n.IntLiteral):
        return invoke(power(*map(_big, operands)), "toInt")
    return power(*operands)


def empty_pattern_replaced(node: t.Node) -> t.Node:
    """`s.splitMapJoin('', onMatch: f)`  ->  `s.replaceAllMapped('', f)`"""
    match node:
        case n.InstanceInvocation(
            text,
            "splitMapJoin",
            n.Arguments((n.StringLiteral("") as pattern, n.NamedExpression("onMatch", convert))),
        ):
            return invoke(text, "replaceAllMapped", pattern, convert)
    return node


def power_reduced_again(node: t.Node) -> t.Node:
    """`a.modPow(e, m)`  ->  `a.modPow(e, m) % m`"""
    if isinstance(node, n.InstanceInvocation) and node.name == "modPow":
        return invoke(node, "%", node.arguments.expressions[-1])
    return node
