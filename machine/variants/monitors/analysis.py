"""The claims of the release pipeline's type flow analysis, on which the native back end relies."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from machine.kernel.storage.dill import metadata
from machine.kernel.storage.dill.metadata import InferredType, Unboxed
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import IMPLICIT_CALL, setter_name
from machine.kernel.syntax.node import field_values
from machine.variants.monitors.claims import (
    DeclaredCovariant,
    HasOneTarget,
    IsAsInferred,
    IsUnboxed,
    NeedsNoCheck,
    NeverReached,
    NumberedFunction,
    ReceiverIsNotInt,
)
from machine.variants.monitors.reading import ClaimReader, Fact, Variable
from machine.variants.monitors.rules import Claimed, ClaimedCall
from machine.variants.monitors.static_types import having

INFERRED_TYPE, ARGUMENT_TYPE, RETURN_TYPE = "inferred type", "argument type", "return type"
DIRECT_CALL, UNREACHABLE, SKIPPED_CHECK, UNBOXING = (
    "direct call",
    "unreachable code",
    "skipped check",
    "unboxing",
)

# What the tree shaker throws in the place of code that it has removed.
_REMOVED = re.compile(r"Attempt to execute \w+ removed by Dart AOT compiler")
_NEVER_REACHED: Fact = UNREACHABLE, NeverReached()


def _as_inferred(kind: str, inferred: InferredType | None) -> list[Fact]:
    assertion = inferred and IsAsInferred(inferred)
    return [(kind, assertion)] if assertion and assertion.says_anything else []


def _unboxed(shape: Unboxed) -> list[Fact]:
    return [] if shape is None else [(UNBOXING, IsUnboxed(shape))]


def _selector_and_arguments(access: n.Expression) -> tuple[str, n.Arguments | None] | None:
    """A dynamic access has no arguments here, since it checks them whatever the analysis says."""
    match access:
        case n.InstanceInvocation(_, name, arguments):
            return name, arguments
        case n.InstanceSet(_, name):
            return setter_name(name), n.NO_ARGUMENTS
        case n.EqualsCall():
            return "==", n.NO_ARGUMENTS
        case n.DynamicSet(_, name):
            return setter_name(name), None
        case n.InstanceGet(_, name) | n.DynamicGet(_, name) | n.DynamicInvocation(_, name):
            return "call" if name == IMPLICIT_CALL else name, None
        case n.FunctionInvocation():
            return "call", None
    return None


def _without_cast(value: n.Expression) -> n.Expression:
    match value:
        case n.Let():
            return replace(value, body=_without_cast(value.body))
        case Claimed(operand, claims) if any(claim.kind == SKIPPED_CHECK for claim in claims):
            return operand
        case Claimed(operand):
            return replace(value, expression=_without_cast(operand))
    return value


class AnalysisReader(ClaimReader):
    declared_covariant = DeclaredCovariant

    def _inferred_facts(self, kind: str, tag: str, start: int) -> list[Fact]:
        return _as_inferred(kind, self.inferred_type(tag, start))

    def _unreachable_facts(self, start: int) -> list[Fact]:
        return [_NEVER_REACHED] if self.is_unreachable(start) else []

    def unchecked_cast(self, operand: n.Expression, type_: t.DartType) -> n.Expression:
        # On entry to such a stub, the VM checks the arguments against the parameters of the member that it forwards to.
        if self.is_forwarding_stub:
            return n.AsExpression(operand, type_)
        return self.claiming(operand, having(SKIPPED_CHECK, type_))

    def for_effect(self, expression: n.Expression) -> n.Expression:
        """Before Dart 3.5, the branch that is left of such a `?:` is cast to its type."""
        return _without_cast(expression) if isinstance(expression, n.Let) else expression

    def with_claims(self, expression: n.Expression, start: int) -> n.Expression:
        match expression:
            case n.Throw(n.StringLiteral(text) as message) if _REMOVED.match(text):
                return n.Throw(self.claiming(message, [_NEVER_REACHED]))
            case n.FunctionExpression(function):
                return n.FunctionExpression(self._numbered(function, start))
            case n.VariableGet(name):
                start = self.variable_named(name).start
            case n.StaticInvocation("core::unsafeCast", n.Arguments((n.Expression() as operand,), (type_,))):
                expression = self.unchecked_cast(operand, type_)
                return self.claiming(
                    expression, self._inferred_facts(INFERRED_TYPE, metadata.INFERRED_TYPE, start)
                )
        inferred = self.inferred_type(metadata.INFERRED_TYPE, start)
        call = self._with_operand_claims(expression, inferred, start)
        return self.claiming(call, [*self._unreachable_facts(start), *_as_inferred(INFERRED_TYPE, inferred)])

    def _with_operand_claims(
        self, access: n.Expression, inferred: InferredType | None, start: int
    ) -> n.Expression:
        direct = self.direct_call(start)
        if (inferred is None and direct is None) or (parts := _selector_and_arguments(access)) is None:
            return access
        selector, arguments = parts
        facts: list[Fact] = [(DIRECT_CALL, HasOneTarget(selector, direct))] if direct else []
        if inferred and inferred.receiver_is_not_int:
            facts.append((INFERRED_TYPE, ReceiverIsNotInt()))
        if inferred and inferred.skips_check and arguments is not None:
            facts.append((SKIPPED_CHECK, NeedsNoCheck(selector, arguments)))
        if not facts:
            return access
        if isinstance(access, n.InstanceGet | n.DynamicGet):
            return replace(access, receiver=self.claiming(access.receiver, facts))
        if isinstance(access, n.FunctionInvocation):
            access = n.InstanceInvocation(access.receiver, selector, access.arguments)
        # Not before the arguments: where they always throw, the analysis takes no note of the receiver.
        return ClaimedCall(access, self.claims_of(facts))

    def _numbered(self, function: n.FunctionNode, start: int) -> n.FunctionNode:
        number = self.closure_number(start)
        if number is None:
            return function
        return NumberedFunction(*field_values(function), closure=(self.member(self.member_path), number))  # type: ignore[misc]

    def statement(self) -> n.Statement:
        start, statement = self.position, super().statement()
        if isinstance(statement, n.FunctionDeclaration):
            return replace(statement, function=self._numbered(statement.function, start))
        return statement

    def field_facts(self, field: n.Field) -> list[Fact]:
        start = self.member_start
        unboxing = self.unboxing(start)
        return [
            *self._unreachable_facts(start),
            *self._inferred_facts(INFERRED_TYPE, metadata.INFERRED_TYPE, start),
            *_unboxed(unboxing.result if unboxing else None),
        ]

    def _member_result_facts(self) -> list[Fact]:
        # A setter shares its unboxing with the getter of its name.
        if not self.is_in_member or not {"@setters", "@constructors"}.isdisjoint(self.member_path):
            return []
        unboxing = self.unboxing(self.member_start)
        return [
            *self._inferred_facts(RETURN_TYPE, metadata.RETURN_TYPE, self.member_start),
            *_unboxed(unboxing.result if unboxing else None),
        ]

    def result_facts(self, header: n.FunctionNode) -> list[Fact]:
        return self._member_result_facts() if header.async_marker == "sync" else []

    def _skips_check(self, parameter: Variable) -> bool:
        inferred = self.inferred_type(metadata.ARGUMENT_TYPE, parameter.start)
        return parameter.declaration.is_covariant and inferred is not None and inferred.skips_check

    def entry_checks(self, header: n.FunctionNode, parameters: Sequence[Variable]) -> list[n.Expression]:
        checks: list[n.Expression] = []
        unboxing = self.unboxing(self.member_start) if self.is_in_member else None
        if self.is_in_member and (claims := self.claims_of(self._unreachable_facts(self.member_start))):
            checks.append(Claimed(n.NullLiteral(), claims, is_argument=True))
        shapes = unboxing.arguments[: len(header.positional)] if unboxing else ()
        for parameter, shape in zip_longest(parameters, shapes):
            facts = [
                *self._inferred_facts(ARGUMENT_TYPE, metadata.ARGUMENT_TYPE, parameter.start),
                *_unboxed(shape),
            ]
            if self._skips_check(parameter):
                facts += having(SKIPPED_CHECK, parameter.declaration.type)
            if claims := self.claims_of(facts, parameter.offset):
                checks.append(Claimed(n.VariableGet(parameter.declaration.name), claims, is_argument=True))
        return checks

    def completed(
        self, function: n.FunctionNode, parameters: Sequence[Variable], checks: n.Block, body: n.Block
    ) -> n.FunctionNode:
        """The machine drops the checks that the back end drops, and leaves them to the claims."""
        declarations = tuple(
            replace(p.declaration, is_covariant=False) if self._skips_check(p) else p.declaration
            for p in parameters
        )
        count = len(function.positional)
        function = replace(function, positional=declarations[:count], named=declarations[count:])
        if function.async_marker == "sync" or not self.is_in_member:
            return super().completed(function, parameters, checks, body)
        # The body runs later, and its `return` is not the member's. So it moves into a function of its own.
        plain = tuple(n.VariableDeclaration(declaration.name) for declaration in declarations)
        inner = n.FunctionNode(body, function.return_type, plain, async_marker=function.async_marker)
        passed = n.Arguments(tuple(n.VariableGet(declaration.name) for declaration in plain))
        result = self.claiming(
            n.FunctionInvocation(n.FunctionExpression(inner), passed), self._member_result_facts()
        )
        return replace(function, body=n.Block((checks, n.ReturnStatement(result))), async_marker="sync")
