"""Members, classes, extensions and the program."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from machine.kernel.syntax.names import setter_name
from machine.kernel.syntax.nodes.code import (
    NO_ARGUMENTS,
    Arguments,
    Block,
    ConstructorInvocation,
    Expression,
    FunctionNode,
    Initializer,
    NamedExpression,
    ReturnStatement,
    Statement,
    VariableGet,
)
from machine.kernel.syntax.types import (
    DYNAMIC,
    OBJECT,
    DartType,
    ExtensionType,
    InterfaceType,
    Node,
    TypeParameter,
    TypeParameterType,
)


@dataclass(frozen=True)
class Field(Node):
    name: str
    type: DartType = DYNAMIC
    initializer: Expression | None = None
    is_final: bool = False
    is_late: bool = False
    is_static: bool = False
    is_covariant: bool = False

    @property
    def has_setter(self) -> bool:
        return not self.is_final or (self.is_late and self.initializer is None)


@dataclass(frozen=True)
class Procedure(Node):
    """An external procedure of the core library is one of the machine's primitives, and any other throws.

    A forwarder is abstract in the source of a concrete class, and calls `noSuchMethod`.
    """

    name: str
    function: FunctionNode
    kind: Literal["method", "getter", "setter", "factory"] = "method"
    is_static: bool = False
    is_external: bool = False
    is_forwarder: bool = False
    pragma: Literal["", "vm:prefer-inline", "vm:never-inline"] = ""

    @property
    def is_abstract(self) -> bool:
        return self.function.body is None and not self.is_external


@dataclass(frozen=True)
class FieldInitializer(Initializer):
    field: str
    value: Expression


@dataclass(frozen=True)
class SuperInitializer(Initializer):
    name: str = ""
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class RedirectingInitializer(Initializer):
    name: str = ""
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class Constructor(Node):
    """Among the initializers may stand assertions and temporary variables."""

    name: str
    function: FunctionNode
    initializers: tuple[Statement, ...] = ()
    is_const: bool = False


IMPLICIT_CONSTRUCTOR = Constructor("", FunctionNode(Block()))


@dataclass(frozen=True)
class EnumValue(Node):
    """The `arguments` include the enum's type arguments."""

    name: str
    arguments: Arguments = NO_ARGUMENTS
    constructor: str = ""


@dataclass(frozen=True)
class Class(Node):
    """The supertype of a mixin is what it is `on`. A class that stands among another's `mixins` is a `mixin class`."""

    name: str
    supertype: InterfaceType | None = OBJECT
    interfaces: tuple[InterfaceType, ...] = ()
    mixins: tuple[InterfaceType, ...] = ()
    type_parameters: tuple[TypeParameter, ...] = ()
    fields: tuple[Field, ...] = ()
    constructors: tuple[Constructor, ...] = ()
    procedures: tuple[Procedure, ...] = ()
    is_abstract: bool = False
    kind: Literal["class", "sealed", "mixin", "enum"] = "class"
    enum_values: tuple[EnumValue, ...] = ()

    @cached_property
    def this_type(self) -> InterfaceType:
        return InterfaceType(self.name, tuple(TypeParameterType(p.name) for p in self.type_parameters))

    @property
    def supertypes(self) -> tuple[InterfaceType, ...]:
        """The direct supertypes, those whose members take precedence first."""
        superclass = () if self.supertype is None else (self.supertype,)
        return (*reversed(self.mixins), *superclass, *self.interfaces)

    @cached_property
    def instance_members(self) -> dict[str, Field | Procedure]:
        return by_selector(self.fields, self.procedures, static=False)

    @cached_property
    def static_members(self) -> dict[str, Field | Procedure]:
        return by_selector(self.fields, self.procedures, static=True)

    def constructor(self, name: str) -> Constructor | None:
        return next((constructor for constructor in self.constructors if constructor.name == name), None)


@dataclass(frozen=True)
class Extension(Node):
    """An extension, or an extension type whose representation is `on_type` and is named `it`.

    Only an extension type has `interfaces` and factories.
    """

    name: str
    on_type: DartType
    procedures: tuple[Procedure, ...] = ()
    is_type: bool = False
    type_parameters: tuple[TypeParameter, ...] = ()
    interfaces: tuple[InterfaceType | ExtensionType, ...] = ()

    @cached_property
    def this_type(self) -> DartType:
        variables = tuple(TypeParameterType(p.name) for p in self.type_parameters)
        return ExtensionType(self.name, self.on_type, variables) if self.is_type else self.on_type

    def member(self, selector: str) -> Procedure | None:
        found = by_selector((), self.procedures, static=False).get(selector)
        return found if isinstance(found, Procedure) else None


@dataclass(frozen=True)
class Program(Node):
    """Every library of a program, flattened. Running it calls the procedure `main`.

    `language` is a version such as "3.7". Without one, any that has the program's constructs will do.
    `spellings` name the ways in which its source is written, and `options` what it needs switched on.
    """

    procedures: tuple[Procedure, ...]
    fields: tuple[Field, ...] = ()
    classes: tuple[Class, ...] = ()
    extensions: tuple[Extension, ...] = ()
    language: str | None = None
    spellings: tuple[str, ...] = ()
    options: tuple[str, ...] = ()


def by_selector(
    fields: tuple[Field, ...], procedures: tuple[Procedure, ...], static: bool | None = None
) -> dict[str, Field | Procedure]:
    """Members under the names that look them up: `x` to read or call, `x=` to write."""
    members: dict[str, Field | Procedure] = {}
    for field in fields:
        if static in (None, field.is_static):
            members[field.name] = field
            if field.has_setter:
                members[setter_name(field.name)] = field
    for procedure in procedures:
        if static in (None, procedure.is_static):
            members[setter_name(procedure.name) if procedure.kind == "setter" else procedure.name] = procedure
    return members


def tear_off_function(declaration: Class, constructor: Constructor) -> FunctionNode:
    """The static function that a torn-off constructor stands for."""
    formals = constructor.function
    positional = [VariableGet(parameter.name) for parameter in formals.positional]
    named = [NamedExpression(parameter.name, VariableGet(parameter.name)) for parameter in formals.named]
    creation = ConstructorInvocation(
        declaration.this_type, constructor.name, Arguments((*positional, *named))
    )
    type_parameters = tuple(
        replace(parameter, is_covariant=False) for parameter in declaration.type_parameters
    )
    return replace(
        formals,
        body=ReturnStatement(creation),
        return_type=declaration.this_type,
        type_parameters=type_parameters,
    )
