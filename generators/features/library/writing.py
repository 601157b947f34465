"""Short ways to write calls whose operands are known, so that their preconditions can be kept."""

from collections.abc import Callable, Sequence

from generators.registry import WEB
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.primitives.numbers import MAX_INT

LIBRARY = "library"
OF_INT = (t.INT,)

Maker = Callable[[], n.Expression]
Operand = n.Expression | bool | int | float | str
Types = tuple[t.DartType, ...]


def lifted(value: Operand) -> n.Expression:
    match value:
        case bool():
            return n.BoolLiteral(value)
        case int():
            return n.IntLiteral(value)
        case float():
            return n.DoubleLiteral(value)
        case str():
            return n.StringLiteral(value)
    return value


def _arguments(values: tuple[Operand, ...], named: dict[str, Operand], types: Types = ()) -> n.Arguments:
    by_name = (n.NamedExpression(name, lifted(value)) for name, value in named.items())
    return n.Arguments((*map(lifted, values), *by_name), types)


def get(receiver: Operand, name: str) -> n.Expression:
    return n.InstanceGet(lifted(receiver), name)


def call(receiver: Operand, name: str, *values: Operand, types: Types = (), **named: Operand) -> n.Expression:
    return n.InstanceInvocation(lifted(receiver), name, _arguments(values, named, types))


def static(name: str, *values: Operand, types: Types = (), **named: Operand) -> n.Expression:
    return n.StaticInvocation(f"core::{name}", _arguments(values, named, types))


def new(type_: t.InterfaceType, name: str, *values: Operand, **named: Operand) -> n.Expression:
    return n.ConstructorInvocation(type_, name, _arguments(values, named))


def listed(element: t.DartType, *values: Operand) -> n.Expression:
    return n.ListLiteral(element, tuple(map(lifted, values)))


def print_all(*values: Operand) -> n.Statement:
    return print_(listed(t.ANYTHING, *values))


def pure_function(site: Site, type_: t.FunctionType, result: Callable[..., n.Expression]) -> n.Expression:
    """The library seldom says how often it calls back, so this has no effects. `result` takes its parameters."""
    parameters = tuple(n.VariableDeclaration(site.builder.fresh("p"), part) for part in type_.positional)
    body = n.ReturnStatement(result(*(n.VariableGet(parameter.name) for parameter in parameters)))
    return n.FunctionExpression(n.FunctionNode(body, type_.return_type, parameters))


def callback(site: Site, types: Types, body: Callable[..., Sequence[n.Statement]]) -> n.Expression:
    """For where the library does say when it calls back. `body` takes its parameters."""
    parameters = tuple(n.VariableDeclaration(site.builder.fresh("p"), type_) for type_ in types)
    statements = body(*(n.VariableGet(parameter.name) for parameter in parameters))
    return n.FunctionExpression(n.FunctionNode(n.Block(tuple(statements)), t.VOID, parameters))


def predicate(site: Site, element: t.DartType = t.INT) -> n.Expression:
    operator, limit = site.pick(["<", ">"]), site.between(0, 3)
    return pure_function(site, t.FunctionType(t.BOOL, (element,)), lambda x: call(x, operator, limit))


def span(site: Site, length: int) -> tuple[int, int]:
    """A valid start and end."""
    start, end = sorted((site.between(0, length), site.between(0, length)))
    return start, end


def far_away(site: Site) -> int:
    return site.pick([2**30, 2**32, *([2**52] if site.has(WEB) else [2**62, MAX_INT - 1, MAX_INT])])


def any_count(site: Site) -> int:
    """For a parameter that has no upper limit."""
    return far_away(site) if site.chance(12) else site.between(0, 5)


def any_offset(site: Site) -> int:
    """For one that has no limit at all."""
    return ~any_count(site) if site.chance(25) else any_count(site)
