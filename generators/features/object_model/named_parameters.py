"""Classes whose constructors take named parameters for their fields, private ones too."""

from dataclasses import replace

from generators import definitions, typegen
from generators.features.object_model.declarations import drive
from generators.features.object_model.objects import to_string
from generators.operations import Operation
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import passing_on
from machine.kernel.syntax.walk import copy_of


def _parameter(site: Site) -> n.VariableDeclaration:
    """Not of the type `Object`: with several such, making one instance could need ever more."""
    name, type_ = site.builder.fresh("a"), typegen.key_type(site)
    type_ = t.nullable(type_) if site.has("nullability") and site.chance(30) else type_
    if (default := definitions.default_value(site, type_)) and site.chance(50):
        return n.VariableDeclaration(name, type_, default)
    return n.VariableDeclaration(name, type_, is_required=not t.accepts_null(type_) or site.chance(30))


@declaration("classes", 3)
def class_with_named_parameters(top: Site) -> None:
    builder, parameters = top.builder, tuple(_parameter(top) for _ in range(top.between(1, 3)))
    fields = tuple(
        n.Field("_" * top.chance(70) + p.name, p.type, is_final=top.chance(70)) for p in parameters
    )
    steps = tuple(
        n.FieldInitializer(field.name, n.VariableGet(p.name))
        for field, p in zip(fields, parameters, strict=True)
    )
    function, name = n.FunctionNode(n.Block(), named=parameters), builder.fresh("C")
    constructor = n.Constructor(
        top.pick(["", builder.fresh("make")]), function, steps, all(field.is_final for field in fields)
    )
    shown = to_string(name, *(field.name for field in fields))
    classes = [n.Class(name, fields=fields, constructors=(constructor,), procedures=(shown,))]
    if top.chance(50):
        passing = replace(
            constructor,
            function=copy_of(function),
            initializers=(n.SuperInitializer(constructor.name, passing_on(function)),),
        )
        classes.append(n.Class(builder.fresh("C"), classes[0].this_type, constructors=(passing,)))
    for declared in classes:
        builder.add_class(declared)
        builder.types.append(declared.this_type)
        builder.creators.append(
            Operation(
                constructor.name,
                "constructor",
                replace(function.type, return_type=declared.this_type),
                cost=6,
            )
        )
    drive(top, classes[-1].this_type, builder.creators[-len(classes) :])
