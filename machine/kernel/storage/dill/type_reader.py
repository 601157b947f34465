"""Reads types. Extension types are erased, and a promoted type variable is the variable."""

from abc import ABC, abstractmethod

from machine.errors import CompiledWithErrors, InvalidProgram
from machine.kernel.storage.dill.stream import Malformed, Stream
from machine.kernel.syntax import types as t

INTERSECTION = 99
_NULLABLE = 1
_ATOMS: dict[int, t.DartType] = {91: t.DYNAMIC, 92: t.VOID, 152: t.NULL}


def compile_error(message: str) -> InvalidProgram:
    return CompiledWithErrors(
        f"it was compiled with errors; mend the source and compile it again. {message}".strip()
    )


def _class_type(name: str, arguments: tuple[t.DartType, ...]) -> t.DartType:
    """Older formats have no tags for `Null` and `FutureOr`."""
    if name == "core::FutureOr":
        return t.FutureOrType(arguments[0])
    return t.NULL if name == "core::Null" else t.InterfaceType(name, arguments)


class TypeReader(Stream, ABC):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.type_variables: list[str] = []

    @abstractmethod
    def skip_annotations(self) -> None: ...

    def type(self) -> t.DartType:
        tag = self.byte()
        if tag in _ATOMS:
            return _ATOMS[tag]
        self.descend()
        if tag == 90:
            raise compile_error("")
        if tag == INTERSECTION:
            result, _ = self.type(), self.type()
        else:
            nullability = self.byte()
            result = self._type_without_nullability(tag)
            if nullability == _NULLABLE:
                result = t.nullable(result)
        self.depth -= 1
        return result

    def types(self) -> tuple[t.DartType, ...]:
        return self.many(self.type)

    def supertype(self) -> t.InterfaceType:
        result = self.type()
        if not isinstance(result, t.InterfaceType):
            raise Malformed("a supertype is not a class")
        return result

    def _type_without_nullability(self, tag: int) -> t.DartType:
        match tag:
            case 96:
                return _class_type(self.class_reference(), ())
            case 93:
                return _class_type(self.class_reference(), self.types())
            case 97:
                positional = self.types()
                return t.FunctionType(self.type(), positional)
            case 94:
                return self._function_type()
            case 95:
                return t.TypeParameterType(self.type_variables[self.uint()])
            case 98:
                return t.NEVER
            case 100:
                return t.RecordType(
                    self.types(), tuple(t.NamedType(f.name, f.type) for f in self._named_types())
                )
            case 103:
                self.skip()
                self.types()
                return self.type()
            case 107:
                return t.FutureOrType(self.type())
        raise Malformed(f"unknown type tag {tag}")

    def _named_types(self) -> tuple[t.NamedType, ...]:
        return t.sorted_by_name(
            self.many(lambda: t.NamedType(self.string(), self.type(), bool(self.byte() & 1)))
        )

    def _function_type(self) -> t.FunctionType:
        outer = len(self.type_variables)
        type_parameters = self.type_parameters()
        required, _ = self.uint(), self.uint()
        positional, named, return_type = self.types(), self._named_types(), self.type()
        del self.type_variables[outer:]
        return t.FunctionType(return_type, positional, len(positional) - required, named, type_parameters)

    def type_parameters(self) -> tuple[t.TypeParameter, ...]:
        """Brings them into scope. They are named by position: a bound may use a name not yet read."""
        first, count = len(self.type_variables), self.uint()
        if count > len(self.data) - self.position:
            raise Malformed("too many type parameters")
        self.type_variables += [f"T#{first + index}" for index in range(count)]
        return tuple([self._type_parameter(name) for name in self.type_variables[first:]])

    def _type_parameter(self, name: str) -> t.TypeParameter:
        flags = self.byte()
        self.skip_annotations()
        self.byte()
        self.skip()
        return t.TypeParameter(name, self.type(), self.type(), is_covariant=bool(flags & 1))
