"""Passes that reach the same end by the plainest means, so that the reproducers of one bug come out alike."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from generators.reduction.editing import apply
from generators.reduction.inspection import Edit, Inspected, code_nodes
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.names import is_core
from machine.kernel.syntax.node import field_values
from machine.kernel.syntax.walk import descendants, unshared

_STATIC_FORMS: dict[type, Callable[..., n.Expression]] = {
    n.DynamicGet: n.InstanceGet,
    n.DynamicSet: n.InstanceSet,
    n.DynamicInvocation: n.InstanceInvocation,
}


def _throw() -> n.Expression:
    return n.Throw(n.IntLiteral(0))


def throw_plainly(tree: Inspected) -> Iterator[Edit]:
    """try { list[9] = 0; } on Error {}  ->  try { throw 0; } on num {}"""
    for attempt in tree.nodes:
        if not isinstance(attempt, n.TryCatch | n.TryFinally):
            continue
        clauses = attempt.catches if isinstance(attempt, n.TryCatch) else ()
        catching = {
            id(clause): replace(clause, guard=t.NUM) for clause in clauses if clause.guard != t.OBJECT
        }
        for node in code_nodes(attempt):
            if isinstance(node, n.Statement) and not isinstance(node, n.Block) and tree.ran(node):
                edit: dict[int, t.Node] = {id(node): n.ExpressionStatement(_throw())}
                yield from (edit, edit | catching)


def throw_in_place_of_effects(tree: Inspected) -> Iterator[Edit]:
    """false && say()  ->  false && throw 0. That shows whether and when it is evaluated, and needs no declaration."""
    for node in tree.nodes:
        if isinstance(node, n.Expression) and any(map(_is_own_call, code_nodes(node))):
            yield {id(node): _throw()}


def _is_own_call(node: t.Node) -> bool:
    if isinstance(node, n.ConstructorInvocation):
        return not is_core(node.type.name)
    return isinstance(node, n.StaticInvocation | n.StaticGet) and not is_core(node.target)


def call_statically(tree: Inspected) -> Iterator[Edit]:
    """(o as dynamic).m(x)  ->  o.m(x)"""
    for node in tree.nodes:
        if type(node) in _STATIC_FORMS:
            yield {id(node): _STATIC_FORMS[type(node)](*field_values(node))}


def with_visible_output(program: n.Program) -> list[n.Program]:
    """print('')  ->  print('here'), since a report cannot show an empty line. No pass, since it grows."""
    program = unshared(program)
    empty = [node for node in descendants(program) if node == _printing("")]
    labels = ["here"] if len(empty) == 1 else [f"here {number}" for number in range(1, len(empty) + 1)]
    return [apply(program, {id(node): _printing(label) for node, label in zip(empty, labels, strict=True)})]


def _printing(text: str) -> n.Expression:
    statement = print_(text)
    assert isinstance(statement, n.ExpressionStatement)
    return statement.expression
