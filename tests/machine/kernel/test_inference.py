import pytest

from machine import InvalidProgram, run, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from tests.support import program, show, var

FUTURE = t.core_type("Future", t.INT)
EITHER = n.ConditionalExpression(n.EqualsCall(var("a"), var("b")), var("b"), var("a"), t.DYNAMIC)


def probing(first, second, operand):
    variables = n.VariableDeclaration("a", first), n.VariableDeclaration("b", second)
    return program(show(s.InferredType(*variables, (), operand)))


def test_the_type_of_a_conditional_is_the_upper_bound():
    assert run(probing(t.INT, t.nullable(t.DOUBLE), EITHER)).outcome.lines == ("num?",)


@pytest.mark.parametrize(
    ("first", "operand", "cause"),
    [
        (t.FutureOrType(FUTURE), s.IfNull(var("a"), EITHER, t.DYNAMIC), "misses its context"),
        (
            t.FutureOrType(t.OBJECT),
            n.ConditionalExpression(
                n.IsExpression(var("a"), t.core_type("Future", t.OBJECT)), var("b"), var("a"), t.DYNAMIC
            ),
            "mutual subtype",
        ),
        (
            t.INT,
            n.ConditionalExpression(n.IsExpression(var("a"), t.INT), var("b"), var("a"), t.DYNAMIC),
            "always true",
        ),
    ],
)
def test_what_depends_on_the_version_of_dart_is_refused(first, operand, cause):
    with pytest.raises(InvalidProgram, match=cause):
        verify(probing(first, FUTURE, operand))
