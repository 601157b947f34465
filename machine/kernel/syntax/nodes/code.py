"""Expressions, statements and functions, which contain one another."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from machine.kernel.syntax.code_units import to_code_units
from machine.kernel.syntax.types import (
    ANYTHING,
    DYNAMIC,
    OBJECT,
    VOID,
    DartType,
    FunctionType,
    InterfaceType,
    NamedType,
    Node,
    TypeParameter,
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
        return tuple([value.value if isinstance(value, NamedExpression) else value for value in self.values])

    @cached_property
    def names(self) -> tuple[str, ...]:
        """A name for each value, "" for a positional one; or nothing when all are positional."""
        if NamedExpression not in map(type, self.values):
            return ()
        return tuple([value.name if isinstance(value, NamedExpression) else "" for value in self.values])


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


LOOPS = (WhileStatement, DoStatement, ForStatement, ForInStatement)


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


# Functions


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
    def type_as_value(self) -> FunctionType:
        """A covariant parameter of a torn-off method has the type `Object?`."""
        if not self.has_covariance:
            return self.type
        positional, named = (
            tuple(replace(p, type=ANYTHING) if p.is_covariant else p for p in parameters)
            for parameters in (self.positional, self.named)
        )
        return replace(self, positional=positional, named=named).type

    @cached_property
    def positional_names(self) -> tuple[str, ...]:
        return tuple([parameter.name for parameter in self.positional])

    @cached_property
    def has_covariance(self) -> bool:
        return any(p.is_covariant for p in self.parameters) or any(
            p.is_covariant for p in self.type_parameters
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
