"""What flow analysis knows at a point of a function, after `resources/type-system/flow-analysis.md`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from machine.errors import Unsupported
from machine.kernel.syntax import types as t

Chain = tuple[t.DartType, ...]


@dataclass(frozen=True)
class VariableModel:
    """`chain` has the types that it is promoted to, narrowest last. An assignment may promote it to one that is `tested`.

    Whether a type that is `perhaps_tested` counts depends on the version of Dart, or the specification does not say.
    `value` is a new object wherever the variable may have been assigned.
    """

    declared: t.DartType
    chain: Chain = ()
    tested: frozenset[t.DartType] = frozenset()
    perhaps_tested: frozenset[t.DartType] = frozenset()
    is_captured: bool = False
    value: object = None

    @property
    def type(self) -> t.DartType:
        return self.chain[-1] if self.chain else self.declared

    def join(self, other: VariableModel) -> VariableModel:
        return VariableModel(
            self.declared,
            tuple(type_ for type_ in self.chain if type_ in other.chain),
            self.tested | other.tested,
            self.perhaps_tested | other.perhaps_tested,
            self.is_captured or other.is_captured,
            self.value if self.value is other.value else object(),
        )

    def perhaps_testing(self, *types: t.DartType) -> VariableModel:
        return replace(self, perhaps_tested=self.perhaps_tested.union(types))


@dataclass(frozen=True)
class FlowModel:
    """`conditions` has, for each `bool` variable, the models in which its initializer was true and false.

    It `may_be_dead` after a test whose outcome some versions of Dart foresee. Only a join makes that matter.
    """

    variables: Mapping[str, VariableModel]
    conditions: Mapping[str, tuple[FlowModel, FlowModel]] = field(default_factory=dict)
    may_be_dead: bool = False

    def with_variable(self, name: str, variable: VariableModel) -> FlowModel:
        return replace(self, variables={**self.variables, name: variable})

    def join(self, other: FlowModel) -> FlowModel:
        if self.may_be_dead or other.may_be_dead:
            raise Unsupported("a join with code that only some versions of Dart take to be dead")
        variables = {name: own.join(other.variables[name]) for name, own in self.variables.items()}
        return replace(self, variables=variables)

    def conservative_join(self, written: Iterable[str], captured: Iterable[str]) -> FlowModel:
        model = self
        for name in written:
            model = model.with_variable(name, replace(model.variables[name], chain=(), value=object()))
        for name in captured:
            model = model.with_variable(name, replace(model.variables[name], is_captured=True))
        return model

    def perhaps_testing_as(self, other: FlowModel) -> FlowModel:
        variables = {
            name: self.variables[name].perhaps_testing(*theirs.tested, *theirs.perhaps_tested)
            for name, theirs in other.variables.items()
        }
        return replace(self, variables=variables)
