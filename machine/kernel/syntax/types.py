"""Dart's types, and the operations on them that need no class hierarchy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from machine.kernel.syntax.names import is_core
from machine.kernel.syntax.node import Node as Node
from machine.kernel.syntax.node import SharedNode


@dataclass(frozen=True)
class DartType(SharedNode):
    @cached_property
    def free_variables(self) -> frozenset[str]:
        if isinstance(self, TypeParameterType):
            return frozenset([self.name])
        free = frozenset[str]().union(*(part.free_variables for part in components(self)))
        if isinstance(self, FunctionType):
            return free - {parameter.name for parameter in self.type_parameters}
        return free

    @cached_property
    def is_of_library(self) -> bool:
        """Whether it names nothing that a program declares."""
        if isinstance(self, InterfaceType | ExtensionType) and not is_core(self.name):
            return False
        return all(part.is_of_library for part in components(self))

    @cached_property
    def erased(self) -> DartType:
        """What is left at run time: each extension type becomes its representation type."""
        if isinstance(self, ExtensionType):
            return self.representation.erased
        if all(part.erased is part for part in components(self)):
            return self
        return _map_components(self, lambda part: part.erased)


@dataclass(frozen=True)
class DynamicType(DartType):
    pass


@dataclass(frozen=True)
class VoidType(DartType):
    pass


@dataclass(frozen=True)
class NeverType(DartType):
    pass


@dataclass(frozen=True)
class NullType(DartType):
    pass


@dataclass(frozen=True)
class InterfaceType(DartType):
    name: str
    arguments: tuple[DartType, ...] = ()


@dataclass(frozen=True)
class NullableType(DartType):
    inner: DartType


@dataclass(frozen=True)
class FutureOrType(DartType):
    inner: DartType


@dataclass(frozen=True)
class TypeParameterType(DartType):
    name: str


@dataclass(frozen=True)
class ExtensionType(DartType):
    """`representation` is that of the declaration, with the `arguments` in place."""

    name: str
    representation: DartType
    arguments: tuple[DartType, ...] = ()


DYNAMIC = DynamicType()
VOID = VoidType()
NEVER = NeverType()
NULL = NullType()
OBJECT = InterfaceType("core::Object")
ANYTHING = NullableType(OBJECT)
BOOL = InterfaceType("core::bool")
NUM = InterfaceType("core::num")
INT = InterfaceType("core::int")
DOUBLE = InterfaceType("core::double")
STRING = InterfaceType("core::String")
SYMBOL = InterfaceType("core::Symbol")
TYPE = InterfaceType("core::Type")
FUNCTION = InterfaceType("core::Function")
RECORD = InterfaceType("core::Record")
STACK_TRACE = InterfaceType("core::StackTrace")


@dataclass(frozen=True)
class TypeParameter(Node):
    """`default` is the argument of a dynamic call that gives none. A covariant bound is checked."""

    name: str
    bound: DartType = ANYTHING
    default: DartType = DYNAMIC
    is_covariant: bool = False

    @property
    def is_f_bounded(self) -> bool:
        """As in `T extends Comparable<T>`."""
        return isinstance(self.bound, InterfaceType) and self.bound.arguments == (
            TypeParameterType(self.name),
        )


def with_defaults(parameters: Iterable[TypeParameter]) -> tuple[TypeParameter, ...]:
    """By instantiation to bounds, where each bound uses earlier parameters and its own, and only covariantly."""
    defaults: dict[str, DartType] = {}
    completed = []
    for parameter in parameters:
        bound = substitute(parameter.bound, {**defaults, parameter.name: DYNAMIC})
        defaults[parameter.name] = DYNAMIC if parameter.bound == ANYTHING else bound
        completed.append(replace(parameter, default=defaults[parameter.name]))
    return tuple(completed)


@dataclass(frozen=True)
class NamedType(SharedNode):
    name: str
    type: DartType
    is_required: bool = False


@dataclass(frozen=True)
class FunctionType(DartType):
    """The last `optional_count` positional parameters are optional. `named` is sorted by name."""

    return_type: DartType
    positional: tuple[DartType, ...] = ()
    optional_count: int = 0
    named: tuple[NamedType, ...] = ()
    type_parameters: tuple[TypeParameter, ...] = ()

    @property
    def required_count(self) -> int:
        return len(self.positional) - self.optional_count


@dataclass(frozen=True)
class RecordType(DartType):
    """`named` is sorted by name."""

    positional: tuple[DartType, ...] = ()
    named: tuple[NamedType, ...] = ()

    @property
    def field_types(self) -> dict[str, DartType]:
        """By the name of each field's getter."""
        positional = {f"${index}": type_ for index, type_ in enumerate(self.positional, 1)}
        return positional | {field.name: field.type for field in self.named}


def core_type(name: str, *arguments: DartType) -> InterfaceType:
    return InterfaceType(f"core::{name}", arguments)


def sorted_by_name(named: Iterable[NamedType]) -> tuple[NamedType, ...]:
    return tuple(sorted(named, key=lambda entry: entry.name))


def nullable(type_: DartType) -> DartType:
    if isinstance(type_, NullableType | NullType | DynamicType | VoidType):
        return type_
    return NULL if isinstance(type_, NeverType) else NullableType(type_)


def non_nullable(type_: DartType) -> DartType:
    if isinstance(type_, NullType):
        return NEVER
    return non_nullable(type_.inner) if isinstance(type_, NullableType) else type_


def accepts_null(type_: DartType) -> bool:
    if isinstance(type_, FutureOrType):
        return accepts_null(type_.inner)
    return isinstance(type_, NullableType | NullType | DynamicType | VoidType)


def is_top(type_: DartType) -> bool:
    if isinstance(type_, NullableType):
        return is_top(type_.inner) or _is_object(type_.inner)
    if isinstance(type_, FutureOrType):
        return is_top(type_.inner)
    return isinstance(type_, DynamicType | VoidType)


def _is_object(type_: DartType) -> bool:
    return _is_object(type_.inner) if isinstance(type_, FutureOrType) else type_ == OBJECT


def components(type_: DartType) -> tuple[DartType, ...]:
    match type_:
        case InterfaceType() | ExtensionType():
            return type_.arguments
        case NullableType() | FutureOrType():
            return (type_.inner,)
        case RecordType():
            return (*type_.positional, *(field.type for field in type_.named))
        case FunctionType():
            bounds = (part for p in type_.type_parameters for part in (p.bound, p.default))
            return (type_.return_type, *type_.positional, *(p.type for p in type_.named), *bounds)
    return ()


def _map_components(type_: DartType, change: Callable[[DartType], DartType]) -> DartType:
    def change_named(named: tuple[NamedType, ...]) -> tuple[NamedType, ...]:
        return tuple(NamedType(entry.name, change(entry.type), entry.is_required) for entry in named)

    match type_:
        case InterfaceType():
            return InterfaceType(type_.name, tuple(map(change, type_.arguments)))
        case ExtensionType():
            return ExtensionType(
                type_.name, change(type_.representation), tuple(map(change, type_.arguments))
            )
        case NullableType():
            return nullable(change(type_.inner))
        case FutureOrType():
            return FutureOrType(change(type_.inner))
        case RecordType():
            return RecordType(tuple(map(change, type_.positional)), change_named(type_.named))
        case FunctionType():
            return FunctionType(
                change(type_.return_type),
                tuple(map(change, type_.positional)),
                type_.optional_count,
                change_named(type_.named),
                tuple(
                    replace(p, bound=change(p.bound), default=change(p.default))
                    for p in type_.type_parameters
                ),
            )
    return type_


def substitute(type_: DartType, bindings: Mapping[str, DartType]) -> DartType:
    if type_.free_variables.isdisjoint(bindings):
        return type_
    if isinstance(type_, TypeParameterType):
        return bindings[type_.name]
    if isinstance(type_, FunctionType) and type_.type_parameters:
        bindings = {name: bindings[name] for name in type_.free_variables if name in bindings}
        taken = type_.free_variables.union(*(bound.free_variables for bound in bindings.values()))
        if any(parameter.name in taken for parameter in type_.type_parameters):
            type_ = rename_parameters(type_, fresh_names(len(type_.type_parameters), taken))
    return _map_components(type_, lambda part: substitute(part, bindings))


def bind(parameters: Iterable[TypeParameter], arguments: Iterable[DartType]) -> dict[str, DartType]:
    return {parameter.name: argument for parameter, argument in zip(parameters, arguments, strict=True)}


def instantiate(function: FunctionType, arguments: Iterable[DartType]) -> FunctionType:
    plain = FunctionType(
        function.return_type, function.positional, function.optional_count, function.named, ()
    )
    result = substitute(plain, bind(function.type_parameters, arguments))
    assert isinstance(result, FunctionType)
    return result


def fresh_names(count: int, taken: Iterable[str]) -> list[str]:
    taken = set(taken)
    return [name for index in range(count + len(taken)) if (name := f"X{index}") not in taken][:count]


def rename_parameters(function: FunctionType, names: list[str]) -> FunctionType:
    variables = [TypeParameterType(name) for name in names]
    renaming = bind(function.type_parameters, variables)
    parameters = tuple(
        TypeParameter(name, substitute(p.bound, renaming), substitute(p.default, renaming))
        for name, p in zip(names, function.type_parameters, strict=True)
    )
    return replace(instantiate(function, variables), type_parameters=parameters)


@lru_cache(maxsize=4096)
def normalize(type_: DartType, depth: int = 0) -> DartType:
    """NORM of the specification. Bound variables are numbered, so equal types compare equal."""
    if isinstance(type_, FunctionType) and type_.type_parameters:
        names = [f"Y{depth + index}" for index in range(len(type_.type_parameters))]
        depth += len(names)
        type_ = rename_parameters(type_, names)
        bottoms = {p.name: NEVER for p in type_.type_parameters if p.bound == NEVER}
        parameters = tuple(TypeParameter(p.name, p.bound) for p in type_.type_parameters)
        type_ = _map_components(
            replace(type_, type_parameters=parameters), lambda part: substitute(part, bottoms)
        )
    type_ = _map_components(type_, lambda part: normalize(part, depth))
    if isinstance(type_, FutureOrType):
        if is_top(type_.inner) or type_.inner == OBJECT:
            return type_.inner
        if type_.inner == NEVER:
            return core_type("Future", NEVER)
        if type_.inner == NULL:
            return NullableType(core_type("Future", NULL))
    if isinstance(type_, NullableType) and accepts_null(type_.inner):
        return type_.inner
    return type_


def emitted_type(return_type: DartType, container: str) -> DartType:
    """What a function with this return type completes with or yields; `container` is its class."""
    match return_type:
        case NullableType():
            return emitted_type(return_type.inner, container)
        case FutureOrType():
            return return_type.inner if container == "Future" else emitted_type(return_type.inner, container)
        case InterfaceType(name, (argument,)) if name == f"core::{container}":
            return argument
        case VoidType() | DynamicType() if container == "Future":
            return return_type
    return ANYTHING if container == "Future" else DYNAMIC
