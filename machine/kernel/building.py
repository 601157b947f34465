"""Short ways to write the nodes that many passes make."""

from dataclasses import replace

from machine.kernel import nodes as n


def invoke(receiver: n.Expression, name: str, *arguments: n.Expression) -> n.InstanceInvocation:
    return n.InstanceInvocation(receiver, name, n.Arguments(arguments))


def print_(value: n.Expression | str) -> n.Statement:
    argument = n.StringLiteral(value) if isinstance(value, str) else value
    return n.ExpressionStatement(n.StaticInvocation("core::print", n.Arguments((argument,))))


def named_last(arguments: n.Arguments) -> n.Arguments:
    """With the named arguments moved behind the positional ones, each kind in its order."""
    values = sorted(arguments.values, key=lambda value: isinstance(value, n.NamedExpression))
    return replace(arguments, values=tuple(values))
