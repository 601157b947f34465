"""Passes that reach the same end by the plainest means, so that the reproducers of one bug come out alike."""

from collections.abc import Callable, Iterator

from generators.reduction.subject import Edit, Subject, code_nodes
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.node import field_values

_STATIC_FORMS: dict[type, Callable[..., n.Expression]] = {
    n.DynamicGet: n.InstanceGet,
    n.DynamicSet: n.InstanceSet,
    n.DynamicInvocation: n.InstanceInvocation,
}


def throw_plainly(subject: Subject) -> Iterator[Edit]:
    """try { list[9] = 0; }  ->  try { throw 0; }"""
    guarded = {
        id(node): node
        for attempt in subject.nodes
        if isinstance(attempt, n.TryCatch | n.TryFinally)
        for node in code_nodes(attempt)
        if isinstance(node, n.Statement) and not isinstance(node, n.Block) and subject.ran(node)
    }
    return ({key: n.ExpressionStatement(n.Throw(n.IntLiteral(0)))} for key in guarded)


def call_statically(subject: Subject) -> Iterator[Edit]:
    """(o as dynamic).m(x)  ->  o.m(x)"""
    for node in subject.nodes:
        if type(node) in _STATIC_FORMS:
            yield {id(node): _STATIC_FORMS[type(node)](*field_values(node))}
