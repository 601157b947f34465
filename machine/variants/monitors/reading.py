"""Reading a component into a tree that carries claims. A subclass says what is claimed of each kind of node."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from machine.kernel.storage.dill.component import ComponentReader, Library
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.node import field_values
from machine.variants.monitors.claims import Assertion, Claim
from machine.variants.monitors.rules import Claimed, ClaimedField, Claims

Fact = tuple[str, Assertion]
"""A kind of claim, and what it asserts. It becomes a claim at each place where it is checked."""


@dataclass(frozen=True)
class Variable:
    """`start` is its position in the component, and `offset` that in its source."""

    declaration: n.VariableDeclaration
    start: int
    offset: int


class ClaimReader(ComponentReader, ABC):
    """`claims` has those of each library. The platform's libraries are passed over."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.claims: dict[str, list[Claim]] = defaultdict(list)
        self._made: list[Claim] = []
        self._declared: list[Variable] = []
        self._headers: list[n.FunctionNode] = []
        self._is_in_initializer = False

    @abstractmethod
    def with_claims(self, expression: n.Expression, start: int) -> n.Expression: ...

    @abstractmethod
    def for_effect(self, expression: n.Expression) -> n.Expression:
        """`o.x ??= e;` becomes a `?:` that ends in a setter or in `null`. Nothing uses its value, so its type claims nothing."""

    @abstractmethod
    def field_facts(self, field: n.Field) -> list[Fact]: ...

    @abstractmethod
    def result_facts(self, header: n.FunctionNode) -> list[Fact]:
        """Of what a `return` in that function gives."""

    @abstractmethod
    def entry_checks(self, header: n.FunctionNode, parameters: Sequence[Variable]) -> list[n.Expression]: ...

    def claims_of(self, facts: Iterable[Fact], offset: int | None = None) -> Claims:
        made = tuple([Claim(*fact, self.file, offset or self.offset) for fact in facts])
        self._made += made
        return made

    def claiming(self, expression: n.Expression, facts: Iterable[Fact]) -> n.Expression:
        claims = self.claims_of(facts)
        return Claimed(expression, claims) if claims else expression

    def variable_named(self, name: str) -> Variable:
        return self._declared[len(self.variables) - 1 - self.variables[::-1].index(name)]

    @property
    def enclosing_function(self) -> n.FunctionNode:
        return self._headers[-1]

    @property
    def is_in_member(self) -> bool:
        """And not in a closure within it, or within an initializer."""
        return len(self._headers) == 1 and not self._is_in_initializer

    def library(self, end: int) -> Library:
        start = self.position
        self.byte()
        self.skip(2)
        (uri,) = self.path()
        if uri.startswith("dart:"):
            self.position = end
            return Library(uri, (), (), (), (), None)
        self.position, self._made = start, self.claims[uri]
        return super().library(end)

    def expression(self) -> n.Expression:
        start, outer = self.position, self.offset
        expression = self.with_claims(super().expression(), start)
        self.offset = outer
        return expression

    def statement(self) -> n.Statement:
        outer, statement = self.offset, super().statement()
        if isinstance(statement, n.ReturnStatement):
            statement = self.returning(statement.expression)
        elif isinstance(statement, n.ExpressionStatement):
            statement = n.ExpressionStatement(self.for_effect(statement.expression))
        elif isinstance(statement, n.ForStatement):
            statement = replace(statement, updates=tuple(map(self.for_effect, statement.updates)))
        self.offset = outer
        return statement

    def returning(self, value: n.Expression | None) -> n.Statement:
        facts = self.result_facts(self.enclosing_function)
        return n.ReturnStatement(self.claiming(value or n.NullLiteral(), facts) if facts else value)

    def variable(self, keep_name: bool = False) -> n.VariableDeclaration:
        start, outer = self.position, self.offset
        declaration = super().variable(keep_name)
        self._declared[len(self.variables) - 1 :] = [Variable(declaration, start, self.offset)]
        self.offset = outer
        return declaration

    def with_body(self, header: n.FunctionNode) -> n.FunctionNode:
        """The body becomes a block that starts with the checks of the arguments."""
        parameters = self._declared[len(self.variables) - len(header.parameters) : len(self.variables)]
        self._headers.append(header)
        function = super().with_body(header)
        if function.body is not None:
            checks = n.Block(tuple(map(n.ExpressionStatement, self.entry_checks(header, parameters))))
            ending = [self.returning(None)] if self.result_facts(header) else []
            function = self.completed(function, parameters, checks, n.Block((function.body, *ending)))
        self._headers.pop()
        return function

    def completed(
        self, function: n.FunctionNode, parameters: Sequence[Variable], checks: n.Block, body: n.Block
    ) -> n.FunctionNode:
        return replace(function, body=n.Block((checks, body)))

    def constructor(self) -> n.Constructor:
        """Its arguments are checked before its initializers use them."""
        constructor = super().constructor()
        if not isinstance(constructor.function.body, n.Block):
            return constructor
        checks, body = constructor.function.body.statements
        function = replace(constructor.function, body=body)
        return replace(constructor, function=function, initializers=(checks, *constructor.initializers))

    def initializer(self) -> n.Statement:
        self._is_in_initializer = True
        initializer = super().initializer()
        self._is_in_initializer = False
        return initializer

    def field(self, library: str | None = None) -> n.Field:
        self._is_in_initializer = True
        field = super().field(library)
        self._is_in_initializer = False
        return ClaimedField(*field_values(field), claims=self.claims_of(self.field_facts(field)))  # type: ignore[misc]
