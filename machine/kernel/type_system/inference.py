"""The static type that `InferredType` asks for: promotion and upper bounds, as the specification has them.

    test    := x is T | x == null | x == y | !test
    operand := x | null | operand ?? operand | test ? operand : operand

Types are classes without mixins, `FutureOr`, and their nullable forms. What differs between
versions of Dart 3 is unsupported.
"""

from collections.abc import Mapping

from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.type_system.hierarchy import substitute_interface
from machine.kernel.type_system.subtyping import Subtyping

Promotions = Mapping[str, t.DartType]


class Inference:
    def __init__(self, subtyping: Subtyping) -> None:
        self.holds = subtyping.holds
        self.hierarchy = subtyping.hierarchy

    def inferred_type(self, probe: s.InferredType) -> t.DartType:
        types: Promotions = {variable.name: variable.type for variable in (probe.first, probe.second)}
        for assumption in probe.assumptions:
            types = self.assuming(assumption, True, types)
        return self.type_of(probe.operand, types)

    def type_of(
        self, operand: n.Expression, types: Promotions, context: t.DartType | None = None
    ) -> t.DartType:
        match operand:
            case n.VariableGet(name) if name in types:
                return types[name]
            case n.NullLiteral():
                return t.NULL
            case s.IfNull(left, right):
                first = self.type_of(left, types, context and t.nullable(context))
                return self._joined(
                    t.non_nullable(first), self.type_of(right, types, context or first), context
                )
            case n.ConditionalExpression(test, then, otherwise):
                return self._joined(
                    self.type_of(then, self.assuming(test, True, types), context),
                    self.type_of(otherwise, self.assuming(test, False, types), context),
                    context,
                )
        raise Unsupported(f"inferring the type of {type(operand).__name__}")

    def _joined(self, a: t.DartType, b: t.DartType, context: t.DartType | None) -> t.DartType:
        bound = self.upper_bound(a, b)
        if context and self.holds(a, context) and self.holds(b, context) and not self.holds(bound, context):
            raise Unsupported(
                "an upper bound that misses its context, which Dart 3.4 and later put in its place"
            )
        return bound

    def assuming(self, test: n.Expression, is_true: bool, types: Promotions) -> Promotions:
        match test:
            case n.Not(operand):
                return self.assuming(operand, not is_true, types)
            case n.EqualsCall(n.VariableGet(left), n.VariableGet(right)) if left in types and right in types:
                return types
            case n.EqualsNull(n.VariableGet(name)) if name in types:
                return types if is_true else self._promote(name, t.non_nullable(types[name]), types)
            case n.IsExpression(n.VariableGet(name), tested) if name in types:
                if (rest := self.factor(types[name], tested)) == t.NEVER:
                    raise Unsupported(
                        "a test that is always true, after which promotion depends on the version"
                    )
                return self._promote(name, tested if is_true else rest, types)
        raise Unsupported(f"promotion by {type(test).__name__}")

    def _promote(self, name: str, target: t.DartType, types: Promotions) -> Promotions:
        if target == types[name] or not self.holds(target, types[name]):
            return types
        if self.holds(types[name], target):
            raise Unsupported("promotion to a mutual subtype, which depends on the version")
        return {**types, name: target}

    def factor(self, whole: t.DartType, removed: t.DartType) -> t.DartType:
        if self.holds(whole, removed):
            return t.NEVER
        if isinstance(whole, t.NullableType):
            rest = self.factor(whole.inner, removed)
            return rest if t.accepts_null(removed) else t.nullable(rest)
        if isinstance(whole, t.FutureOrType):
            future = t.core_type("Future", whole.inner)
            if self.holds(future, removed):
                return self.factor(whole.inner, removed)
            if self.holds(whole.inner, removed):
                return self.factor(future, removed)
        return whole

    def upper_bound(self, a: t.DartType, b: t.DartType) -> t.DartType:
        """UP. Which of two top types, or two spellings of `Object`, it picks does not show after NORM."""
        for one, other in ((a, b), (b, a)):
            if one == other or t.is_top(one) or other == t.NEVER:
                return one
        for one, other in ((a, b), (b, a)):
            if one == t.NULL:
                return other if t.accepts_null(other) else t.nullable(other)
        for one, other in ((a, b), (b, a)):
            if t.normalize(one) == t.OBJECT:
                return one if self.holds(other, t.OBJECT) else t.nullable(one)
        if isinstance(a, t.NullableType) or isinstance(b, t.NullableType):
            return t.nullable(self.upper_bound(t.non_nullable(a), t.non_nullable(b)))
        if isinstance(a, t.FutureOrType) or isinstance(b, t.FutureOrType):
            return t.FutureOrType(self.upper_bound(_awaited(a), _awaited(b)))
        if not (isinstance(a, t.InterfaceType) and isinstance(b, t.InterfaceType)):
            raise Unsupported("the upper bound of types other than classes")
        return self.class_upper_bound(a, b)

    def class_upper_bound(self, a: t.InterfaceType, b: t.InterfaceType) -> t.DartType:
        if self.holds(a, b):
            return b
        if self.holds(b, a):
            return a
        if a.name == b.name:
            return t.InterfaceType(a.name, tuple(map(self.upper_bound, a.arguments, b.arguments)))
        by_depth: dict[int, list[t.InterfaceType]] = {}
        for shared in self._supertypes(a) & self._supertypes(b):
            by_depth.setdefault(self._depth(shared.name), []).append(shared)
        return by_depth[max(depth for depth, level in by_depth.items() if len(level) == 1)][0]

    def _supertypes(self, type_: t.InterfaceType) -> set[t.InterfaceType]:
        bindings = self.hierarchy.bindings(type_)
        return {
            substitute_interface(ancestor, bindings)
            for ancestor in self.hierarchy.ancestors(type_.name).values()
        }

    def _depth(self, name: str) -> int:
        declaration = self.hierarchy.declaration(name)
        if declaration.mixins or declaration.kind in ("mixin", "enum"):
            raise Unsupported("the upper bound of classes with mixins, or enums")
        return max((1 + self._depth(supertype.name) for supertype in declaration.supertypes), default=0)


def _awaited(type_: t.DartType) -> t.DartType:
    if isinstance(type_, t.InterfaceType) and type_.name == "core::Future":
        return type_.arguments[0]
    return type_.inner if isinstance(type_, t.FutureOrType) else type_
