import re
from dataclasses import replace

import pytest

from machine import InvalidProgram, to_text, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from tests.support import block, call, lift, op, program, show, var

INT_X = n.VariableDeclaration("x", t.INT, lift(1))


def function(body, returns=t.VOID, **more):
    return n.Procedure("f", n.FunctionNode(body, returns, **more))


def class_with(*procedures, name="A", **more):
    return n.Class(name, procedures=procedures, **more)


def using(use, member, **more):
    """With `extension E on int`, which has the member."""
    return program(show(use), extensions=(n.Extension("E", t.INT, (member,), **more),))


GETTER = n.Procedure("g", n.FunctionNode(n.ReturnStatement(lift(1)), t.INT), kind="getter")

ILL_FORMED = {
    "only a method can be torn off": using(s.ExtensionTearOff("E", lift(1), "g"), GETTER),
    "`E` has no member `h`": using(s.ExtensionInvocation("E", lift(1), "h"), GETTER),
    "goes without arguments": using(s.ExtensionInvocation("E", lift(1), "g", n.Arguments()), GETTER),
    "make the use explicit": using(
        s.ExtensionInvocation("E", lift(1), "g", type_arguments=(t.INT,)),
        GETTER,
        type_parameters=(t.TypeParameter("T"),),
    ),
    "at VariableGet `x`: the variable `x` is not in scope": program(block(INT_X), show(var("x"))),
    "`x` is already declared": program(INT_X, block(INT_X)),
    "`print` is already declared": program(replace(INT_X, name="print")),
    "`class` cannot be a name": program(replace(INT_X, name="class")),
    "at BreakStatement `break L;`": program(n.BreakStatement("L")),
    "no enclosing statement of this function": program(
        n.LabeledStatement("L", block(n.FunctionDeclaration("g", n.FunctionNode(n.BreakStatement("L")))))
    ),
    "at ContinueSwitchStatement": program(n.ContinueSwitchStatement("C")),
    "`rethrow` needs an enclosing catch": program(n.ExpressionStatement(n.Rethrow())),
    "`int` is not a subtype of `double`": program(replace(INT_X, type=t.DOUBLE)),
    "`int` is not a subtype of `bool`": program(n.IfStatement(lift(1), block())),
    "is final": program(replace(INT_X, is_final=True), show(n.VariableSet("x", lift(2)))),
    "needs an initializer": program(replace(INT_X, initializer=None)),
    "`int` has no member `length`": program(show(n.InstanceGet(lift(1), "length"))),
    "`int?` has no member `+`": program(replace(INT_X, type=t.nullable(t.INT)), show(op(var("x"), "+", 1))),
    "the built-in one is `core::print`": program(n.ExpressionStatement(call("print", 1))),
    "2 positional arguments": program(n.ExpressionStatement(call("core::print", 1, 2))),
    "a value of type void": program(show(call("core::print", 1))),
    "in f, the body may end": program(procedures=[function(block(), t.INT)]),
    "`await` needs an async function": program(show(n.AwaitExpression(lift(1)))),
    "there is no `this`": program(show(n.ThisExpression())),
    "needs a function `main`": n.Program(()),
    "inherits from itself": program(classes=(class_with(supertype=t.InterfaceType("A")),)),
    "no constructor that does anything": program(
        classes=(
            class_with(constructors=(n.Constructor("", n.FunctionNode(block(show(1)))),)),
            class_with(name="B", mixins=(t.InterfaceType("A"),)),
        )
    ),
    "its interfaces have `g` in two ways": program(
        extensions=(
            *(n.Extension(name, t.INT, (GETTER,), is_type=True) for name in "XY"),
            n.Extension(
                "Z", t.INT, is_type=True, interfaces=tuple(t.ExtensionType(name, t.INT) for name in "XY")
            ),
        )
    ),
    "`k` is not constant": replace(
        program(), fields=(n.Field("k", t.INT, n.ConstantExpression(n.StaticGet("k")), is_final=True),)
    ),
    "uses a value of type void": program(n.VariableDeclaration("x", t.VOID, call("core::print", 1))),
    "the variable `y` is not in scope": program(n.VariableDeclaration("y", t.VOID, var("y"))),
    "does not implement `f`": program(
        classes=(
            class_with(function(None), is_abstract=True),
            class_with(name="B", supertype=t.InterfaceType("A")),
        )
    ),
    "not a valid override": program(
        classes=(
            class_with(function(n.ReturnStatement(lift(1)), t.INT)),
            class_with(
                function(n.ReturnStatement(lift("")), t.STRING), name="B", supertype=t.InterfaceType("A")
            ),
        )
    ),
    "leaves the field `a` without a value": program(classes=(class_with(fields=(n.Field("a", t.INT),)),)),
    "may not cover every value": program(
        n.SwitchStatement(lift(True), (n.SwitchCase((lift(True),), block()),))
    ),
    "is not constant": program(show(n.ConstantExpression(op(1, "~/", 0)))),
    "can only stand in a collection": program(s.Element(lift(1))),
    "can only stand in a case": program(
        s.PatternVariableDeclaration(
            s.ListPattern(t.INT, (s.ConstantPattern(lift(1)),)), n.ListLiteral(t.INT)
        )
    ),
}


@pytest.mark.parametrize("message", ILL_FORMED)
def test_an_ill_formed_program_is_refused_with_its_cause(message):
    with pytest.raises(InvalidProgram, match=re.escape(message)):
        verify(ILL_FORMED[message])


def test_the_text_form():
    assert (
        to_text(program(INT_X, show(op(var("x"), "+", 2))))
        == "method void main() {\n  int x = 1;\n  print(x.+(2));\n}\n"
    )
