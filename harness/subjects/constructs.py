"""The constructs that a reduced program needs, which is a hint at its bug."""

from collections.abc import Container, Iterable, Iterator

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import OPERATORS
from machine.kernel.syntax.walk import descendants

# Nearly every program needs these to show anything at all.
_IGNORED = (
    n.Program, n.Procedure, n.FunctionNode, n.Block, n.ExpressionStatement, n.Arguments, n.VariableDeclaration, n.VariableGet,
    n.IntLiteral, n.BoolLiteral, n.StringLiteral, n.NullLiteral, n.StaticInvocation, n.ReturnStatement, n.InstanceGet,
    n.InstanceInvocation, n.Constructor, n.Catch, n.SwitchCase, n.MapLiteralEntry, s.PatternGuard, s.WildcardPattern,
    s.SwitchExpressionCase, s.PatternSwitchCase, s.NamedPattern, t.InterfaceType, t.VoidType, t.DynamicType, t.NamedType,
    t.TypeParameter, s.RepeatStatement,
)  # fmt: skip
# These are often only the way in which a value is made or shown.
COMMON = frozenset(
    """ListLiteral MapLiteral SetLiteral RecordLiteral RecordType DoubleLiteral StringConcatenation AsExpression NullableType
    IfStatement VariableSet Class Field FieldInitializer ConstructorInvocation ThisExpression TypeParameterType Throw
    TryCatch ForInStatement FunctionInvocation NamedExpression matching VariablePattern""".split()  # noqa: SIM905
)
# Constructs that can stand in for one another.
_FAMILIES = {
    **dict.fromkeys(
        ["SwitchExpression", "PatternSwitchStatement", "IfCaseStatement", "PatternVariableDeclaration"],
        "matching",
    ),
    **dict.fromkeys(["WhileStatement", "ForStatement"], "loop"),
    **dict.fromkeys(["FunctionExpression", "FunctionDeclaration"], "closure"),
}
_SHARED_WEIGHT = 0.5


def own_members(program: n.Program) -> set[str]:
    members = (node for node in descendants(program) if isinstance(node, n.Procedure | n.Field))
    return {member.name for member in members} - OPERATORS.keys()


def traits_at(node: t.Node, own: Container[str]) -> Iterator[str]:
    """Its kind, the member of the library that it uses, and its modifiers. `own` are the program's own members."""
    if not isinstance(node, _IGNORED):
        yield _FAMILIES.get(type(node).__name__, type(node).__name__)
    match node:
        case n.InstanceGet(_, name) | n.InstanceInvocation(_, name) if name not in own and name[0] != "$":
            yield f".{name}"
        case s.CompoundAssignment(_, operator):
            yield f".{operator}"
        case n.StaticInvocation(target) if target.startswith("core::") and target != "core::print":
            yield target
        case n.FunctionNode(async_marker=marker) if marker != "sync":
            yield marker
        case n.VariableDeclaration(is_late=True) | n.Field(is_late=True):
            yield "late"
        case n.Class(kind=kind) if kind != "class":
            yield kind


def traits_of(program: n.Program) -> frozenset[str]:
    own = own_members(program)
    return frozenset(trait for node in descendants(program) for trait in traits_at(node, own))


def _weight(traits: Iterable[str]) -> int:
    return sum(1 if trait in COMMON else 4 for trait in traits)


def are_alike(one: frozenset[str], other: frozenset[str]) -> bool:
    smaller = min(_weight(one), _weight(other))
    if one - COMMON and other - COMMON and not (one & other) - COMMON:
        return False
    return _weight(one & other) >= _SHARED_WEIGHT * smaller if smaller else not (one | other) - COMMON
