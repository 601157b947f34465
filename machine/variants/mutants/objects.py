"""Faults in calls, objects, run-time types and constants."""

from collections.abc import Callable
from dataclasses import replace

from machine.classes import Instance
from machine.configurations import (
    Configuration,
    Cont,
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import named_last
from machine.kernel.syntax.walk import map_children
from machine.rules import calls, constructors, dynamic, members
from machine.values import CLASS, THIS, TypeValue, Value, Values, extend, resolve
from machine.variants.mutants.registry import mispassed, misread, original, plant, value_first


def _named_sorted(e: n.RecordLiteral) -> n.RecordLiteral:
    return n.RecordLiteral(
        n.Arguments(
            tuple(
                sorted(
                    e.fields.values,
                    key=lambda value: (
                        getattr(value, "name", "") if isinstance(value, n.NamedExpression) else ""
                    ),
                )
            )
        )
    )


def _without_defaults(ka: calls.StaticInvocationA, values: Values) -> tuple[calls.StaticInvocationA, Values]:
    if ka.callee.name.startswith("core::"):
        return ka, values
    function = ka.callee.function
    named = tuple(replace(p, initializer=None) if t.accepts_null(p.type) else p for p in function.named)
    return replace(ka, callee=replace(ka.callee, function=replace(function, named=named))), values


def _initializers_reversed(ka: constructors.ConstructA, values: Values) -> Configuration:
    """The superclass is constructed before the class's own fields are initialized."""
    configuration = constructors.construct_a(ka, values)
    body = configuration[0]
    if ka.cls.type.name.startswith("core::") or not isinstance(body, n.Block):
        return configuration
    steps = sorted(body.statements, key=lambda step: not isinstance(step, n.SuperInitializer))
    return (n.Block(tuple(steps)), *configuration[1:])


def _super_skips_mixins(ka: members.SuperInvocationA, values: Values) -> Configuration:
    link = ka.env[CLASS].value
    while link.superclass.is_mixin and link.superclass.superclass.members[ka.invocation.name]:
        link = link.superclass
    return members.super_invocation_a(replace(ka, env=extend(ka.env, CLASS, link)), values)


def _unchecked(function: n.FunctionNode) -> n.FunctionNode:
    return replace(function, positional=tuple(replace(p, is_covariant=False) for p in function.positional))


def _covariance_unchecked(ka: members.InstanceInvocationA, values: Values) -> Configuration:
    member = ka.cx.store.class_of(values[0]).members[ka.invocation.name]
    if member is None or member.method is None or not member.method.has_covariance:
        return members.instance_invocation_a(ka, values)
    arguments, env = ka.invocation.arguments, extend(member.owner.env, THIS, values[0])
    types = calls.actual_types(arguments.types, ka.env)
    return calls.enter(
        member.name, _unchecked(member.method), env, types, values[1:], arguments.names, ka.cx, ka.k
    )


def _dynamic_arity_error(ka: dynamic.DynamicInvocationA, values: Values) -> Configuration:
    is_extra = "unknown" in ka.names
    return dynamic.dynamic_invocation_a(
        replace(ka, names=ka.names[:-1]) if is_extra else ka, values[:-1] if is_extra else values
    )


def _tested_as(name: str, change: Callable[[t.Node], t.Node]) -> None:
    """`is` tests against a type of which every part has been changed."""

    def everywhere(node: t.Node) -> t.Node:
        return change(map_children(node, everywhere))

    misread(name, "is_expression", lambda e: replace(e, type=everywhere(e.type)))


def _not_canonical(k: object, value: Value) -> Configuration:
    store = getattr(k, "cx").store  # noqa: B009
    store.constants = {key: kept for key, kept in store.constants.items() if type(kept) is not Instance}
    result: Configuration = original("canonicalize_k")(k, value)
    return result


misread(
    "named-arguments-evaluated-last",
    "static_invocation",
    lambda e: replace(e, arguments=named_last(e.arguments)),
)
misread("record-fields-evaluated-by-name", "record_literal", _named_sorted)
misread("assigned-value-before-receiver", "instance_set", value_first)
misread(
    "map-keeps-first-duplicate",
    "map_literal",
    lambda e: replace(e, entries=tuple({entry.key: entry for entry in reversed(e.entries)}.values())[::-1]),
)
misread(
    "list-forgets-type-argument",
    "list_literal",
    lambda e: replace(e, type_argument=t.DYNAMIC) if not e.expressions else e,
)
misread("cast-to-nullable", "as_expression", lambda e: replace(e, type=t.nullable(e.type)))
misread("implicit-cast-unchecked", "implicit_cast", lambda e: e.operand)
misread(
    "constant-list-is-mutable",
    "constant_expression",
    lambda e: e.expression if isinstance(e.expression, n.ListLiteral) else e,
)
misread(
    "constant-xor-is-or",
    "constant_expression",
    lambda e: (
        n.ConstantExpression(replace(e.expression, name="|"))
        if getattr(e.expression, "name", "") == "^"
        else e
    ),
)
misread("super-setter-skipped", "super_property_set", lambda e: e.value)
mispassed("nullable-default-ignored", "static_invocation_a", _without_defaults)
mispassed("equality-operands-swapped", "equals_a", lambda ka, values: (ka, values[::-1]))
mispassed(
    "dynamic-call-drops-type-arguments",
    "dynamic_invocation_a",
    lambda ka, values: (replace(ka, types=()), values),
)
plant("dynamic-call-ignores-unknown-name", "dynamic_invocation_a", _dynamic_arity_error)
plant("super-constructor-runs-first", "construct_a", _initializers_reversed)
plant("super-call-skips-mixins", "super_invocation_a", _super_skips_mixins)
plant("covariance-unchecked", "instance_invocation_a", _covariance_unchecked)
plant("constants-not-canonical", "canonicalize_k", _not_canonical)
plant("tear-offs-never-equal", "_Closure.==", lambda a, b: a is b)
plant(
    "type-literal-not-normalized",
    "type_literal",
    lambda e, env, cx, k: Cont(k, TypeValue(resolve(e.type, env))),
)
_tested_as(
    "is-ignores-nullability", lambda type_: type_.inner if isinstance(type_, t.NullableType) else type_
)
_tested_as(
    "is-takes-future-or-for-future",
    lambda type_: t.core_type("Future", type_.inner) if isinstance(type_, t.FutureOrType) else type_,
)
_tested_as(
    "is-erases-type-variables", lambda type_: t.DYNAMIC if isinstance(type_, t.TypeParameterType) else type_
)
_tested_as(
    "is-ignores-return-type",
    lambda type_: replace(type_, return_type=t.DYNAMIC) if isinstance(type_, t.FunctionType) else type_,
)
_tested_as("is-ignores-record-shape", lambda type_: t.RECORD if isinstance(type_, t.RecordType) else type_)
_tested_as("is-takes-void-for-null", lambda type_: t.NULL if type_ == t.VOID else type_)
