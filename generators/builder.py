"""A program under construction. Code may use only what was finished before it, so nothing recurses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from generators.choices import Choices
from generators.coverage import Steering
from generators.operations import Accessor, Operation, Property
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.type_system.hierarchy import Hierarchy


@dataclass
class Builder:
    """`types` are the declared types that code may use; `creators` make their values, and `constant_makers` constants.

    `key_types` are those whose `==`, `hashCode` and `compareTo` have no effects.
    `entries` are the functions that `main` calls, and `resets` what it assigns before each round of calls.
    `parts` has each statement and expression that a production made, with that production's name.
    """

    choices: Choices
    features: frozenset[str]
    steering: Steering
    hierarchy: Hierarchy = field(default_factory=lambda: Hierarchy(n.Program(())))
    classes: list[n.Class] = field(default_factory=list)
    extensions: list[n.Extension] = field(default_factory=list)
    fields: list[n.Field] = field(default_factory=list)
    procedures: list[n.Procedure] = field(default_factory=list)
    helpers: dict[str, n.Procedure] = field(default_factory=dict)
    types: list[t.DartType] = field(default_factory=list)
    key_types: list[t.DartType] = field(default_factory=list)
    creators: list[Operation] = field(default_factory=list)
    operations: list[Operation] = field(default_factory=list)
    core_operations: list[Operation] = field(default_factory=list)
    properties: list[Property] = field(default_factory=list)
    accessors: list[Accessor] = field(default_factory=list)
    constant_makers: list[Operation] = field(default_factory=list)
    entries: list[Operation] = field(default_factory=list)
    resets: list[n.Statement] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    parts: list[tuple[str, t.Node]] = field(default_factory=list)
    _counts: Counter[str] = field(default_factory=Counter)

    @cached_property
    def core_operations_by_result(self) -> dict[t.DartType | None, list[Operation]]:
        """Under None are the ones whose result depends on a type variable."""
        index: dict[t.DartType | None, list[Operation]] = {}
        for operation in self.core_operations:
            index.setdefault(None if operation.result.free_variables else operation.result, []).append(
                operation
            )
        return index

    def fresh(self, prefix: str) -> str:
        self._counts[prefix] += 1
        return f"{prefix}{self._counts[prefix]}"

    def helper(self, name: str, make: Callable[[], n.FunctionNode]) -> str:
        """A small function that is declared once, when first needed."""
        if name not in self.helpers:
            self.helpers[name] = self.procedure(name, make())
        return name

    def procedure(self, name: str, function: n.FunctionNode) -> n.Procedure:
        if "hot" not in self.features or function.body is None or not self.choices.chance(35):
            return n.Procedure(name, function)
        return n.Procedure(
            name, function, pragma="vm:prefer-inline" if self.choices.chance(50) else "vm:never-inline"
        )

    def add_class(self, declaration: n.Class) -> None:
        self.classes.append(declaration)
        self.hierarchy.add(declaration)

    def program(self, main: n.Procedure) -> n.Program:
        procedures = (*self.helpers.values(), *self.procedures, main)
        return n.Program(procedures, tuple(self.fields), tuple(self.classes), tuple(self.extensions))
