"""Futures that are chained, and a program's own `Future`. How often its members are called is left open, so they print nothing."""

from dataclasses import replace

from generators import definitions, typegen
from generators.builder import Builder
from generators.coverage import TOP
from generators.features.asynchrony.coroutines import future_of
from generators.features.core.basics import add_entry
from generators.features.object_model.objects import storing
from generators.registry import declaration, expression
from generators.site import VALUE_CALL_COST, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, passing_on, print_
from machine.kernel.syntax.walk import copy_of

_PLAIN = (t.INT, t.STRING, t.DOUBLE, t.BOOL)


@expression("async", 6, lambda type_: type_ in _PLAIN)
def chained(site: Site, type_: t.DartType) -> n.Expression | None:
    if not (site.is_async and site.affords(VALUE_CALL_COST)):
        return None
    site.spend(VALUE_CALL_COST)
    source = typegen.primitive_type(site)
    passed = n.Arguments((definitions.function_literal(site, t.FunctionType(type_, (source,))),), (type_,))
    future = n.InstanceInvocation(future_of(site, source), "then", passed)
    if site.chance(30):
        future = invoke(
            future, "whenComplete", n.FunctionExpression(n.FunctionNode(n.Block((print_("complete"),))))
        )
    return n.AwaitExpression(future)


def _delegating(builder: Builder, member: n.Procedure, future: t.InterfaceType, holder: str) -> n.Procedure:
    signature = t.substitute(member.function.type, builder.hierarchy.bindings(future))
    assert isinstance(signature, t.FunctionType)
    signature = t.rename_parameters(signature, [builder.fresh("T") for _ in signature.type_parameters])
    positional = tuple(n.VariableDeclaration(builder.fresh("p"), type_) for type_ in signature.positional)
    checked = {p.name for p in member.function.named if p.is_covariant}
    named = tuple(
        n.VariableDeclaration(p.name, p.type, is_covariant=p.name in checked) for p in signature.named
    )
    header = n.FunctionNode(None, signature.return_type, positional, 0, named, signature.type_parameters)
    call = n.InstanceInvocation(n.InstanceGet(n.ThisExpression(), holder), member.name, passing_on(header))
    return n.Procedure(member.name, replace(header, body=n.ReturnStatement(call)))


@declaration("async", 2)
def own_future(top: Site) -> None:
    builder, value = top.builder, top.pick(_PLAIN)
    future = t.core_type("Future", value)
    field, constructor = storing(builder.fresh("a"), future)
    members = builder.hierarchy.classes[future.name].procedures
    procedures = tuple(
        _delegating(builder, member, future, field.name) for member in members if not member.is_static
    )
    own = n.Class(
        builder.fresh("C"),
        interfaces=(future,),
        fields=(field,),
        constructors=(constructor,),
        procedures=procedures,
    )
    builder.add_class(own)
    body = definitions.enter(top, n.FunctionNode(None, future, async_marker="async"), TOP, 100)
    creation = n.ConstructorInvocation(own.this_type, "", n.Arguments((future_of(body, value),)))
    awaited = top.pick([value, t.nullable(value), t.OBJECT])
    static, result = top.pick(
        [
            (own.this_type, value),
            (t.nullable(own.this_type), t.nullable(value)),
            (t.FutureOrType(awaited), awaited),
        ]
    )
    variable = n.VariableDeclaration(builder.fresh("v"), static, creation, is_final=True)
    shown = print_(n.AwaitExpression(n.VariableGet(variable.name), t.core_type("Future", result)))
    body.spend(100)
    function = replace(
        definitions.fill(body, 0), body=n.Block((variable, shown, n.ReturnStatement(copy_of(creation))))
    )
    add_entry(
        top,
        function,
        body,
        lambda operation: replace(
            operation,
            signature=t.FunctionType(value),
            is_async=True,
            future=future,
            finish=lambda _, call: n.AwaitExpression(call),
        ),
    )
