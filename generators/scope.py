"""What is in scope at a place in the program under construction, and the choices to be made there."""

import copy
from dataclasses import dataclass
from typing import Self

from generators.builder import Builder
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.type_system.subtyping import Subtyping


@dataclass(frozen=True)
class Variable:
    """`name` is "this" for the receiver. With a `reader` it is no variable, but as good as one."""

    name: str
    type: t.DartType
    is_assignable: bool = False
    reader: n.Expression | None = None

    def read(self) -> n.Expression:
        if self.reader is not None:
            return self.reader
        return n.ThisExpression() if self.name == "this" else n.VariableGet(self.name)


@dataclass
class Scope:
    builder: Builder
    subtyping: Subtyping
    variables: tuple[Variable, ...] = ()

    def __post_init__(self) -> None:
        choices = self.builder.choices
        self.chance, self.pick, self.between, self.weighted = (
            choices.chance,
            choices.pick,
            choices.between,
            choices.weighted,
        )

    def has(self, feature: str) -> bool:
        return feature in self.builder.features

    def inner(self) -> Self:
        """A copy, for a scope of its own."""
        return copy.copy(self)

    def declare(self, name: str, type_: t.DartType, is_assignable: bool = False) -> None:
        self.variables += (Variable(name, type_, is_assignable),)

    def offer(self, type_: t.DartType, reader: n.Expression) -> None:
        self.variables += (Variable("", type_, reader=reader),)

    def declare_types(self, parameters: tuple[t.TypeParameter, ...]) -> None:
        bounds = {**self.subtyping.bounds, **{parameter.name: parameter.bound for parameter in parameters}}
        self.subtyping = Subtyping(self.builder.hierarchy, bounds)
