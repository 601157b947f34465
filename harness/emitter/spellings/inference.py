"""Spellings that leave to Dart's inference what `omissions.py` says that it will infer."""

import math
from dataclasses import replace
from functools import cached_property

from harness.emitter.spellings.omissions import Omissions
from harness.emitter.spellings.spelling import Spelling
from machine.kernel.printing.layout import Level, Text, words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t


class Omitting(Spelling):
    @cached_property
    def omissions(self) -> Omissions:
        return Omissions(self.facts, self.constants)

    def omits(self, node: t.Node) -> bool:
        return id(node) in self.omissions.left_out


class InferredVariables(Omitting):
    """`int x = 1;`  ->  `var x = 1;`, and so for fields and the variables of loops"""

    def variable(self, node: n.VariableDeclaration) -> str:
        if not self.omits(node):
            return super().variable(node)
        self.note(node)
        keyword = words(node.is_late and "late", "final" if node.is_final else "var")
        return self.initialized(f"{keyword} {self.local(node.name)}", node.initializer)

    def Field(self, node: n.Field) -> str:
        if not self.omits(node) or node.is_covariant:
            return super().Field(node)
        keyword = words(
            self.is_static(node) and "static", node.is_late and "late", "final" if node.is_final else "var"
        )
        return self.initialized(f"{keyword} {node.name}", node.initializer) + ";"


class InferredParameters(Omitting):
    """`(int x) => x`  ->  `(x) => x`, and `int m(int x)`  ->  `m(x)` in an override"""

    def parameter(self, node: n.VariableDeclaration) -> str:
        if not self.omits(node):
            return super().parameter(node)
        # A parameter is covariant if the one that it overrides is, but the first to be so has to say it.
        self.note(node)
        is_marked = node.is_covariant and not self.is_covariant_by_class(node.type)
        return self.initialized(
            words(node.is_required and "required", is_marked and "covariant", self.local(node.name)),
            node.initializer,
        )

    def return_type(self, node: n.Procedure) -> str:
        return "" if self.omits(node) else super().return_type(node)


class InferredTypeArguments(Omitting):
    """`List<int> x = <int>[f<int>(1)];`  ->  `List<int> x = [f(1)];`"""

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        if not isinstance(node, n.Expression) or not self.omits(node):
            return super().text(node, at_least)
        match node:
            case n.InstanceGet():
                return super().text(node, at_least)
            case n.Instantiation(generic):
                return self.text(generic, at_least)
            case n.ConstructorInvocation(type_):
                return super().text(replace(node, type=t.InterfaceType(type_.name)), at_least)
            case n.ListLiteral() | n.SetLiteral() | n.MapLiteral() | s.Collection():
                return super().text(node, at_least)
        arguments: n.Arguments = node.arguments  # type: ignore[attr-defined]
        return super().text(replace(node, arguments=replace(arguments, types=())), at_least)  # type: ignore[call-arg]

    def mixin_type(self, node: t.InterfaceType) -> str:
        """They are inferred from the superclass, where the mixin is `on` a class of its own type variables."""
        declaration = self.hierarchy.classes[node.name]
        required, applied = declaration.supertype, self.owner.supertype if self.owner else None
        if required and applied and required.arguments == declaration.this_type.arguments:
            instance = self.hierarchy.as_instance_of(applied, required.name)
            if instance and instance.arguments == node.arguments:
                # By its own name: the specification infers nothing for an alias here.
                return self.reference(node.name)
        return super().mixin_type(node)

    def redirection_type(self, node: t.InterfaceType) -> str:
        """`factory C.f() = C<T>;`  ->  `factory C.f() = C;`"""
        is_own = self.owner is not None and node == self.owner.this_type
        has_plain_bounds = not any(
            p.bound.free_variables for p in self.hierarchy.classes[node.name].type_parameters
        )
        return self.reference(node.name) if is_own and has_plain_bounds else super().redirection_type(node)

    def literal_types(self, literal: n.Expression, types: tuple[t.DartType, ...]) -> str:
        return "" if self.omits(literal) else super().literal_types(literal, types)


class InferredReturns(Spelling):
    """`() => (x + 1) as int`  ->  `() => x + 1`: a function literal's return type comes from what it returns"""

    def is_known_to_have(self, node: n.Expression, type_: t.DartType) -> bool:
        return super().is_known_to_have(node, type_) or (
            self.facts.scope.static_types.get(id(node)) == type_ and self._is_exact(node, type_)
        )

    def _is_exact(self, node: n.Expression, type_: t.DartType) -> bool:
        match node:
            case n.NullLiteral() | n.Throw() | n.FunctionExpression():
                return True
            case n.VariableSet(value=value) | n.StaticSet(value=value) | n.InstanceSet(value=value):
                return self._is_exact(value, type_)
            case s.Increment() | s.CompoundAssignment():
                return type_ in (t.INT, t.DOUBLE)
        return self.facts.has_exactly(node, type_)


class IntegersAsDoubles(Omitting):
    """`double x = 1.0;`  ->  `double x = 1;`"""

    def DoubleLiteral(self, node: n.DoubleLiteral) -> Text:
        expects_double = self.omissions.contexts.get(id(node)) in (t.DOUBLE, t.nullable(t.DOUBLE))
        if not expects_double or not node.value.is_integer():
            return super().DoubleLiteral(node)
        digits = str(abs(int(node.value)))
        return (f"-{digits}", Level.UNARY) if math.copysign(1, node.value) < 0 else digits
