"""The small functions that generated programs declare in order to observe themselves."""

import functools
from collections.abc import Callable

from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_

MAX_STRING_LENGTH = 24
# Not `RangeError`: the library seldom promises which `ArgumentError` a bad index gives.
_ERRORS = (
    "ArgumentError",
    "StateError",
    "TypeError",
    "UnsupportedError",
    "NoSuchMethodError",
    "FormatException",
    "Error",
)


def _call(
    site: Site,
    name: str,
    function: Callable[[], n.FunctionNode],
    *values: n.Expression,
    types: tuple[t.DartType, ...] = (),
) -> n.Expression:
    site.spend(4)
    return n.StaticInvocation(site.builder.helper(name, function), n.Arguments(values, types))


def _say() -> n.FunctionNode:
    variable = t.TypeParameterType("V")
    body = n.Block((print_(n.VariableGet("value")), n.ReturnStatement(n.VariableGet("value"))))
    return n.FunctionNode(
        body, variable, (n.VariableDeclaration("value", variable),), type_parameters=(t.TypeParameter("V"),)
    )


def say(site: Site, value: n.Expression, type_: t.DartType) -> n.Expression:
    """Prints the value as it is evaluated, which shows the order of evaluation."""
    return _call(site, "say", _say, value, types=(type_,))


def say_function(site: Site) -> n.Expression:
    """A generic function, as a value."""
    return n.StaticTearOff(site.builder.helper("say", _say))


def _clip() -> n.FunctionNode:
    limit = n.IntLiteral(MAX_STRING_LENGTH)
    is_long = invoke(n.InstanceGet(n.VariableGet("text"), "length"), ">", limit)
    cut = invoke(n.VariableGet("text"), "substring", n.IntLiteral(0), limit)
    result = n.ConditionalExpression(is_long, cut, n.VariableGet("text"), t.STRING)
    return n.FunctionNode(n.ReturnStatement(result), t.STRING, (n.VariableDeclaration("text", t.STRING),))


def clip(site: Site, text: n.Expression) -> n.Expression:
    """Keeps a string from doubling in every turn of a loop."""
    return _call(site, "clip", _clip, text)


def _unknown() -> n.FunctionNode:
    number = n.StaticInvocation("core::int.parse", n.Arguments((n.VariableGet("digit"),)))
    result = n.ReturnStatement(invoke(number, ">", n.IntLiteral(0)))
    return n.FunctionNode(result, t.BOOL, (n.VariableDeclaration("digit", t.STRING),))


def unknown(site: Site) -> n.Expression:
    """A condition that no compiler folds."""
    return _call(site, "unknown", _unknown, n.StringLiteral(site.pick(["1", "0"])))


def _describe() -> n.FunctionNode:
    result: n.Expression = n.StringConcatenation((n.VariableGet("error"),))
    for name in reversed(_ERRORS):
        result = n.ConditionalExpression(
            n.IsExpression(n.VariableGet("error"), t.core_type(name)), n.StringLiteral(name), result, t.STRING
        )
    return n.FunctionNode(
        n.ReturnStatement(result), t.STRING, (n.VariableDeclaration("error", t.OBJECT, is_final=True),)
    )


def describe(site: Site, thrown: n.Expression) -> n.Expression:
    """Without the unspecified text of a built-in error."""
    return _call(site, "describe", _describe, thrown)


def catch_all(site: Site) -> n.Catch:
    name = site.builder.fresh("e")
    return n.Catch(n.Block((print_(describe(site, n.VariableGet(name))),)), exception=name)


def _throw_if() -> n.FunctionNode:
    throw = n.ExpressionStatement(n.Throw(n.VariableGet("thrown")))
    parameters = (n.VariableDeclaration("fails", t.BOOL), n.VariableDeclaration("thrown", t.OBJECT))
    return n.FunctionNode(
        n.Block((n.IfStatement(n.VariableGet("fails"), n.Block((throw,))),)), t.VOID, parameters
    )


def throw_if(site: Site, condition: n.Expression, thrown: n.Expression) -> n.Statement:
    return n.ExpressionStatement(_call(site, "throwIf", _throw_if, condition, thrown))


def guarded(site: Site, *statements: n.Statement) -> n.Statement:
    return n.TryCatch(n.Block(statements), (catch_all(site),))


def trying(site: Site) -> Site:
    """The site of what `guarded` will enclose."""
    inner = site.inner("try")
    inner.catches = True
    return inner


def often_guarded(make: Callable[[Site], n.Statement | None]) -> Callable[[Site], n.Statement | None]:
    """For a production that is bolder where exceptions are caught: half the time it gets a `try` of its own."""

    @functools.wraps(make)
    def production(site: Site) -> n.Statement | None:
        if site.catches or not site.has("exceptions") or not site.chance(50):
            return make(site)
        inner = trying(site)
        made = make(inner)
        return (
            None
            if made is None
            else guarded(site, made, *inner.report(inner.variables[len(site.variables) :]))
        )

    return production
