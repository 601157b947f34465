"""Constant expressions, which the front end evaluates, beside the same ones evaluated at run time."""

from collections.abc import Callable

from generators import helpers, literals, typegen
from generators.registry import expression, statement
from generators.site import Site
from machine.kernel import nodes as n
from machine.kernel import types as t
from machine.kernel.building import invoke, print_
from machine.kernel.walk import map_children

_PRIMITIVES = [t.INT, t.INT, t.BOOL, t.DOUBLE, t.STRING]


def _primitive(site: Site, type_: t.DartType, depth: int) -> n.Expression:
    def part(of: t.DartType = type_) -> n.Expression:
        return _primitive(site, of, depth + 1)

    def number() -> n.Expression:
        return part(site.pick([t.INT, t.DOUBLE]))

    if depth >= 3 or not site.chance(90 - 25 * depth):
        return literals.literal(site, type_)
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
                (part(site.pick(_PRIMITIVES)), n.StringLiteral("."), part(site.pick(_PRIMITIVES)))
            ),
        ],
        t.BOOL: [
            lambda: invoke(number(), site.pick(["<", "<=", ">", ">="]), number()),
            lambda: invoke(part(), site.pick(["&", "|", "^"]), part()),
            lambda: n.LogicalExpression(part(), "||" if site.chance(50) else "&&", part()),
            lambda: n.Not(part()),
            lambda: n.EqualsCall(
                part(compared := site.pick(_PRIMITIVES)), number() if compared == t.DOUBLE else part(compared)
            ),
            lambda: _identical(part(compared := site.pick([t.BOOL, t.INT])), part(compared)),
            lambda: n.IsExpression(
                part(tested := site.pick(_PRIMITIVES)),
                site.pick([tested, t.NUM, t.INT, t.DOUBLE, t.FutureOrType(t.INT)]),
            ),
        ],
    }
    options[type_].append(lambda: n.ConditionalExpression(part(t.BOOL), part(), part(), type_))
    return site.pick(options[type_])()


def _identical(one: n.Expression, other: n.Expression) -> n.Expression:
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
    made = _primitive(site, site.pick(_PRIMITIVES), 0)
    evaluated = _at_run_time(site, made)
    assert isinstance(evaluated, n.Expression)
    site.spend(20)
    return [print_(n.ConstantExpression(made)), print_(evaluated)]


def _composite(site: Site, kind: int) -> n.Expression:
    def small() -> n.Expression:
        return (
            invoke(n.IntLiteral(site.between(0, 1)), "+", n.IntLiteral(site.between(0, 1)))
            if site.chance(50)
            else n.IntLiteral(1)
        )

    classes = [
        c
        for c in site.builder.classes
        if c.kind == "class"
        and c.constructors
        and c.constructors[0].is_const
        and c.fields[0].type in (t.INT, t.NUM)
    ]
    element = site.pick([t.INT, t.INT, t.NUM, t.OBJECT, t.FutureOrType(t.OBJECT)])
    match kind:
        case 0 if classes:
            made: n.Expression = n.ConstructorInvocation(classes[0].this_type, "", n.Arguments((small(),)))
        case 1:
            made = n.MapLiteral(t.INT, element, (n.MapLiteralEntry(n.IntLiteral(1), small()),))
        case 2:
            made = n.SetLiteral(
                element, tuple(site.builder.choices.shuffled([n.IntLiteral(1), n.IntLiteral(2)]))
            )
        case 3:
            made = n.ListLiteral(
                t.OBJECT,
                (
                    _composite(site, site.between(0, 2)),
                    n.ConstantExpression(n.RecordLiteral(n.Arguments((small(),)))),
                ),
            )
        case _:
            made = n.ListLiteral(element, (small(),))
    return n.ConstantExpression(made)


@statement("constants", 4)
def canonical(site: Site) -> n.Statement:
    kind = site.between(0, 4)
    site.spend(20)
    return print_(_identical(_composite(site, kind), _composite(site, kind)))


@statement("constants", 3)
def constant_identities(site: Site) -> n.Statement:
    """Equal constants are one object, however each was computed."""
    types = [site.pick([t.BOOL, t.BOOL, t.INT]) for _ in range(3)]
    tests = (_identical(_primitive(site, type_, 1), _primitive(site, type_, 2)) for type_ in types)
    site.spend(20)
    return print_(n.ConstantExpression(n.ListLiteral(t.BOOL, tuple(tests))))


@expression("constants", 3, lambda type_: type_ in _PRIMITIVES)
def constant(site: Site, type_: t.DartType) -> n.Expression:
    return n.ConstantExpression(_primitive(site.inner("constant"), type_, 1))


@expression(
    "constants", 3, lambda type_: typegen.is_core(type_, "List") and t.components(type_)[0] in _PRIMITIVES
)
def constant_list(site: Site, type_: t.InterfaceType) -> n.Expression:
    """Changing it throws."""
    element = type_.arguments[0]
    return n.ConstantExpression(
        n.ListLiteral(element, tuple(_primitive(site, element, 2) for _ in range(site.between(1, 2))))
    )
