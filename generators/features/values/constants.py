"""Constant expressions, which the front end evaluates, beside the same ones evaluated at run time."""

from collections.abc import Callable, Mapping

from generators import helpers, literals
from generators.registry import expression, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of, map_children

PRIMITIVES = [t.INT, t.INT, t.BOOL, t.DOUBLE, t.STRING]


def primitive(
    site: Site, type_: t.DartType, depth: int, parameters: Mapping[t.DartType, n.Expression] | None = None
) -> n.Expression:
    """Within a const constructor it may use the `parameters`, by type."""

    def part(of: t.DartType = type_) -> n.Expression:
        return primitive(site, of, depth + 1, parameters)

    def number() -> n.Expression:
        return part(site.pick([t.INT, t.DOUBLE]))

    if depth >= 3 or not site.chance(90 - 25 * depth):
        return (
            copy_of(parameters[type_])
            if parameters and type_ in parameters
            else literals.literal(site, type_)
        )
    options: dict[t.DartType, list[Callable[[], n.Expression]]] = {
        t.INT: [
            lambda: invoke(part(), site.pick(["+", "-", "*", "&", "|", "^"]), part()),
            lambda: invoke(
                part(),
                site.pick(["~/", "%", "<<", ">>", ">>>"]),
                n.IntLiteral(site.pick([1, 3, 31, 32, 63, 64, 65])),
            ),
            lambda: invoke(part(), site.pick(["unary-", "~"])),
            lambda: n.InstanceGet(part(t.STRING), "length"),
        ],
        t.DOUBLE: [
            lambda: invoke(part(), site.pick(["+", "-", "*", "/"]), number()),
            lambda: invoke(part(t.INT), "/", number()),
            lambda: invoke(part(), "unary-"),
        ],
        t.STRING: [
            lambda: invoke(part(), "+", part()),
            lambda: n.StringConcatenation(
                (part(site.pick(PRIMITIVES)), n.StringLiteral("."), part(site.pick(PRIMITIVES)))
            ),
        ],
        t.BOOL: [
            lambda: invoke(number(), site.pick(["<", "<=", ">", ">="]), number()),
            lambda: invoke(part(), site.pick(["&", "|", "^"]), part()),
            lambda: n.LogicalExpression(part(), "||" if site.chance(50) else "&&", part()),
            lambda: n.Not(part()),
            lambda: n.EqualsCall(
                part(compared := site.pick(PRIMITIVES)), number() if compared == t.DOUBLE else part(compared)
            ),
            lambda: identical(part(compared := site.pick([t.BOOL, t.INT])), part(compared)),
            lambda: n.IsExpression(
                part(tested := site.pick(PRIMITIVES)),
                site.pick([tested, t.NUM, t.INT, t.DOUBLE, t.FutureOrType(t.INT)]),
            ),
        ],
    }
    options[type_].append(lambda: n.ConditionalExpression(part(t.BOOL), part(), part(), type_))
    return site.pick(options[type_])()


def identical(one: n.Expression, other: n.Expression) -> n.Expression:
    return n.StaticInvocation("core::identical", n.Arguments((one, other)))


def _at_run_time(site: Site, constant: t.Node) -> t.Node:
    """The same expression, with its literals passed through a call so that nothing folds them."""
    literal_types = {n.IntLiteral: t.INT, n.DoubleLiteral: t.DOUBLE, n.BoolLiteral: t.BOOL}
    if isinstance(constant, n.IntLiteral | n.DoubleLiteral | n.BoolLiteral):
        return helpers.say(site, constant, literal_types[type(constant)]) if site.chance(50) else constant
    return (
        constant
        if isinstance(constant, t.DartType)
        else map_children(constant, lambda child: _at_run_time(site, child))
    )


@statement("constants", 7)
def constant_and_not(site: Site) -> list[n.Statement]:
    made = primitive(site, site.pick(PRIMITIVES), 0)
    evaluated = _at_run_time(site, made)
    assert isinstance(evaluated, n.Expression)
    site.spend(20)
    return [print_(n.ConstantExpression(made)), print_(evaluated)]


@expression("constants", 3, lambda type_: type_ in PRIMITIVES)
def folded_constant(site: Site, type_: t.DartType) -> n.Expression:
    return n.ConstantExpression(primitive(site.inner("constant"), type_, 1))
