"""The front end's claims: each value belongs to the static type that its Kernel records for it."""

from collections.abc import Sequence
from dataclasses import replace

from machine.kernel.storage.dill.type_reader import INTERSECTION
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.variants.monitors.claims import HasType
from machine.variants.monitors.reading import ClaimReader, Fact, Variable
from machine.variants.monitors.rules import Claimed

VARIABLE, PROMOTED_READ, ARGUMENT, FIELD, RESULT = "variable", "promoted read", "argument", "field", "result"

_CONTAINERS = {"sync*": "Iterable", "async*": "Stream"}


def having(kind: str, type_: t.DartType) -> list[Fact]:
    return [] if t.is_top(type_) else [(kind, HasType(type_))]


class StaticTypeReader(ClaimReader):
    _recorded: t.DartType | None = None

    def static_type(self) -> t.DartType:
        if self.data[self.position] == INTERSECTION:
            # Of `X & B`, the bound is what promotion has added.
            self.byte()
            self.type()
        self._recorded = self.type()
        return self._recorded

    def unchecked_cast(self, operand: n.Expression, type_: t.DartType) -> n.Expression:
        return self.claiming(operand, having(PROMOTED_READ, type_))

    def for_effect(self, expression: n.Expression) -> n.Expression:
        match expression:
            case Claimed(n.ConditionalExpression() as choice):
                then, otherwise = map(self.for_effect, (choice.then, choice.otherwise))
                return replace(choice, then=then, otherwise=otherwise)
            case n.Let():
                return replace(expression, body=self.for_effect(expression.body))
        return expression

    def with_claims(self, expression: n.Expression, start: int) -> n.Expression:
        recorded, self._recorded = self._recorded, None
        match expression:
            case n.VariableGet(name):
                declared = self.variable_named(name).declaration.type
                facts = having(VARIABLE, declared) if recorded is None else having(PROMOTED_READ, recorded)
            case n.VariableSet(name, value):
                declared = self.variable_named(name).declaration.type
                return n.VariableSet(name, self.claiming(value, having(VARIABLE, declared)))
            case n.AsExpression(Claimed(n.InstanceGet() as read, (claim,))) if claim.assertion == HasType(
                expression.type
            ):
                # The front end casts a read to its own static type just because that type may not hold.
                return replace(expression, operand=read)
            case n.ConditionalExpression():
                facts = having(RESULT, expression.static_type)
            case n.InstanceGet() if recorded is not None:
                facts = having(RESULT, recorded)
            case _ if isinstance(recorded, t.FunctionType):
                facts = having(RESULT, recorded.return_type)
            case _:
                return expression
        return self.claiming(expression, facts)

    def variable(self, keep_name: bool = False) -> n.VariableDeclaration:
        declaration = super().variable(keep_name)
        claims = self.claims_of(
            having(VARIABLE, declaration.type), self.variable_named(declaration.name).offset
        )
        if declaration.initializer is None or not claims:
            return declaration
        return replace(declaration, initializer=Claimed(declaration.initializer, claims))

    def statement(self) -> n.Statement:
        statement = super().statement()
        if not isinstance(statement, n.YieldStatement):
            return statement
        container = _CONTAINERS[self.enclosing_function.async_marker]
        element = t.emitted_type(self.enclosing_function.return_type, container)
        yielded = t.core_type(container, element) if statement.is_yield_star else element
        return replace(statement, expression=self.claiming(statement.expression, having(RESULT, yielded)))

    def field_facts(self, field: n.Field) -> list[Fact]:
        return having(FIELD, field.type)

    def result_facts(self, header: n.FunctionNode) -> list[Fact]:
        if self.is_in_member and "@constructors" in self.member_path:
            return []
        if header.async_marker == "async":
            return having(RESULT, t.FutureOrType(t.emitted_type(header.return_type, "Future")))
        return having(RESULT, header.return_type) if header.async_marker == "sync" else []

    def entry_checks(self, header: n.FunctionNode, parameters: Sequence[Variable]) -> list[n.Expression]:
        return [
            Claimed(n.VariableGet(parameter.declaration.name), claims)
            for parameter in parameters
            if (claims := self.claims_of(having(ARGUMENT, parameter.declaration.type), parameter.offset))
        ]
