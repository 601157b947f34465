"""Constructs that the front end lowers. Here they are nodes, with the meaning that the specification gives.

Generated programs use them, so that the front end's lowering is under test. Programs read from the
front end never contain them.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.nodes import (
    Arguments,
    Expression,
    Pattern,
    Statement,
    VariableDeclaration,
)
from machine.kernel.syntax.types import DartType, ExtensionType, InterfaceType, Node

# Patterns


@dataclass(frozen=True)
class ConstantPattern(Pattern):
    expression: Expression


@dataclass(frozen=True)
class RelationalPattern(Pattern):
    operator: Literal["==", "!=", "<", "<=", ">", ">="]
    expression: Expression


@dataclass(frozen=True)
class WildcardPattern(Pattern):
    type: DartType | None = None


@dataclass(frozen=True)
class VariablePattern(Pattern):
    name: str
    type: DartType


@dataclass(frozen=True)
class AssignedVariablePattern(Pattern):
    name: str


@dataclass(frozen=True)
class CastPattern(Pattern):
    pattern: Pattern
    type: DartType


@dataclass(frozen=True)
class NullCheckPattern(Pattern):
    pattern: Pattern


@dataclass(frozen=True)
class NullAssertPattern(Pattern):
    pattern: Pattern


@dataclass(frozen=True)
class AndPattern(Pattern):
    left: Pattern
    right: Pattern


@dataclass(frozen=True)
class OrPattern(Pattern):
    left: Pattern
    right: Pattern


@dataclass(frozen=True)
class RestPattern(Node):
    pattern: Pattern | None = None


@dataclass(frozen=True)
class ListPattern(Pattern):
    type_argument: DartType
    head: tuple[Pattern, ...] = ()
    rest: RestPattern | None = None
    tail: tuple[Pattern, ...] = ()


@dataclass(frozen=True)
class MapPatternEntry(Node):
    key: Expression
    pattern: Pattern


@dataclass(frozen=True)
class MapPattern(Pattern):
    key_type: DartType
    value_type: DartType
    entries: tuple[MapPatternEntry, ...]


@dataclass(frozen=True)
class NamedPattern(Node):
    """A field of a record or object pattern. A positional field has the name "".

    In an object pattern, the getter may be that of an `extension` or extension type, with these `type_arguments`.
    """

    name: str
    pattern: Pattern
    extension: str = ""
    type_arguments: tuple[DartType, ...] = ()


@dataclass(frozen=True)
class RecordPattern(Pattern):
    fields: tuple[NamedPattern, ...] = ()

    @property
    def getters(self) -> list[str]:
        positions = iter(range(1, len(self.fields) + 1))
        return [field.name or f"${next(positions)}" for field in self.fields]


@dataclass(frozen=True)
class ObjectPattern(Pattern):
    type: InterfaceType | ExtensionType
    fields: tuple[NamedPattern, ...] = ()


@dataclass(frozen=True)
class PatternGuard(Node):
    pattern: Pattern
    guard: Expression | None = None


@dataclass(frozen=True)
class SwitchExpressionCase(Node):
    head: PatternGuard
    expression: Expression


@dataclass(frozen=True)
class SwitchExpression(Expression):
    expression: Expression
    cases: tuple[SwitchExpressionCase, ...]
    static_type: DartType


@dataclass(frozen=True)
class PatternSwitchCase(Node):
    """With no heads it is the default. Without a label, the body sees the variables that all heads declare alike."""

    heads: tuple[PatternGuard, ...]
    body: Statement
    label: str | None = None


@dataclass(frozen=True)
class PatternSwitchStatement(Statement):
    expression: Expression
    cases: tuple[PatternSwitchCase, ...]


@dataclass(frozen=True)
class IfCaseStatement(Statement):
    expression: Expression
    head: PatternGuard
    then: Statement
    otherwise: Statement | None = None


@dataclass(frozen=True)
class PatternVariableDeclaration(Statement):
    pattern: Pattern
    initializer: Expression


@dataclass(frozen=True)
class PatternAssignment(Expression):
    pattern: Pattern
    expression: Expression


# Collections


@dataclass(frozen=True)
class Collection(Expression):
    """A list, set or map literal with control flow.

    Its elements are statements: `if`, `if-case`, `for` and `for-in` around `Element`s and `Spread`s.
    """

    type: InterfaceType
    elements: tuple[Statement, ...]


@dataclass(frozen=True)
class Element(Statement):
    """`key` is for a map."""

    value: Expression
    key: Expression | None = None


@dataclass(frozen=True)
class NullAwareElement(Statement):
    """`?e`, `?k: v`, `k: ?v` or `?k: ?v`."""

    value: Expression
    key: Expression | None = None
    checks_value: bool = True
    checks_key: bool = False


@dataclass(frozen=True)
class Spread(Statement):
    expression: Expression
    is_null_aware: bool = False


# Shorthands


@dataclass(frozen=True)
class IfNull(Expression):
    left: Expression
    right: Expression
    static_type: DartType


@dataclass(frozen=True)
class NullAwareAccess(Expression):
    """`e?.a.b`: `variable` holds `e`, and is the innermost receiver of `access`."""

    variable: VariableDeclaration
    access: Expression


@dataclass(frozen=True)
class Cascade(Expression):
    """`e..a..b`: `variable` holds `e`, and is the innermost receiver of each section."""

    variable: VariableDeclaration
    sections: tuple[Expression, ...]
    is_null_aware: bool = False


@dataclass(frozen=True)
class CompoundAssignment(Expression):
    """`target` reads a variable, a static field, a property or an index, also of `super` or of an
    extension. `operator` may be `??`."""

    target: Expression
    operator: str
    value: Expression


@dataclass(frozen=True)
class Increment(Expression):
    target: Expression
    operator: Literal["+", "-"]
    is_postfix: bool = False


@dataclass(frozen=True)
class ImplicitCast(Expression):
    """`operand` as `dynamic`, where the context asks for `type`: as an argument or an initializer."""

    operand: Expression
    type: DartType


# Extensions


@dataclass(frozen=True)
class ExtensionInvocation(Expression):
    """Without arguments it calls a getter, and `x=` names a setter. An explicit one names the extension in the source.

    `type_arguments` are the extension's own.
    """

    extension: str
    receiver: Expression
    name: str
    arguments: Arguments | None = None
    is_explicit: bool = False
    type_arguments: tuple[DartType, ...] = ()


@dataclass(frozen=True)
class ExtensionTearOff(Expression):
    extension: str
    receiver: Expression
    name: str
    is_explicit: bool = False
    type_arguments: tuple[DartType, ...] = ()


@dataclass(frozen=True)
class ExtensionTypeCreation(Expression):
    type: ExtensionType
    operand: Expression


REPRESENTATION = "it"

# What source can put `const` before.
CONST_FORMS = (
    n.ListLiteral,
    n.SetLiteral,
    n.MapLiteral,
    n.RecordLiteral,
    n.ConstructorInvocation,
    Collection,
)

# Ways to look at the front end and the optimiser


@dataclass(frozen=True)
class InferredType(Expression):
    """The static type of `operand` where `assumptions` hold and after `steps`, as a `Type`. Nothing is evaluated.

    The parts use only the two variables, within the small grammar of `inference.py`.
    """

    first: VariableDeclaration
    second: VariableDeclaration
    assumptions: tuple[Expression, ...]
    operand: Expression
    steps: tuple[Statement, ...] = ()


@dataclass(frozen=True)
class RepeatStatement(Statement):
    """A counted loop to make code hot. The machine replays the output of turns that must be alike."""

    count: int
    body: Statement
