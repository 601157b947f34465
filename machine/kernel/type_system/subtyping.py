"""The subtype relation, rule by rule as in the language's `type-system/subtyping.md`."""

from collections.abc import Mapping, Sequence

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
        if sub is sup or sub == sup or is_top(sup) or isinstance(sub, NeverType):
            return True
        match sub:
            case DynamicType() | VoidType():
                return self.holds(ANYTHING, sup)
            case NullType():
                return accepts_null(sup)
            case NullableType():
                return accepts_null(sup) and self.holds(sub.inner, sup)
            case FutureOrType():
                return self.holds(sub.inner, sup) and self.holds(core_type("Future", sub.inner), sup)
        if isinstance(sub, TypeParameterType) and self.holds(self.bounds[sub.name], sup):
            return True
        match sup:
            case NullableType():
                return self.holds(sub, sup.inner)
            case FutureOrType():
                return self.holds(sub, sup.inner) or self.holds(sub, core_type("Future", sup.inner))
        return self._holds_by_structure(sub, sup)

    def mutual(self, one: DartType, other: DartType) -> bool:
        return self.holds(one, other) and self.holds(other, one)

    def _holds_by_structure(self, sub: DartType, sup: DartType) -> bool:
        match sub, sup:
            case InterfaceType(), InterfaceType():
                instance = self.hierarchy.as_instance_of(sub, sup.name)
                return instance is not None and self._pairwise(instance.arguments, sup.arguments)
            case ExtensionType(), ExtensionType() if sub.name == sup.name:
                return self._pairwise(sub.arguments, sup.arguments)
            case ExtensionType(), _:
                return any(self.holds(interface, sup) for interface in self.hierarchy.interfaces_of(sub))
            case FunctionType(), FunctionType():
                return self._function_holds(sub, sup)
            case RecordType(), RecordType():
                return (
                    [field.name for field in sub.named] == [field.name for field in sup.named]
                    and self._pairwise(sub.positional, sup.positional)
                    and self._pairwise([f.type for f in sub.named], [f.type for f in sup.named])
                )
            case FunctionType(), _:
                return sup in (FUNCTION, OBJECT)
            case RecordType(), _:
                return sup in (RECORD, OBJECT)
        return False

    def _pairwise(self, subs: Sequence[DartType], sups: Sequence[DartType]) -> bool:
        return len(subs) == len(sups) and all(map(self.holds, subs, sups))

    def _function_holds(self, sub: FunctionType, sup: FunctionType) -> bool:
        if len(sub.type_parameters) != len(sup.type_parameters):
            return False
        if not sub.type_parameters:
            return self._signature_holds(sub, sup)
        names = fresh_names(len(sub.type_parameters), self.bounds)
        sub, sup = rename_parameters(sub, names), rename_parameters(sup, names)
        inner = type(self)(self.hierarchy, {**self.bounds, **{p.name: p.bound for p in sub.type_parameters}})
        pairs = zip(sub.type_parameters, sup.type_parameters, strict=True)
        return all(inner.mutual(a.bound, b.bound) for a, b in pairs) and inner._signature_holds(sub, sup)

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
