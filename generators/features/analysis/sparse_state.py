"""Fields of every kind that are used in few ways, so that an analysis of the whole program may drop or specialise them."""

from collections.abc import Callable
from dataclasses import replace

from generators import atoms, definitions, helpers
from generators.coverage import TOP
from generators.features.analysis.closed_world import CLOSED_WORLD
from generators.features.core.basics import add_entry
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.walk import copy_of

_COST = 10


def _value(site: Site, type_: t.DartType) -> n.Expression:
    """A literal that fits, which at times shows when it is evaluated."""
    fitting = [p for p in (t.INT, t.INT, t.DOUBLE, t.STRING, t.NULL) if site.subtyping.holds(p, type_)]
    narrow = site.pick(fitting)
    literal = atoms.small_atom(site, narrow) or n.NullLiteral()
    return helpers.say(site, literal, type_) if site.chance(25) else literal


def _field(site: Site, name: str, type_: t.DartType, needs_setter: bool) -> n.Field:
    is_late = site.has("late") and site.chance(45)
    is_unset = (is_late or t.accepts_null(type_)) and site.chance(50)
    may_be_final = (is_late and is_unset) or not (needs_setter or is_unset)
    value = None if is_unset else _value(site, type_)
    return n.Field(name, type_, value, may_be_final and site.chance(50), is_late)


def _accessors(site: Site, field: n.Field, is_inherited: bool) -> tuple[n.Procedure, ...]:
    """They stand for the field, and use the inherited one if there is one."""
    name, value = field.name, n.VariableDeclaration("value", field.type, is_covariant=field.is_covariant)
    read = n.SuperPropertyGet(name) if is_inherited else _value(site, field.type)
    written = n.ExpressionStatement(n.SuperPropertySet(name, n.VariableGet(value.name)))
    getter = n.Procedure(name, n.FunctionNode(n.ReturnStatement(read), field.type), "getter")
    setter = n.Procedure(name, n.FunctionNode(n.Block((written,) * is_inherited), t.VOID, (value,)), "setter")
    return (getter, setter) if field.has_setter else (getter,)


def _heir(top: Site, root: n.Class) -> n.Class:
    """Has its own form of the root's field: declared, mixed in, or as accessors, and perhaps narrower."""
    builder, (inherited,) = top.builder, root.fields
    extends = top.chance(60)
    may_narrow = inherited.is_covariant or not inherited.has_setter
    type_ = (
        t.INT
        if may_narrow and top.subtyping.holds(t.INT, inherited.type) and top.chance(60)
        else inherited.type
    )
    field = _field(top, inherited.name, type_, inherited.has_setter)
    field = replace(field, is_covariant=inherited.is_covariant)
    if field.has_setter and not inherited.has_setter and extends:
        field = replace(field, is_final=True, initializer=_value(top, type_))
    made = n.Class(builder.fresh("C"), constructors=(copy_of(n.IMPLICIT_CONSTRUCTOR),))
    made = replace(made, supertype=root.this_type) if extends else replace(made, interfaces=(root.this_type,))
    match top.weighted([(3, "field"), (2, "accessors"), (2 * top.has("mixins"), "mixin"), (extends, "none")]):
        case "field":
            made = replace(made, fields=(field,))
        case "accessors":
            made = replace(made, procedures=_accessors(top, field, extends and type_ == inherited.type))
        case "mixin":
            builder.add_class(mixin := n.Class(builder.fresh("M"), fields=(field,), kind="mixin"))
            made = replace(made, mixins=(mixin.this_type,))
    builder.add_class(made)
    return made


def _uses(site: Site, field: n.Field, receiver: str | None) -> list[n.Statement]:
    """A few, in one or two ways. Without a receiver the field is a top-level one."""
    name = field.name

    def read() -> n.Expression:
        return n.StaticGet(name) if receiver is None else n.InstanceGet(n.VariableGet(receiver), name)

    def of_dynamic(access: Callable[[n.Expression], n.Expression]) -> Callable[[], n.Statement]:
        return lambda: print_(access(n.VariableGet(str(receiver))))

    is_dynamic = receiver is not None and site.has("dynamic")
    ways: list[tuple[int, Callable[[], n.Statement]]] = [
        (3, lambda: print_(read())),
        (1, lambda: n.ExpressionStatement(read())),
        (
            5 * field.has_setter,
            lambda: n.ExpressionStatement(n.assignment_to(read(), _value(site, field.type))),
        ),
        (is_dynamic, of_dynamic(lambda subject: n.DynamicGet(subject, name))),
        (2 * is_dynamic, of_dynamic(lambda subject: n.DynamicSet(subject, name, _value(site, t.ANYTHING)))),
    ]
    chosen = [site.weighted(ways) for _ in range(site.between(1, 2))]
    site.spend(3 * _COST)
    return [helpers.guarded(site, site.pick(chosen)(), print_(name)) for _ in range(site.between(1, 3))]


def _top_level_field(body: Site, field: n.Field) -> list[n.Statement]:
    body.builder.fields.append(field)
    return _uses(body, field, None)


def _instance_field(body: Site, field: n.Field) -> list[n.Statement]:
    builder = body.builder
    field = replace(field, is_covariant=field.has_setter and not field.is_final and body.chance(40))
    root = n.Class(builder.fresh("C"), fields=(field,), constructors=(copy_of(n.IMPLICIT_CONSTRUCTOR),))
    builder.add_class(root)
    classes = [root, *(_heir(body, root) for _ in range(body.between(0, 2)))]

    def creation() -> n.Expression:
        return n.AsExpression(n.ConstructorInvocation(body.pick(classes).this_type), root.this_type)

    either = n.ConditionalExpression(helpers.unknown(body), creation(), creation(), root.this_type)
    subject = n.VariableDeclaration(
        builder.fresh("v"), root.this_type, either if body.chance(50) else creation()
    )
    return [subject, *_uses(body, field, subject.name)]


@declaration(CLOSED_WORLD, 5)
def sparsely_used_fields(top: Site) -> None:
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0)
    types = [t.INT, t.DOUBLE, t.NUM, t.ANYTHING, *[t.nullable(t.INT)] * top.has("nullability")]
    statements: list[n.Statement] = []
    for _ in range(top.between(2, 3)):
        is_top_level = top.has("globals") and top.chance(30)
        field = _field(body, top.builder.fresh("s" if is_top_level else "a"), top.pick(types), False)
        statements += (_top_level_field if is_top_level else _instance_field)(body, field)
    add_entry(top, n.FunctionNode(n.Block(tuple(statements))), body)
