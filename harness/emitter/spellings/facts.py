"""What Dart's front end is sure to know of a program, as far as the spellings rely on it."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from harness.emitter.code import is_private_read
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import is_core
from machine.kernel.syntax.walk import children, names_in, unshared
from machine.kernel.verifier import checked_scope

_ALWAYS_EXACT = (
    n.IntLiteral, n.DoubleLiteral, n.BoolLiteral, n.StringLiteral, n.SymbolLiteral, n.TypeLiteral, n.ListLiteral,
    n.SetLiteral, n.MapLiteral, s.Collection, n.ConstructorInvocation, n.StaticInvocation, n.StaticGet, n.StaticTearOff,
    n.AsExpression, n.IsExpression, n.Not, n.LogicalExpression, n.EqualsCall, n.EqualsNull, n.StringConcatenation,
    n.ThisExpression, s.ExtensionInvocation, s.ExtensionTypeCreation,
)  # fmt: skip
# A variable that stands directly in one of these may be promoted by it.
_PROMOTING = (
    n.IsExpression, n.AsExpression, n.NullCheck, n.EqualsNull, n.EqualsCall, s.IfNull, s.CompoundAssignment, s.Spread,
    n.SwitchStatement, s.SwitchExpression, s.PatternSwitchStatement, s.IfCaseStatement, s.PatternVariableDeclaration,
    s.PatternAssignment,
)  # fmt: skip
_HOLDING = (n.Let, s.NullAwareAccess, s.Cascade)
# Dart infers `dynamic` for these, or they say nothing.
UNINFERABLE = (t.NULL, t.NEVER, t.DYNAMIC, t.VOID)


def connected(ties: Iterable[set[str]]) -> list[frozenset[str]]:
    """The groups of names that the ties hold together."""
    groups: list[frozenset[str]] = []
    for tie in ties:
        joined = frozenset(tie).union(*(group for group in groups if group & tie))
        groups = [*(group for group in groups if not group & tie), joined]
    return groups


def hierarchies(program: n.Program) -> list[frozenset[str]]:
    """The groups of the program's classes that inheritance connects."""
    return connected(
        {c.name, *(supertype.name for supertype in c.supertypes if not is_core(supertype.name))}
        for c in program.classes
    )


def promotion_subjects(node: t.Node) -> list[n.VariableGet]:
    operands = (
        [node.variable.initializer]
        if isinstance(node, _HOLDING)
        else children(node)
        if isinstance(node, _PROMOTING)
        else []
    )
    return [operand for operand in operands if isinstance(operand, n.VariableGet)]


def assigned_in(nodes: list[t.Node]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, n.VariableSet | s.AssignedVariablePattern):
            yield node.name
        elif isinstance(node, s.CompoundAssignment | s.Increment) and isinstance(node.target, n.VariableGet):
            yield node.target.name


class Facts:
    """Nodes are told by identity, so `program` is one in which none stands twice."""

    def __init__(self, program: n.Program) -> None:
        self.program = unshared(program)
        self.scope = checked_scope(self.program)
        self._exact: dict[int, bool] = {}

    def type_of(self, expression: n.Expression) -> t.DartType:
        return self.scope.static_types[id(expression)]

    def expected_of(self, node: t.Node) -> t.DartType | None:
        return self.scope.expected_types.get(id(node))

    @cached_property
    def nodes(self) -> list[t.Node]:
        """Without the types, and without the probes of inference, whose meaning is their very form."""
        found: list[t.Node] = []
        pending: list[t.Node] = [self.program]
        while pending:
            found.append(node := pending.pop())
            pending += [
                child
                for child in reversed(children(node))
                if not isinstance(child, t.DartType | s.InferredType)
            ]
        return found

    @cached_property
    def names(self) -> set[str]:
        return names_in(self.program)

    @cached_property
    def assigned(self) -> set[str]:
        return set(assigned_in(self.nodes))

    @cached_property
    def tested(self) -> set[str]:
        return {subject.name for node in self.nodes for subject in promotion_subjects(node)}

    def is_never_promoted(self, name: str, type_: t.DartType) -> bool:
        """Assigning to a nullable variable promotes it too."""
        return name not in self.tested and not isinstance(type_, t.NullableType)

    def has_exactly(self, expression: n.Expression, type_: t.DartType) -> bool:
        """Whether Dart, without a context, infers just this type from the expression."""
        return type_ not in UNINFERABLE and self.is_exact(expression) and self.type_of(expression) == type_

    def is_exact(self, e: n.Expression) -> bool:
        """The verifier's type may be wider than Dart's, since it neither promotes nor takes upper bounds."""
        if id(e) not in self._exact:
            self._exact[id(e)] = isinstance(e, _ALWAYS_EXACT) or self._has_exact_parts(e)
        return self._exact[id(e)]

    def _has_exact_parts(self, e: n.Expression) -> bool:
        match e:
            case n.VariableGet(name):
                return self.is_never_promoted(name, self.type_of(e))
            case n.InstanceGet() if is_private_read(e):
                return False
            case (
                n.InstanceGet(part)
                | n.FunctionInvocation(part)
                | n.ConstantExpression(part)
                | n.AwaitExpression(part)
            ):
                return self.is_exact(part)
            case n.InstanceInvocation(receiver, _, arguments):
                is_arithmetic = self.type_of(e) in (t.NUM, t.INT, t.DOUBLE)
                return all(map(self.is_exact, [receiver, *(arguments.expressions if is_arithmetic else ())]))
            case n.RecordLiteral(fields):
                return all(map(self.is_exact, fields.expressions))
            case n.NullCheck(operand):
                return self.is_exact(operand) and isinstance(self.type_of(e), t.InterfaceType)
            case n.ConditionalExpression(_, then, otherwise, type_):
                return self.has_exactly(then, type_) and self.has_exactly(otherwise, type_)
            case s.Cascade(n.VariableDeclaration(initializer=n.Expression() as target)):
                return self.is_exact(target)
        return False
