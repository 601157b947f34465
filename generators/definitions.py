"""Making functions: their signatures and their bodies."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from generators import atoms, typegen
from generators.operations import Operation
from generators.registry import EVERYDAY
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_

CLOSURE_BUDGET = 30
# Functions with more parameters than there are registers for.
_WIDE_PERCENT = 3
Marker = Literal["sync", "sync*", "async", "async*"]


def type_parameters(site: Site, count: int | None = None) -> tuple[t.TypeParameter, ...]:
    """A bound may use the parameter itself or an earlier one, of this declaration or of one around it."""
    parameters: list[t.TypeParameter] = []
    for _ in range(count or site.weighted([(10, 1), (6, 2), (1, 3)])):
        name = site.builder.fresh("T")
        variables = [*typegen.witnessed_variables(site), *(t.TypeParameterType(p.name) for p in parameters)]
        bounds = [t.ANYTHING, t.ANYTHING, t.OBJECT, t.NUM, *variables, *variables, *variables[-1:] * 2]
        bounds.append(t.core_type("Comparable", t.TypeParameterType(name)))
        bounds += [t.nullable(bound) for bound in (t.NUM, *variables[-1:])] * site.has("nullability")
        for last in variables[-1:]:
            bounds += [typegen.list_of(last)] * site.has("collections")
            bounds += [t.RecordType((last, t.INT))] * site.has("records")
        parameters.append(t.TypeParameter(name, site.pick(bounds)))
    return t.with_defaults(parameters)


def default_value(site: Site, type_: t.DartType) -> n.Expression | None:
    return atoms.atom(site, t.non_nullable(type_))


def signature(site: Site, is_generic: bool = False, functions: bool = True) -> n.FunctionNode:
    """A function without a body. Each type parameter has a parameter of its type, so values of it are at hand."""
    site, fresh = site.inner(), site.builder.fresh
    generic = type_parameters(site) if is_generic else ()
    site.declare_types(generic)
    required = [
        n.VariableDeclaration(fresh("p"), t.TypeParameterType(parameter.name), is_final=True)
        for parameter in generic
    ]
    for parameter in required:
        site.declare(parameter.name, parameter.type)
    required += [
        n.VariableDeclaration(fresh("p"), typegen.any_type(site, 0, functions))
        for _ in range(site.between(0 if generic else 1, 2))
    ]
    if site.chance(_WIDE_PERCENT):
        required += [
            n.VariableDeclaration(fresh("p"), typegen.primitive_type(site))
            for _ in range(site.between(4, 10))
        ]
    style, extra = (
        site.weighted([(5, "none"), (2, "optional"), (4, "named")]) if site.has(EVERYDAY) else "none",
        [],
    )
    for _ in range(0 if style == "none" else site.between(1, 2)):
        type_ = typegen.any_type(site, 1, functions)
        default = default_value(site, type_)
        if style == "named" and (default is None or site.chance(30)):
            extra.append(n.VariableDeclaration(fresh("p"), type_, is_required=True))
        else:
            extra.append(n.VariableDeclaration(fresh("p"), type_ if default else t.nullable(type_), default))
    result = typegen.any_type(site, 0, functions)
    if style == "optional":
        return n.FunctionNode(None, result, (*required, *extra), len(extra), (), generic)
    return n.FunctionNode(None, result, tuple(required), 0, tuple(extra), generic)


def enter(
    site: Site, function: n.FunctionNode, enclosing: str, budget: int, may_call_values: bool = False
) -> Site:
    """The site of the function's body, with its parameters in scope."""
    body = site.body_of(
        function,
        enclosing if function.async_marker == "sync" else function.async_marker,
        budget,
        may_call_values,
    )
    body.declare_types(function.type_parameters)
    for parameter in function.parameters:
        body.declare(parameter.name, parameter.type, not parameter.is_final)
    return body


def showing_type_arguments(body: Site) -> list[n.Statement]:
    """Prints something of what each type parameter stands for. The text of a type may be unspecified."""
    assert body.function is not None
    tests: list[n.Expression] = []
    for parameter in body.function.type_parameters:
        variable = t.TypeParameterType(parameter.name)
        tests.append(
            n.IsExpression(n.ListLiteral(variable), typegen.list_of(body.pick([t.INT, t.NUM, t.OBJECT])))
        )
        tests.append(n.IsExpression(body.leaf(typegen.primitive_type(body)), variable))
        if parameter.is_f_bounded:
            order = invoke(body.leaf(variable), "compareTo", body.leaf(variable))
            tests.append(invoke(order, "<", n.IntLiteral(0)))
    return [print_(n.ListLiteral(t.BOOL, tuple(tests)))] if tests and body.chance(70) else []


def result_type(function: n.FunctionNode) -> t.DartType:
    """What `return` takes; `void` if nothing."""
    if function.async_marker == "async":
        return t.emitted_type(function.return_type, "Future")
    return function.return_type if function.async_marker == "sync" else t.VOID


def return_statement(site: Site) -> n.ReturnStatement:
    assert site.function is not None
    result = result_type(site.function)
    return n.ReturnStatement(None if result == t.VOID else site.expression(result))


def fill(body: Site, statement_count: int, start: Sequence[n.Statement] = ()) -> n.FunctionNode:
    """Gives the function of that site its body, which ends by printing its locals and returning."""
    assert body.function is not None
    first_local = len(body.variables) - len(body.function.parameters)
    statements = [*start, *body.statements(statement_count)]
    if statement_count:
        statements += body.report(body.variables[first_local:])
    if result_type(body.function) != t.VOID:
        statements.append(return_statement(body))
    return replace(body.function, body=n.Block(tuple(statements)))


def operation_of(
    name: str, kind: Literal["static", "local", "method", "getter"], function: n.FunctionNode, body: Site
) -> Operation:
    return Operation(
        name,
        kind,
        replace(function.type, type_parameters=()),
        None,
        function.type_parameters,
        len(function.type_parameters),
        body.account.spent + 3,
        body.account.calls_values,
    )


def function_literal(site: Site, type_: t.FunctionType) -> n.FunctionExpression:
    parameters = tuple(
        n.VariableDeclaration(site.builder.fresh("p"), parameter) for parameter in type_.positional
    )
    body = enter(site, n.FunctionNode(None, type_.return_type, parameters), "closure", CLOSURE_BUDGET)
    body.nesting = max(body.nesting, 2)
    return n.FunctionExpression(fill(body, int(site.depth < 3 and site.chance(40))))
