"""Classes with several type parameters whose bounds depend on each other, and classes that can be keys and meet an F-bound."""

from dataclasses import replace

from generators import definitions, typegen
from generators.features.object_model.declarations import drive, members, operations_of
from generators.features.object_model.objects import storing, to_string
from generators.operations import Operation
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke


def _returning(
    name: str, result: t.DartType, value: n.Expression, *parameters: n.VariableDeclaration
) -> n.Procedure:
    return n.Procedure(name, n.FunctionNode(n.ReturnStatement(value), result, parameters))


@declaration("operators", 2)
def key_class(top: Site) -> None:
    """It is compared by the low bits of its field, so that keys are often equal and hash codes often collide."""
    builder = top.builder
    type_ = t.InterfaceType(builder.fresh("C"))
    field, constructor = storing(builder.fresh("a"), t.INT)
    other, mask = builder.fresh("p"), top.pick([1, 3])

    def bits(owner: n.Expression, kept: int = mask) -> n.Expression:
        return invoke(n.InstanceGet(owner, field.name), "&", n.IntLiteral(kept))

    same = n.EqualsCall(bits(n.ThisExpression()), bits(n.AsExpression(n.VariableGet(other), type_)))
    is_equal = n.LogicalExpression(n.IsExpression(n.VariableGet(other), type_), "&&", same)
    order = invoke(bits(n.ThisExpression()), "-", bits(n.VariableGet(other)))
    procedures = (
        _returning("==", t.BOOL, is_equal, n.VariableDeclaration(other, t.OBJECT)),
        replace(
            _returning("hashCode", t.INT, bits(n.ThisExpression(), top.pick([0, 1, mask]))), kind="getter"
        ),
        _returning("compareTo", t.INT, order, n.VariableDeclaration(other, type_, is_covariant=True)),
        to_string(type_.name, field.name),
    )
    interfaces = (t.core_type("Comparable", type_),)
    builder.add_class(n.Class(type_.name, t.OBJECT, interfaces, (), (), (field,), (constructor,), procedures))
    builder.types.append(type_)
    builder.key_types.append(type_)
    builder.creators.append(Operation("", "constructor", t.FunctionType(type_, (t.INT,)), cost=4))
    builder.operations.append(
        Operation("compareTo", "method", t.FunctionType(t.INT, (type_,)), type_, cost=8)
    )
    drive(top, t.core_type("Set", type_) if top.has("collections") else type_)


def _covariant(procedure: n.Procedure, variables: set[str]) -> n.Procedure:
    """Whatever takes a type variable of its class is checked."""
    function = procedure.function
    positional, named = (
        tuple(replace(p, is_covariant=bool(variables & p.type.free_variables)) for p in parameters)
        for parameters in (function.positional, function.named)
    )
    generic = tuple(
        replace(p, is_covariant=bool(variables & p.bound.free_variables)) for p in function.type_parameters
    )
    return replace(
        procedure, function=replace(function, positional=positional, named=named, type_parameters=generic)
    )


@declaration("generics", 3)
def generic_class(top: Site) -> None:
    builder, parameters = top.builder, definitions.type_parameters(top, top.between(2, 3))
    header = n.Class(builder.fresh("C"), type_parameters=parameters)
    type_, inside = header.this_type, top.inner()
    builder.hierarchy.add(header)
    inside.declare_types(parameters)
    inside.declare("this", type_)
    inside.nesting = 1
    stored = tuple(n.VariableDeclaration(builder.fresh("a"), variable) for variable in type_.arguments)
    for held in stored:
        inside.offer(held.type, n.InstanceGet(n.ThisExpression(), held.name))
    steps = tuple(n.FieldInitializer(held.name, n.VariableGet(held.name)) for held in stored)
    known = [Operation(held.name, "getter", t.FunctionType(held.type), type_, parameters) for held in stored]
    procedures = members(inside, type_, (), parameters)
    builder.operations += known
    variables = {parameter.name for parameter in parameters}
    builder.add_class(
        replace(
            header,
            fields=tuple(n.Field(held.name, held.type, is_final=True) for held in stored),
            constructors=(n.Constructor("", n.FunctionNode(n.Block(), t.VOID, stored), steps),),
            procedures=(
                *(_covariant(procedure, variables) for procedure in procedures),
                to_string(header.name, *(held.name for held in stored)),
            ),
        )
    )
    builder.types.append(type_)
    builder.creators.append(
        Operation("", "constructor", t.FunctionType(type_, type_.arguments), None, parameters, cost=6)
    )
    bindings = typegen.type_arguments(top, parameters, {}) or {}
    drive(top, t.substitute(type_, bindings), operations_of(top, type_, procedures))
