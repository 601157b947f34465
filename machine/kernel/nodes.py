"""The tree: immutable nodes, named as in `package:kernel`.

Variables and labels are referred to by name, and scoped lexically. `names.py` says how
declarations are named. The JSON form and its schema are derived from the annotations here.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from machine.kernel.names import setter_name
from machine.kernel.text import to_code_units
from machine.kernel.types import (
    DYNAMIC,
    OBJECT,
    VOID,
    DartType,
    FunctionType,
    InterfaceType,
    NamedType,
    Node,
    TypeParameter,
    TypeParameterType,
    sorted_by_name,
)


@dataclass(frozen=True)
class Expression(Node):
    pass


@dataclass(frozen=True)
class Statement(Node):
    pass


@dataclass(frozen=True)
class Initializer(Statement):
    """Stands only in the initializer list of a constructor."""


@dataclass(frozen=True)
class Pattern(Node):
    """The patterns are in `surface.py`."""


# Literals


@dataclass(frozen=True)
class IntLiteral(Expression):
    value: int


@dataclass(frozen=True, eq=False)
class DoubleLiteral(Expression):
    value: float

    # Unlike floats, literals tell the two zeros apart, and NaN equals itself.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, DoubleLiteral) and repr(self.value) == repr(other.value)

    def __hash__(self) -> int:
        return hash(repr(self.value))


@dataclass(frozen=True)
class BoolLiteral(Expression):
    value: bool


@dataclass(frozen=True)
class StringLiteral(Expression):
    value: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", to_code_units(self.value))


@dataclass(frozen=True)
class NullLiteral(Expression):
    pass


@dataclass(frozen=True)
class SymbolLiteral(Expression):
    value: str


@dataclass(frozen=True)
class TypeLiteral(Expression):
    type: DartType


@dataclass(frozen=True)
class ListLiteral(Expression):
    type_argument: DartType
    expressions: tuple[Expression, ...] = ()


@dataclass(frozen=True)
class SetLiteral(Expression):
    type_argument: DartType
    expressions: tuple[Expression, ...] = ()


@dataclass(frozen=True)
class MapLiteralEntry(Node):
    key: Expression
    value: Expression


@dataclass(frozen=True)
class MapLiteral(Expression):
    key_type: DartType
    value_type: DartType
    entries: tuple[MapLiteralEntry, ...] = ()


@dataclass(frozen=True)
class NamedExpression(Node):
    name: str
    value: Expression


@dataclass(frozen=True)
class Arguments(Node):
    """Positional and named arguments, in the order in which they are evaluated."""

    values: tuple[Expression | NamedExpression, ...] = ()
    types: tuple[DartType, ...] = ()

    @cached_property
    def expressions(self) -> tuple[Expression, ...]:
        return tuple(value.value if isinstance(value, NamedExpression) else value for value in self.values)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """A name for each value, "" for a positional one; or nothing when all are positional."""
        names = tuple(value.name if isinstance(value, NamedExpression) else "" for value in self.values)
        return names if any(names) else ()


NO_ARGUMENTS = Arguments()


@dataclass(frozen=True)
class RecordLiteral(Expression):
    fields: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class ConstantExpression(Expression):
    """The canonical value of `expression`. Parts that need canonicalising are constants too."""

    expression: Expression


@dataclass(frozen=True)
class InstanceCreation(Expression):
    """An object that the front end has already constructed. Each field is named `Class.field`."""

    type: InterfaceType
    fields: Arguments = NO_ARGUMENTS


# Variables and operators


@dataclass(frozen=True)
class VariableGet(Expression):
    name: str


@dataclass(frozen=True)
class VariableSet(Expression):
    name: str
    value: Expression


@dataclass(frozen=True)
class ThisExpression(Expression):
    pass


@dataclass(frozen=True)
class Not(Expression):
    operand: Expression


@dataclass(frozen=True)
class LogicalExpression(Expression):
    left: Expression
    operator: Literal["&&", "||"]
    right: Expression


@dataclass(frozen=True)
class ConditionalExpression(Expression):
    condition: Expression
    then: Expression
    otherwise: Expression
    static_type: DartType


@dataclass(frozen=True)
class Let(Expression):
    variable: VariableDeclaration
    body: Expression


@dataclass(frozen=True)
class BlockExpression(Expression):
    statements: tuple[Statement, ...]
    value: Expression


@dataclass(frozen=True)
class StringConcatenation(Expression):
    expressions: tuple[Expression, ...]


@dataclass(frozen=True)
class EqualsCall(Expression):
    left: Expression
    right: Expression


@dataclass(frozen=True)
class EqualsNull(Expression):
    operand: Expression


@dataclass(frozen=True)
class NullCheck(Expression):
    operand: Expression


@dataclass(frozen=True)
class IsExpression(Expression):
    operand: Expression
    type: DartType


@dataclass(frozen=True)
class AsExpression(Expression):
    operand: Expression
    type: DartType


@dataclass(frozen=True)
class Throw(Expression):
    expression: Expression


@dataclass(frozen=True)
class Rethrow(Expression):
    pass


@dataclass(frozen=True)
class AwaitExpression(Expression):
    """Waits only for a future of `runtime_check_type`, or for any future when there is none."""

    operand: Expression
    runtime_check_type: DartType | None = None


@dataclass(frozen=True)
class LoadLibrary(Expression):
    prefix: str


@dataclass(frozen=True)
class CheckLibraryIsLoaded(Expression):
    prefix: str


# Member access and calls


@dataclass(frozen=True)
class StaticGet(Expression):
    target: str


@dataclass(frozen=True)
class StaticSet(Expression):
    target: str
    value: Expression


@dataclass(frozen=True)
class StaticInvocation(Expression):
    target: str
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class StaticTearOff(Expression):
    target: str


@dataclass(frozen=True)
class ConstructorInvocation(Expression):
    type: InterfaceType
    name: str = ""
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class ConstructorTearOff(Expression):
    class_name: str
    name: str = ""


@dataclass(frozen=True)
class InstanceGet(Expression):
    """Reads a field, calls a getter or tears off a method."""

    receiver: Expression
    name: str


@dataclass(frozen=True)
class InstanceSet(Expression):
    receiver: Expression
    name: str
    value: Expression


@dataclass(frozen=True)
class InstanceInvocation(Expression):
    """Operators are methods too: `+`, `[]`, `[]=`, `unary-`."""

    receiver: Expression
    name: str
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class DynamicGet(Expression):
    receiver: Expression
    name: str


@dataclass(frozen=True)
class DynamicSet(Expression):
    receiver: Expression
    name: str
    value: Expression


@dataclass(frozen=True)
class DynamicInvocation(Expression):
    receiver: Expression
    name: str
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class SuperPropertyGet(Expression):
    name: str


@dataclass(frozen=True)
class SuperPropertySet(Expression):
    name: str
    value: Expression


@dataclass(frozen=True)
class SuperMethodInvocation(Expression):
    name: str
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class FunctionInvocation(Expression):
    receiver: Expression
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class FunctionExpression(Expression):
    function: FunctionNode


@dataclass(frozen=True)
class Instantiation(Expression):
    expression: Expression
    type_arguments: tuple[DartType, ...]


# Statements


@dataclass(frozen=True)
class VariableDeclaration(Statement):
    """A local variable or a parameter. A parameter's initializer is its constant default value."""

    name: str
    type: DartType = DYNAMIC
    initializer: Expression | None = None
    is_final: bool = False
    is_late: bool = False
    is_required: bool = False
    is_covariant: bool = False


@dataclass(frozen=True)
class FunctionDeclaration(Statement):
    name: str
    function: FunctionNode


@dataclass(frozen=True)
class ExpressionStatement(Statement):
    expression: Expression


@dataclass(frozen=True)
class Block(Statement):
    statements: tuple[Statement, ...] = ()


@dataclass(frozen=True)
class IfStatement(Statement):
    condition: Expression
    then: Statement
    otherwise: Statement | None = None


@dataclass(frozen=True)
class ReturnStatement(Statement):
    expression: Expression | None = None


@dataclass(frozen=True)
class WhileStatement(Statement):
    condition: Expression
    body: Statement


@dataclass(frozen=True)
class DoStatement(Statement):
    body: Statement
    condition: Expression


@dataclass(frozen=True)
class ForStatement(Statement):
    variables: tuple[VariableDeclaration, ...]
    condition: Expression | None
    updates: tuple[Expression, ...]
    body: Statement


@dataclass(frozen=True)
class ForInStatement(Statement):
    variable: VariableDeclaration | Pattern
    iterable: Expression
    body: Statement
    is_async: bool = False


@dataclass(frozen=True)
class LabeledStatement(Statement):
    """Dart's `continue` is a `break` to a label on the body of the loop."""

    label: str
    body: Statement


@dataclass(frozen=True)
class BreakStatement(Statement):
    label: str


@dataclass(frozen=True)
class SwitchCase(Node):
    expressions: tuple[Expression, ...]
    body: Statement
    is_default: bool = False
    label: str | None = None


@dataclass(frozen=True)
class SwitchStatement(Statement):
    expression: Expression
    cases: tuple[SwitchCase, ...]


@dataclass(frozen=True)
class ContinueSwitchStatement(Statement):
    label: str


@dataclass(frozen=True)
class Catch(Node):
    body: Statement
    guard: DartType = OBJECT
    exception: str | None = None
    stack_trace: str | None = None


@dataclass(frozen=True)
class TryCatch(Statement):
    body: Statement
    catches: tuple[Catch, ...]


@dataclass(frozen=True)
class TryFinally(Statement):
    body: Statement
    finalizer: Statement


@dataclass(frozen=True)
class AssertStatement(Statement):
    condition: Expression
    message: Expression | None = None


@dataclass(frozen=True)
class YieldStatement(Statement):
    expression: Expression
    is_yield_star: bool = False


# Declarations


@dataclass(frozen=True)
class FunctionNode(Node):
    """The last `optional_count` positional parameters are optional. Without a body it is abstract."""

    body: Statement | None
    return_type: DartType = VOID
    positional: tuple[VariableDeclaration, ...] = ()
    optional_count: int = 0
    named: tuple[VariableDeclaration, ...] = ()
    type_parameters: tuple[TypeParameter, ...] = ()
    async_marker: Literal["sync", "sync*", "async", "async*"] = "sync"

    @property
    def parameters(self) -> tuple[VariableDeclaration, ...]:
        return self.positional + self.named

    @cached_property
    def type(self) -> FunctionType:
        return FunctionType(
            self.return_type,
            tuple(parameter.type for parameter in self.positional),
            self.optional_count,
            sorted_by_name(NamedType(p.name, p.type, p.is_required) for p in self.named),
            self.type_parameters,
        )

    @cached_property
    def has_covariance(self) -> bool:
        return any(p.is_covariant for p in self.parameters) or any(
            p.is_covariant for p in self.type_parameters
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
    """An external procedure is one of the machine's primitives. A forwarder is abstract in the source
    of a concrete class, and calls `noSuchMethod`."""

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


@dataclass(frozen=True)
class EnumValue(Node):
    name: str
    arguments: Arguments = NO_ARGUMENTS


@dataclass(frozen=True)
class Class(Node):
    """The supertype of a mixin is what it is `on`."""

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
    """An extension, or an extension type whose representation is `on_type` and is named `it`."""

    name: str
    on_type: DartType
    procedures: tuple[Procedure, ...] = ()
    is_type: bool = False

    def member(self, name: str) -> Procedure | None:
        return next((procedure for procedure in self.procedures if procedure.name == name), None)


@dataclass(frozen=True)
class Program(Node):
    """Every library of a program, flattened. Running it calls the procedure `main`."""

    procedures: tuple[Procedure, ...]
    fields: tuple[Field, ...] = ()
    classes: tuple[Class, ...] = ()
    extensions: tuple[Extension, ...] = ()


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


def assignment_to(read: Expression, value: Expression) -> Expression:
    """Writes where `read` reads: a variable, a static field, a property or an index."""
    match read:
        case VariableGet(name):
            return VariableSet(name, value)
        case StaticGet(name):
            return StaticSet(name, value)
        case InstanceGet(receiver, name):
            return InstanceSet(receiver, name, value)
    assert isinstance(read, InstanceInvocation)
    return InstanceInvocation(read.receiver, "[]=", Arguments((*read.arguments.values, value)))
