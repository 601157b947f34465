"""Variables that are initialized when first read: `late` ones, and top-level fields."""

from generators import helpers, typegen
from generators.coverage import TOP
from generators.operations import Operation, Property
from generators.registry import declaration, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_


def initializer(site: Site, type_: t.DartType) -> n.Expression:
    """For a lazy variable. It runs at another time, and shows when."""
    inner = site.body_of(None, "initializer", 25, may_call_values=False)
    inner.depth, inner.catches = 1, site.chance(15)
    value = inner.expression(type_)
    return helpers.say(inner, value, type_) if typegen.is_printable(type_) else value


@statement("late", 5)
def late_variable(site: Site) -> n.Statement:
    type_ = site.type()
    declared = n.VariableDeclaration(
        site.builder.fresh("v"), type_, initializer(site, type_), site.chance(50), is_late=True
    )
    site.spend(25)
    site.declare(declared.name, type_, not declared.is_final)
    return declared


@declaration("globals", 4)
def top_level_state(top: Site) -> None:
    builder = top.builder
    for _ in range(top.between(1, 3)):
        name, type_, is_final = builder.fresh("s"), top.type(), top.chance(30)
        is_late = top.has("late") and top.chance(30)
        value = None if is_late and top.chance(40) else initializer(top, type_)
        builder.fields.append(n.Field(name, type_, value, is_final, is_late))
        if not is_final and (value is None or top.chance(70)):
            # With the same state at the start of each round, the machine need not run them all.
            reset = top.body_of(None, TOP, 0, may_call_values=False)
            builder.resets.append(n.ExpressionStatement(n.StaticSet(name, reset.leaf(type_))))
        if builder.fields[-1].has_setter:
            builder.properties.append(Property(name, type_))
        builder.operations.append(
            Operation(name, "getter", t.FunctionType(type_), cost=2, may_throw=value is None)
        )
        if not is_final and top.chance(30):
            _accessors(top, name, type_)


def _accessors(top: Site, field_name: str, type_: t.DartType) -> None:
    builder, name, value = (
        top.builder,
        top.builder.fresh("s"),
        n.VariableDeclaration(top.builder.fresh("p"), type_),
    )
    getter = n.Block((print_(f"get {name}"), n.ReturnStatement(n.StaticGet(field_name))))
    setter = n.Block(
        (print_(f"set {name}"), n.ExpressionStatement(n.StaticSet(field_name, n.VariableGet(value.name))))
    )
    builder.procedures.append(n.Procedure(name, n.FunctionNode(getter, type_), "getter"))
    builder.procedures.append(n.Procedure(name, n.FunctionNode(setter, t.VOID, (value,)), "setter"))
    builder.properties.append(Property(name, type_, cost=6))
    builder.operations.append(Operation(name, "getter", t.FunctionType(type_), cost=6))
