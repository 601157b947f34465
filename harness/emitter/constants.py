"""Where source needs a constant, which decides how one is written."""

from functools import cached_property

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax.walk import descendants


class Constants:
    def __init__(self, program: n.Program) -> None:
        self._program = program

    @cached_property
    def required(self) -> set[int]:
        """The `id` of each expression that Dart evaluates as a constant without being told to."""
        found: set[int] = set()
        for node in descendants(self._program):
            if isinstance(node, n.FunctionNode):
                found.update(id(parameter.initializer) for parameter in node.parameters)
            elif isinstance(node, s.RelationalPattern):
                found.add(id(node.expression))
            elif isinstance(node, n.EnumValue):
                found.update(map(id, node.arguments.expressions))
            elif isinstance(node, n.Constructor) and node.is_const:
                found.update(id(part) for step in node.initializers for part in descendants(step))
        return found

    @cached_property
    def _read(self) -> set[str]:
        constants = (node for node in descendants(self._program) if isinstance(node, n.ConstantExpression))
        return {
            part.target
            for constant in constants
            for part in descendants(constant)
            if isinstance(part, n.StaticGet)
        }

    def is_read_by_one(self, field: n.Field, owner: n.Class | None) -> bool:
        """Then it must be declared `const`."""
        is_static = owner is None or field.is_static
        return (
            is_static
            and field.is_final
            and (f"{owner.name}.{field.name}" if owner else field.name) in self._read
        )
