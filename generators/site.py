"""A place in the program under construction: what may be done there, and how to fill it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Self

from generators import typegen
from generators.builder import Builder
from generators.coverage import TOP
from generators.operations import Accessor, Operation
from generators.registry import EXPRESSIONS, STATEMENTS, Production
from generators.scope import Scope, Variable
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.type_system.subtyping import Subtyping

MAX_DEPTH = 3
MAX_NESTING = 3
MAX_TURNS = 12
VALUE_CALL_COST = 40
_ATTEMPTS = 4


@dataclass
class Account:
    """The work of one function body, counted in nodes evaluated, and what it may do."""

    budget: int
    may_call_values: bool
    spent: int = 0
    calls_values: bool = False


@dataclass
class Jump:
    """Somewhere that a `break` can go. The label is written only if one does."""

    label: str
    is_used: bool = False

    def around(self, statement: n.Statement) -> n.Statement:
        return n.LabeledStatement(self.label, statement) if self.is_used else statement


@dataclass(kw_only=True)
class Site(Scope):
    """`turns` is how often the code here may run in one call. `catches` is set under a catch-all clause.

    `extras` are statements that an enclosing construct offers, such as `yield`. `literal` makes the
    simplest expression of a type.
    """

    account: Account
    literal: Callable[[Site, t.DartType], n.Expression]
    local_operations: tuple[Operation, ...] = ()
    accessors: tuple[Accessor, ...] = ()
    function: n.FunctionNode | None = None
    jumps: tuple[Jump, ...] = ()
    extras: tuple[Callable[[Site], n.Statement], ...] = ()
    starts_blocks_with: Callable[[Site], n.Statement] | None = None
    enclosing: str = TOP
    depth: int = 0
    nesting: int = 0
    turns: int = 1
    catches: bool = False
    _tables: dict[Any, tuple[list[Production], list[int]]] = field(default_factory=dict)

    @staticmethod
    def top(builder: Builder, literal: Callable[[Site, t.DartType], n.Expression]) -> Site:
        return Site(builder, Subtyping(builder.hierarchy), account=Account(0, False), literal=literal)

    # Moving inward

    def inner(self, enclosing: str | None = None, turns: int = 1) -> Self:
        site = super().inner()
        site.enclosing, site.turns = enclosing or self.enclosing, self.turns * turns
        return site

    def body_of(
        self, function: n.FunctionNode | None, enclosing: str, budget: int, may_call_values: bool
    ) -> Site:
        """For code that runs at another time. Jumps do not reach in, and its work is counted apart."""
        site = self.inner(enclosing)
        site.account, site.function = Account(budget, may_call_values), function
        site.jumps, site.extras, site.starts_blocks_with, site.turns, site.catches = (), (), None, 1, False
        return site

    @property
    def is_async(self) -> bool:
        return self.function is not None and self.function.async_marker.startswith("async")

    # Bounding the work

    def affords(self, cost: int, calls_values: bool = False) -> bool:
        account = self.account
        return (cost <= 2 or account.spent + cost * self.turns <= account.budget) and (
            account.may_call_values or not calls_values
        )

    def spend(self, cost: int, calls_values: bool = False) -> None:
        self.account.spent += cost * self.turns
        self.account.calls_values |= calls_values

    def can_loop(self, turns: int) -> bool:
        return self.turns * turns <= MAX_TURNS and self.affords(10 * turns)

    @property
    def can_nest(self) -> bool:
        return self.nesting < MAX_NESTING and self.affords(10)

    # Filling it

    def _produce(self, table: list[Production], type_: t.DartType | None) -> Any:
        builder = self.builder
        if (key := (type_, self.enclosing)) not in self._tables:
            usable = [
                p
                for p in table
                if p.feature in builder.features and (type_ is None or p.gives is None or p.gives(type_))
            ]
            weights = [p.weight * builder.steering.factor(p.name, self.enclosing) for p in usable]
            self._tables[key] = usable, list(accumulate(weights))
        usable, totals = self._tables[key]
        for _ in range(_ATTEMPTS):
            production = usable[bisect_right(totals, builder.choices.below(totals[-1]))]
            made = production.make(self) if type_ is None else production.make(self, type_)
            if made is not None:
                builder.used.add(production.name)
                builder.parts += [
                    (production.name, part) for part in (made if isinstance(made, list) else [made])
                ]
                builder.steering.note(*builder.parts[-1])
                return made
        return None

    def exact(self, type_: t.DartType) -> n.Expression:
        """An expression whose static type is exactly `type_`, as a receiver's must be."""
        self.spend(1)
        if self.depth >= MAX_DEPTH or not self.affords(3) or not self.chance(80 - 22 * self.depth):
            return self.leaf(type_)
        self.depth += 1
        made: n.Expression | None = self._produce(EXPRESSIONS, type_)
        self.depth -= 1
        return made or self.leaf(type_)

    def expression(self, type_: t.DartType) -> n.Expression:
        """An expression of that type or a subtype."""
        narrower = typegen.narrower(self, type_)
        return n.NullLiteral() if narrower == t.NULL else self.exact(narrower)

    def leaf(self, type_: t.DartType) -> n.Expression:
        in_scope = [variable for variable in self.variables if variable.type == type_]
        if in_scope and not self.chance(30):
            return self.pick(in_scope).read()
        return self.literal(self, type_)

    def type(self) -> t.DartType:
        return typegen.any_type(self)

    def condition(self) -> n.Expression:
        return self.exact(t.BOOL)

    def printable(self) -> n.Expression:
        return self.exact(typegen.printable_type(self))

    def statements(self, count: int) -> list[n.Statement]:
        made: list[n.Statement] = []
        for _ in range(count):
            self.spend(1)
            result = self._produce(STATEMENTS, None) or print_(self.printable())
            made += result if isinstance(result, list) else [result]
        return made

    def block(self, most: int = 3, start: list[n.Statement] | None = None) -> n.Block:
        """A nested block. It ends by printing what it declared, so that those values count."""
        site = self.inner()
        site.nesting += 1
        opening, site.starts_blocks_with = self.starts_blocks_with, None
        statements = ([opening(site)] if opening else []) + site.statements(self.between(1, most))
        return n.Block((*(start or ()), *statements, *site.report(site.variables[len(self.variables) :])))

    def report(self, variables: tuple[Variable, ...]) -> list[n.Statement]:
        shown = [
            variable.read()
            for variable in variables
            if variable.name != "this" and typegen.is_printable(variable.type)
        ]
        self.spend(3 * len(shown))
        if len(shown) <= 1:
            return [print_(value) for value in shown]
        parts = [part for value in shown for part in (n.StringLiteral(" "), value)]
        return [print_(n.StringConcatenation(tuple(parts[1:])))]
