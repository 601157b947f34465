"""Checks scopes, labels and types, so that a tree has one meaning and its Dart source has the same.

It is stricter than Dart where that keeps it simple: no name may hide another, a variable is never
promoted, and one branch of a conditional has the type of the whole.
"""

from machine.errors import InvalidProgram
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.types import DartType
from machine.kernel.syntax.walk import room_for_nesting
from machine.kernel.verifier import (  # noqa: F401
    declarations,
    expressions,
    extensions,
    members,
    patterns,
    shorthands,
    statements,
)
from machine.kernel.verifier.scope import Problem, Scope

__all__ = ["checked_scope", "static_types", "verify"]


def verify(program: Program) -> None:
    """Raises `InvalidProgram`, naming the node at fault."""
    static_types(program)


def static_types(program: Program) -> dict[int, DartType]:
    """Verifies the program, and gives the type of each expression by its `id`."""
    return checked_scope(program).static_types


def checked_scope(program: Program) -> Scope:
    """Verifies the program, and gives its outermost scope, with the types that were noted on the way."""
    scope = Scope.of(program)
    with room_for_nesting():
        try:
            declarations.check_program(program, scope)
        except Problem as problem:
            raise InvalidProgram(problem.describe()) from None
    return scope
