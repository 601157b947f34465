"""The upper bound of two types, for classes without mixins, `FutureOr`, and their nullable forms."""

from machine.errors import Unsupported
from machine.kernel.syntax import types as t
from machine.kernel.type_system.hierarchy import substitute_interface
from machine.kernel.type_system.subtyping import Subtyping


class UpperBounds:
    def __init__(self, subtyping: Subtyping) -> None:
        self.holds = subtyping.holds
        self.hierarchy = subtyping.hierarchy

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
