"""Constructors in the short forms that a person would write, and that the front end has to expand."""

from dataclasses import replace

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax.walk import descendants


def parameter_shorthands(
    constructor: n.Constructor, owner: n.Class, has_private_names: bool = False
) -> tuple[dict[str, str], n.Constructor]:
    """The parameters that can be written `this.x` or `super.x`, and the constructor without what those imply.

    If it `has_private_names`, the named parameter `x` can be written `this._x`.
    """
    function, steps = constructor.function, list(constructor.initializers)
    uses = [
        node.name
        for node in descendants(constructor)
        if isinstance(node, n.VariableGet | n.VariableSet | s.AssignedVariablePattern)
    ]
    used_once = {p.name: p.type for p in function.parameters if uses.count(p.name) == 1}
    field_types = {field.name: field.type for field in owner.fields if field.initializer is None}
    shorthands = {}
    may_be_private = {p.name for p in function.named if has_private_names}
    while (
        steps and isinstance(first := steps[0], n.FieldInitializer) and isinstance(first.value, n.VariableGet)
    ):
        name = first.value.name
        has_its_name = first.field == name or (first.field == f"_{name}" and name in may_be_private)
        if not has_its_name or name not in used_once or used_once[name] != field_types.get(first.field):
            break
        shorthands[name] = f"this.{first.field}"
        del steps[0]
    if steps and isinstance(call := steps[-1], n.SuperInitializer):
        positional = [value for value in call.arguments.values if isinstance(value, n.Expression)]
        passed = [value.name for value in positional if isinstance(value, n.VariableGet)]
        required = [p.name for p in function.positional[: len(function.positional) - function.optional_count]]
        # An optional one without a default value would inherit the one above.
        plain = [p.name for p in function.named if p.name in used_once and (p.is_required or p.initializer)]
        named = [
            name for name in plain if n.NamedExpression(name, n.VariableGet(name)) in call.arguments.values
        ]
        are_in_order = passed == [name for name in required if name in passed and name in used_once]
        if are_in_order and len(passed) + len(named) == len(call.arguments.values):
            shorthands |= {name: f"super.{name}" for name in (*passed, *named)}
            steps[-1:] = [n.SuperInitializer(call.name)] if call.name else []
    return shorthands, replace(constructor, initializers=tuple(steps))
