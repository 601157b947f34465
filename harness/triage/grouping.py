"""Telling whether two reduced programs show the same bug.

What is left of a program after reduction is what the bug needs, so two with one cause share their
rarer constructs. This is a heuristic: it may split one bug, or join two that need the same things.
"""

from collections.abc import Iterable
from pathlib import Path

from harness.corpus import Failure, case_files, read_case
from harness.triage.finding import Finding
from harness.triage.workarounds import WORKAROUNDS
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.names import OPERATORS
from machine.kernel.walk import descendants
from machine.variants.deviations import DEVIATIONS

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


def _are_alike(one: frozenset[str], other: frozenset[str]) -> bool:
    smaller = min(_weight(one), _weight(other))
    if one - _COMMON and other - _COMMON and not (one & other) - _COMMON:
        return False
    return _weight(one & other) >= _SHARED_WEIGHT * smaller if smaller else not (one | other) - _COMMON


def _fail_alike(one: Failure, other: Failure) -> bool:
    wrong_results = ("wrong-output", "wrong-exception")
    is_same_kind = one.kind == other.kind or (one.kind in wrong_results and other.kind in wrong_results)
    is_same_blame = one.blame == other.blame or {one.blame, other.blame} in (
        {"unknown", "runtime"},
        {"unknown", "front-end"},
    )
    return is_same_kind and is_same_blame and one.headline == other.headline


def _names_its_cause(failure: Failure) -> bool:
    """An assertion or a diagnostic does; a bare signal does not."""
    return bool(failure.headline) and not failure.headline.startswith(("si_signo", "signal", "exit status"))


def is_failed_assertion(failure: Failure) -> bool:
    """That has one cause, whereas one diagnostic can have many."""
    return failure.kind == "crash" and _names_its_cause(failure)


def are_duplicates(one: Finding, other: Finding) -> bool:
    if one.known_as or other.known_as:
        return one.known_as == other.known_as
    if not _fail_alike(one.failure, other.failure) or (one.confirmed == "alone") != (
        other.confirmed == "alone"
    ):
        return False
    if _names_its_cause(one.failure):
        return True
    return (
        one.text == other.text
        if one.program is None or other.program is None
        else _are_alike(one.traits, other.traits)
    )


def _has_traits_of(finding: Finding, failure: Failure, traits: frozenset[str]) -> bool:
    is_alike = finding.program is not None and _are_alike(traits, finding.traits)
    if _names_its_cause(failure):
        return is_alike or is_failed_assertion(failure)
    return is_alike and (traits - _COMMON or traits) <= finding.traits


class KnownBugs:
    """The corpus cases that Dart is expected to fail. Taking a new bug for one would hide it, so the test is strict."""

    def __init__(self, folders: Iterable[Path]) -> None:
        cases = {
            path.stem: read_case(path, checked=False) for folder in folders for path in case_files(folder)
        }
        self._bugs = {
            name: (case.failure, traits_of(case.program))
            for name, case in cases.items()
            # These are recognised by running them, not by their constructs.
            if case.failure and name not in DEVIATIONS and not any(name in w.cases for w in WORKAROUNDS)
        }

    def name_of(self, finding: Finding) -> str | None:
        for name, (failure, traits) in self._bugs.items():
            if (
                _has_traits_of(finding, failure, traits)
                and _fail_alike(failure, finding.failure)
                and failure.is_expected_on(finding.target.version)
            ):
                return name
        return None
