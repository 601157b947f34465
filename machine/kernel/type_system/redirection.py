"""A factory that only passes its parameters on means what a redirecting factory does, and is written as one."""

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.building import passing_on
from machine.kernel.syntax.surface import CONST_FORMS
from machine.kernel.type_system.hierarchy import Hierarchy


def redirection_target(factory: n.FunctionNode, hierarchy: Hierarchy) -> n.ConstructorInvocation | None:
    """A redirecting factory has no default values of its own, so the constructor must have the same."""
    if not (
        isinstance(factory.body, n.ReturnStatement)
        and isinstance(creation := factory.body.expression, n.ConstructorInvocation)
    ):
        return None
    if creation.arguments.values != passing_on(factory).values:
        return None
    if not (factory.optional_count or factory.named):
        return creation
    constructor = hierarchy.declaration(creation.type.name).constructor(creation.name)
    return creation if constructor and _optional(constructor.function) == _optional(factory) else None


def _optional(function: n.FunctionNode) -> list[object]:
    last = function.positional[len(function.positional) - function.optional_count :]
    return [
        len(function.positional),
        *(p.initializer for p in last),
        *((p.name, p.is_required, p.initializer) for p in function.named),
    ]


def is_const_factory(member: n.Field | n.Procedure | None, hierarchy: Hierarchy) -> bool:
    if not isinstance(member, n.Procedure) or member.kind != "factory":
        return False
    if (creation := redirection_target(member.function, hierarchy)) is None:
        return False
    constructor = hierarchy.declaration(creation.type.name).constructor(creation.name)
    return constructor is not None and constructor.is_const


def takes_const(e: n.Expression, hierarchy: Hierarchy) -> bool:
    """Whether source can put `const` before it."""
    if isinstance(e, n.StaticInvocation):
        return is_const_factory(hierarchy.statics.get(e.target), hierarchy)
    return isinstance(e, CONST_FORMS)
