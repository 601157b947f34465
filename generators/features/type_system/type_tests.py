"""Run-time types made visible: `is`, `as` and `==` between related types."""

from collections.abc import Callable

from generators import calls, helpers, typegen
from generators.features.core.closures import tear_off
from generators.registry import WEB, expression, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_

# Of every variance. Putting two types in the same ones makes them deep, and leaves them as closely related.
_CONTEXTS: list[Callable[[t.DartType], t.DartType]] = [
    typegen.list_of,
    t.nullable,
    t.FutureOrType,
    t.FunctionType,
    lambda part: t.core_type("Map", t.STRING, part),
    lambda part: t.RecordType((t.INT,), (t.NamedType("a", part),)),
    lambda part: t.FunctionType(t.VOID, (part,)),
    lambda part: t.FunctionType(part, named=(t.NamedType("a", part),)),
]


@expression("type-tests", 12, t.BOOL)
def type_test(site: Site, _: t.DartType) -> n.Expression:
    type_ = site.type()
    test = n.IsExpression(site.expression(type_), typegen.related_type(site, type_))
    return n.Not(test) if site.chance(20) else test


def _wandering_type(site: Site) -> t.DartType:
    type_ = typegen.function_type(site) if site.chance(25) else site.type()
    for _ in range(site.between(0, 2)):
        type_ = typegen.related_type(site, type_)
    return type_


@statement("type-tests", 7)
def compare_types(site: Site) -> n.Statement:
    """Whether one type is a subtype of a related one, the other way round, or equal to it."""
    one = _wandering_type(site)
    other = typegen.related_type(site, typegen.related_type(site, one))
    for _ in range(site.weighted([(6, 0), (2, 2), (2, 5)])):
        around = site.pick(_CONTEXTS)
        one, other = around(one), around(other)
    tests = [n.IsExpression(n.ListLiteral(a), typegen.list_of(b)) for a, b in ((one, other), (other, one))]
    site.spend(20)
    return print_(n.ListLiteral(t.BOOL, (*tests, n.EqualsCall(n.TypeLiteral(one), n.TypeLiteral(other)))))


@statement("type-tests", 3)
def test_function(site: Site) -> n.Statement | None:
    # The exact type of a built-in method is up to the implementation.
    operations = calls.declared(site)
    if not operations or (torn := tear_off(site, site.pick(operations))) is None:
        return None
    return print_(n.IsExpression(torn[0], typegen.related_type(site, torn[1])))


@statement("type-tests", 3)
def try_cast(site: Site) -> n.Statement:
    inner, type_ = helpers.trying(site), site.type()

    cast = n.AsExpression(
        inner.exact(t.nullable(type_) if site.chance(40) else type_), typegen.related_type(site, type_)
    )
    return helpers.guarded(site, n.ExpressionStatement(cast), print_("cast"))


@expression("type-tests", 4, typegen.is_printable)
def downcast(site: Site, type_: t.DartType) -> n.Expression:
    value = (
        site.exact(t.OBJECT)
        if site.catches and site.chance(40)
        else n.AsExpression(site.expression(type_), t.ANYTHING)
    )
    return n.AsExpression(value, type_)


@statement("type-tests", 1)
def print_runtime_type(site: Site) -> n.Statement | None:
    """Only of the program's own classes: the library's have private names."""
    classes = [
        type_ for type_ in site.builder.types if isinstance(type_, t.InterfaceType) and not type_.arguments
    ]
    if not classes:
        return None
    own = n.InstanceGet(site.exact(site.pick(classes)), "runtimeType")
    return print_(n.EqualsCall(own, n.TypeLiteral(site.pick(classes))) if site.has(WEB) else own)
