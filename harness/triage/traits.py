"""The constructs that a reduced program needs, which is a hint at its bug."""

from collections.abc import Iterable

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
_COMMON = frozenset(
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
_SPARE_TRAITS = 1


def traits_of(program: n.Program) -> frozenset[str]:
    nodes = list(descendants(program))
    own = {node.name for node in nodes if isinstance(node, n.Procedure | n.Field)} - OPERATORS.keys()
    traits = {
        _FAMILIES.get(type(node).__name__, type(node).__name__)
        for node in nodes
        if not isinstance(node, _IGNORED)
    }
    for node in nodes:
        if (
            isinstance(node, n.InstanceGet | n.InstanceInvocation)
            and node.name not in own
            and node.name[0] != "$"
        ):
            traits.add(f".{node.name}")
        elif isinstance(node, s.CompoundAssignment):
            traits.add(f".{node.operator}")
        elif (
            isinstance(node, n.StaticInvocation)
            and node.target.startswith("core::")
            and node.target != "core::print"
        ):
            traits.add(node.target)
        elif isinstance(node, n.FunctionNode) and node.async_marker != "sync":
            traits.add(node.async_marker)
        elif isinstance(node, n.VariableDeclaration | n.Field) and node.is_late:
            traits.add("late")
        elif isinstance(node, n.Class) and node.kind != "class":
            traits.add(node.kind)
    return frozenset(traits)


def _weight(traits: Iterable[str]) -> int:
    return sum(1 if trait in _COMMON else 4 for trait in traits)


def are_alike(one: frozenset[str], other: frozenset[str]) -> bool:
    smaller = min(_weight(one), _weight(other))
    if one - _COMMON and other - _COMMON and not (one & other) - _COMMON:
        return False
    return _weight(one & other) >= _SHARED_WEIGHT * smaller if smaller else not (one | other) - _COMMON


def are_just_those_of(traits: frozenset[str], case: frozenset[str]) -> bool:
    """All that the case needs, and next to nothing else. A program that is not reduced has too much to pass."""
    return (
        are_alike(traits, case)
        and (case - _COMMON or case) <= traits
        and len(traits - case - _COMMON) <= _SPARE_TRAITS
    )
