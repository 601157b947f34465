"""The subtype relation, rule by rule as in the language's `type-system/subtyping.md`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from machine.kernel.syntax.types import (
    ANYTHING,
    FUNCTION,
    OBJECT,
    RECORD,
    DartType,
    DynamicType,
    ExtensionType,
    FunctionType,
    FutureOrType,
    InterfaceType,
    NeverType,
    NullableType,
    NullType,
    RecordType,
    TypeParameterType,
    VoidType,
    accepts_null,
    core_type,
    fresh_names,
    is_top,
    rename_parameters,
)
from machine.kernel.type_system.hierarchy import Hierarchy


class Subtyping:
    """`bounds` has the bound of each type variable in scope. At run time there are none."""

    def __init__(self, hierarchy: Hierarchy, bounds: Mapping[str, DartType] | None = None) -> None:
        self.hierarchy = hierarchy
        self.bounds = bounds or {}

    def holds(self, sub: DartType, sup: DartType) -> bool:
        return self.rule_for(sub, sup)(sub, sup)

    def mutual(self, one: DartType, other: DartType) -> bool:
        return self.holds(one, other) and self.holds(other, one)

    def rule_for(self, sub: DartType, sup: DartType) -> Callable[[Any, Any], bool]:
        """The first rule that fits the two types decides."""
        if sub is sup or sub == sup:
            return self.reflexivity
        if is_top(sup):
            return self.right_top
        match sub, sup:
            case InterfaceType(), InterfaceType():
                return self.interface_compositionality if sub.name == sup.name else self.super_interface
            case DynamicType() | VoidType(), _:
                return self.left_top
            case NeverType(), _:
                return self.left_bottom
            case NullType(), _:
                return self.left_null
            case FutureOrType(), _:
                return self.left_future_or
            case NullableType(), _:
                return self.left_nullable
            case _, FutureOrType():
                return self.right_future_or
            case _, NullableType():
                return self.right_nullable
            case TypeParameterType(), _:
                return self.left_type_variable_bound
            case ExtensionType(), _:
                return self.left_extension_type
            case FunctionType(), _:
                return self.function_types if isinstance(sup, FunctionType) else self.left_function_type
            case RecordType(), _:
                return self.record_types if isinstance(sup, RecordType) else self.left_record_type
        return self.no_rule

    # The rules. `docs/rules.md` is made from their docstrings.

    def reflexivity(self, sub: DartType, sup: DartType) -> bool:
        """T <: T"""
        return True

    def right_top(self, sub: DartType, sup: DartType) -> bool:
        """S <: T if T is a top type, such as `Object?`, `dynamic` or `void`"""
        return True

    def left_top(self, sub: DartType, sup: DartType) -> bool:
        """`dynamic` <: T and `void` <: T if `Object?` <: T"""
        return self.holds(ANYTHING, sup)

    def left_bottom(self, sub: NeverType, sup: DartType) -> bool:
        """`Never` <: T"""
        return True

    def left_null(self, sub: NullType, sup: DartType) -> bool:
        """`Null` <: T if T is nullable"""
        return accepts_null(sup)

    def left_future_or(self, sub: FutureOrType, sup: DartType) -> bool:
        """FutureOr<S> <: T if S <: T and Future<S> <: T"""
        return self.holds(sub.inner, sup) and self.holds(core_type("Future", sub.inner), sup)

    def left_nullable(self, sub: NullableType, sup: DartType) -> bool:
        """S? <: T if T is nullable and S <: T"""
        return accepts_null(sup) and self.holds(sub.inner, sup)

    def right_future_or(self, sub: DartType, sup: FutureOrType) -> bool:
        """S <: FutureOr<T> if S <: T, or S <: Future<T>, or S is a type variable whose bound is a subtype"""
        return (
            self._bound_holds(sub, sup)
            or self.holds(sub, sup.inner)
            or self.holds(sub, core_type("Future", sup.inner))
        )

    def right_nullable(self, sub: DartType, sup: NullableType) -> bool:
        """S <: T? if S <: T, or S is a type variable whose bound is a subtype"""
        return self._bound_holds(sub, sup) or self.holds(sub, sup.inner)

    def left_type_variable_bound(self, sub: TypeParameterType, sup: DartType) -> bool:
        """X <: T if X has the bound B, and B <: T"""
        return self._bound_holds(sub, sup)

    def left_extension_type(self, sub: ExtensionType, sup: DartType) -> bool:
        """E<Ss> <: E<Ts> if each S <: T. Otherwise E <: T if E implements an I, and I <: T"""
        if isinstance(sup, ExtensionType) and sub.name == sup.name:
            return self._pairwise(sub.arguments, sup.arguments)
        return any(self.holds(interface, sup) for interface in self.hierarchy.interfaces_of(sub))

    def left_function_type(self, sub: FunctionType, sup: DartType) -> bool:
        """F <: `Function` and F <: `Object` if F is a function type"""
        return sup in (FUNCTION, OBJECT)

    def left_record_type(self, sub: RecordType, sup: DartType) -> bool:
        """R <: `Record` and R <: `Object` if R is a record type"""
        return sup in (RECORD, OBJECT)

    def interface_compositionality(self, sub: InterfaceType, sup: InterfaceType) -> bool:
        """C<Ss> <: C<Ts> if each S <: T"""
        return self._pairwise(sub.arguments, sup.arguments)

    def super_interface(self, sub: InterfaceType, sup: InterfaceType) -> bool:
        """C<Ss> <: D<Ts> if C<Ss> has the superinterface D<Us>, and each U <: T"""
        instance = self.hierarchy.as_instance_of(sub, sup.name)
        return instance is not None and self._pairwise(instance.arguments, sup.arguments)

    def function_types(self, sub: FunctionType, sup: FunctionType) -> bool:
        """F <: G if their bounds are mutual subtypes, F accepts whatever G accepts, and F's return type <: G's"""
        if len(sub.type_parameters) != len(sup.type_parameters):
            return False
        if not sub.type_parameters:
            return self._signature_holds(sub, sup)
        names = fresh_names(len(sub.type_parameters), self.bounds)
        sub, sup = rename_parameters(sub, names), rename_parameters(sup, names)
        inner = type(self)(self.hierarchy, {**self.bounds, **{p.name: p.bound for p in sub.type_parameters}})
        pairs = zip(sub.type_parameters, sup.type_parameters, strict=True)
        return all(inner.mutual(a.bound, b.bound) for a, b in pairs) and inner._signature_holds(sub, sup)

    def record_types(self, sub: RecordType, sup: RecordType) -> bool:
        """(Ss) <: (Ts) if they have the same shape, and each S <: T"""
        return (
            [field.name for field in sub.named] == [field.name for field in sup.named]
            and self._pairwise(sub.positional, sup.positional)
            and self._pairwise([f.type for f in sub.named], [f.type for f in sup.named])
        )

    def no_rule(self, sub: DartType, sup: DartType) -> bool:
        """Nothing else is a subtype"""
        return False

    def _bound_holds(self, sub: DartType, sup: DartType) -> bool:
        return isinstance(sub, TypeParameterType) and self.holds(self.bounds[sub.name], sup)

    def _pairwise(self, subs: Sequence[DartType], sups: Sequence[DartType]) -> bool:
        return len(subs) == len(sups) and all(map(self.holds, subs, sups))

    def _signature_holds(self, sub: FunctionType, sup: FunctionType) -> bool:
        accepted = {parameter.name: parameter.type for parameter in sub.named}
        always_passed = {parameter.name for parameter in sup.named if parameter.is_required}
        return (
            self.holds(sub.return_type, sup.return_type)
            and sub.required_count <= sup.required_count
            and self._pairwise(sup.positional, sub.positional[: len(sup.positional)])
            and all(p.name in accepted and self.holds(p.type, accepted[p.name]) for p in sup.named)
            and all(p.name in always_passed for p in sub.named if p.is_required)
        )


_NOT_RULES = ("holds", "mutual", "rule_for")
RULES = {name: rule for name, rule in vars(Subtyping).items() if name[0] != "_" and name not in _NOT_RULES}
