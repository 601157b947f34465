"""Short ways to write the nodes that many passes make."""

from dataclasses import replace

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax.names import setter_name
from machine.kernel.syntax.types import TypeParameterType


def invoke(receiver: n.Expression, name: str, *arguments: n.Expression) -> n.InstanceInvocation:
    return n.InstanceInvocation(receiver, name, n.Arguments(arguments))


def print_(value: n.Expression | str) -> n.Statement:
    argument = n.StringLiteral(value) if isinstance(value, str) else value
    return n.ExpressionStatement(n.StaticInvocation("core::print", n.Arguments((argument,))))


def through_record(value: n.Expression) -> n.Expression:
    """`(e,).$1` has the value and the static type of `e`, but gives it no context and promotes nothing."""
    return n.InstanceGet(n.RecordLiteral(n.Arguments((value,))), "$1")


def passing_on(function: n.FunctionNode) -> n.Arguments:
    """Its own parameters and type parameters, as the arguments of a call."""
    positional = (n.VariableGet(p.name) for p in function.positional)
    named = (n.NamedExpression(p.name, n.VariableGet(p.name)) for p in function.named)
    return n.Arguments(
        (*positional, *named), tuple(TypeParameterType(p.name) for p in function.type_parameters)
    )


def named_last(arguments: n.Arguments) -> n.Arguments:
    """With the named arguments moved behind the positional ones, each kind in its order."""
    values = sorted(arguments.values, key=lambda value: isinstance(value, n.NamedExpression))
    return replace(arguments, values=tuple(values))


def assignment_to(read: n.Expression, value: n.Expression) -> n.Expression:
    """As `nodes.assignment_to`, and also for `super` and extensions.

    An index, or a member of an extension, is written by a call, which has no value.
    """
    if isinstance(read, n.SuperPropertyGet):
        return n.SuperPropertySet(read.name, value)
    if isinstance(read, n.SuperMethodInvocation | s.ExtensionInvocation):
        index = read.arguments.values if read.arguments else ()
        return replace(read, name=setter_name(read.name), arguments=n.Arguments((*index, value)))
    return n.assignment_to(read, value)
