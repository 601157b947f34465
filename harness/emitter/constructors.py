"""Constructors in the short forms that a person would write, and that the front end has to expand."""

from dataclasses import replace

from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel.walk import descendants


def redirection_target(factory: n.FunctionNode) -> n.ConstructorInvocation | None:
    """A factory that only passes its required parameters on is written as a redirection."""
    match factory.body:
        case n.ReturnStatement(n.ConstructorInvocation() as creation) if (
            not factory.optional_count and not factory.named
        ):
            if creation.arguments.values == tuple(n.VariableGet(p.name) for p in factory.positional):
                return creation
    return None


def parameter_shorthands(constructor: n.Constructor, owner: n.Class) -> tuple[dict[str, str], n.Constructor]:
    """The parameters that can be written `this.x` or `super.x`, and the constructor without what those imply."""
    function, steps = constructor.function, list(constructor.initializers)
    uses = [
        node.name
        for node in descendants(constructor)
        if isinstance(node, n.VariableGet | n.VariableSet | s.AssignedVariablePattern)
    ]
    used_once = {p.name: p.type for p in function.parameters if uses.count(p.name) == 1}
    field_types = {field.name: field.type for field in owner.fields if field.initializer is None}
    shorthands = {}
    while (
        steps
        and isinstance(first := steps[0], n.FieldInitializer)
        and first.value == n.VariableGet(first.field)
    ):
        if first.field not in used_once or used_once[first.field] != field_types.get(first.field):
            break
        shorthands[first.field] = f"this.{first.field}"
        del steps[0]
    if steps and isinstance(call := steps[-1], n.SuperInitializer):
        passed = [value.name for value in call.arguments.values if isinstance(value, n.VariableGet)]
        required = [p.name for p in function.positional[: len(function.positional) - function.optional_count]]
        if len(passed) == len(call.arguments.values) and passed == [
            name for name in required if name in passed and name in used_once
        ]:
            shorthands |= {name: f"super.{name}" for name in passed}
            steps[-1:] = [n.SuperInitializer(call.name)] if call.name else []
    return shorthands, replace(constructor, initializers=tuple(steps))
