import pytest

from harness import assert_conforms
from machine import InvalidProgram, run, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.type_system.inference import LEAVE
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


def assigning(type_):
    return n.ExpressionStatement(n.VariableSet("a", n.AsExpression(n.IntLiteral(0), type_)))


def unless(test):
    return n.IfStatement(n.Not(test), LEAVE)


IS_INT, UNKNOWN = n.IsExpression(var("a"), t.INT), n.EqualsCall(var("a"), var("b"))
FLAG = n.VariableDeclaration("flag", t.BOOL, IS_INT)
CAPTURE = n.ExpressionStatement(n.FunctionExpression(n.FunctionNode(n.Block((assigning(t.INT),)))))
FLOWS = [
    ("int", [unless(IS_INT), assigning(t.INT)]),
    ("num", [unless(IS_INT), assigning(t.DOUBLE)]),
    ("int", [n.IfStatement(IS_INT, n.Block()), assigning(t.INT)]),
    ("int", [FLAG, unless(var("flag"))]),
    ("num", [FLAG, assigning(t.DOUBLE), unless(var("flag"))]),
    ("num?", [CAPTURE, unless(IS_INT)]),
    ("num?", [unless(IS_INT), n.WhileStatement(UNKNOWN, n.Block((assigning(t.INT),)))]),
    ("int", [n.TryFinally(n.Block((unless(IS_INT),)), n.Block())]),
    ("num?", [n.TryCatch(n.Block((unless(IS_INT),)), (n.Catch(n.Block()),))]),
]


def flowing(steps):
    variables = (n.VariableDeclaration(name, t.nullable(t.NUM)) for name in "ab")
    return show(s.InferredType(*variables, (), var("a"), tuple(steps)))


def test_promotion_follows_assignments_captures_and_bool_variables():
    tree = program(*(flowing(steps) for _, steps in FLOWS))
    assert assert_conforms(tree).lines == tuple(inferred for inferred, _ in FLOWS)


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([unless(IS_INT), assigning(t.nullable(t.NUM)), assigning(t.INT)], "depends on the version"),
        ([unless(IS_INT), n.IfStatement(n.EqualsNull(var("a")), n.Block())], "take to be dead"),
        ([assigning(t.STRING)], "another type"),
    ],
)
def test_a_flow_that_versions_of_dart_analyse_differently_is_refused(steps, cause):
    with pytest.raises(InvalidProgram, match=cause):
        verify(program(flowing(steps)))
