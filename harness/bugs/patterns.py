"""A reduced program as the pattern of its bug: what it has, where that recurs, and a program without it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from generators.coverage import Recorder
from generators.reduction.inspection import Inspected, code_nodes
from generators.reduction.taking_out import Remover
from harness.bugs.constructs import COMMON, own_members, traits_at
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, copy_of, descendants
from machine.semantics import SPECIFICATION

_CONTAINERS: dict[type, str] = {
    **dict.fromkeys((n.TryCatch, n.TryFinally), "try"),
    **dict.fromkeys((*n.LOOPS, n.ForInStatement), "loop"),
    s.Collection: "collection",
}
_STRING_PARTS = re.compile(r"\\.|\(\?<?[=!:]|[|^$*+?{\[]")
_MOST_ANCHORS = 3
_MOST_SITES = 16


def _details_at(node: t.Node, parent: t.Node) -> Iterator[str]:
    """What tells bugs apart within one construct."""
    if type(node) in _CONTAINERS:
        yield _CONTAINERS[type(node)]
    match node:
        case n.IntLiteral(value) if abs(value) >= 2**31:
            yield "large integer"
        case n.StringLiteral(text) if isinstance(parent, n.Arguments):
            yield from (f"string with {part}" for part in _STRING_PARTS.findall(text))
            yield from ["string beyond Latin-1"] * (max(text, default="") > "\xff")
        case n.NamedExpression(name) if len(name) > 3:
            yield f"argument {name}"
        case (
            n.VariableSet() | n.InstanceSet() | s.CompoundAssignment() | s.Increment() | s.PatternAssignment()
        ):
            yield "assignment"
        case n.DynamicGet() | n.DynamicSet() | n.DynamicInvocation():
            yield "dynamic access"
        case t.TypeParameter(is_f_bounded=True):
            yield "F-bound"
        case t.NullableType(t.FutureOrType()):
            yield "nullable FutureOr"
        case n.FunctionNode(type_parameters=(_, *_)):
            yield "generic function"


def weight_of(labels: Iterable[str]) -> int:
    return sum(1 if label in COMMON or label in ("assignment", "try") else 4 for label in labels)


def share_of(wanted: frozenset[str], present: frozenset[str]) -> float:
    return weight_of(wanted & present) / weight_of(wanted) if wanted else 1


class Labelled:
    """A tree in which each node has labels: its constructs, and `A in B` if such a construct lies within a container."""

    def __init__(self, program: n.Program) -> None:
        self.program = copy_of(program)
        self._own = own_members(program)
        self._labels: dict[int, frozenset[str]] = {}
        self._above: dict[int, frozenset[str]] = {}
        self.sites: dict[str, list[t.Node]] = {}
        pending: list[tuple[t.Node, t.Node, str, frozenset[str]]] = [
            (self.program, self.program, "", frozenset())
        ]
        while pending:
            node, parent, container, above = pending.pop()
            own = self.constructs_at(node, parent)
            nested = {f"{label} in {container}" for label in own & {"assignment", "try", "loop"} if container}
            self._labels[id(node)], self._above[id(node)] = own | nested, above
            for label in own | nested:
                self.sites.setdefault(label, []).append(node)
            inner = "" if isinstance(node, n.FunctionNode) else _CONTAINERS.get(type(node), container)
            code = (child for child in children(node) if not isinstance(child, t.DartType))
            pending += [(child, node, inner, above | own | nested) for child in code]
        self.labels = frozenset(self.sites)

    def constructs_at(self, node: t.Node, parent: t.Node) -> frozenset[str]:
        """A type counts as part of the node that has it."""
        types = (
            part for child in children(node) if isinstance(child, t.DartType) for part in descendants(child)
        )
        parts = (node, *types)
        return frozenset(
            label for part in parts for label in (*traits_at(part, self._own), *_details_at(part, parent))
        )

    def around(self, site: t.Node) -> frozenset[str]:
        """The labels at it, within it and above it."""
        return self._above[id(site)].union(*(self._labels[id(node)] for node in code_nodes(site)))


class Pattern(Labelled):
    def similarity(self, other: Labelled) -> tuple[float, float]:
        """How much of this the other has, and how much of the other this has."""
        if not set(self.program.spellings) <= set(other.program.spellings):
            return 0, 0
        return share_of(self.labels, other.labels), share_of(other.labels, self.labels)

    def matches(self, other: Labelled, least: float) -> list["Match"]:
        """For its rarest constructs in the other program, the sites that have at least that share of what surrounds its own."""
        if self.similarity(other)[0] < least:
            return []
        found = []
        for label in self.labels & other.labels:
            wanted = [self.around(site) for site in self.sites[label]]
            shares = [
                (max(share_of(own, other.around(site)) for own in wanted), site)
                for site in other.sites[label]
            ]
            if 0 < len(sites := [site for share, site in shares if share >= least]) <= _MOST_SITES:
                found.append(Match(label, sites, max(share for share, _ in shares)))
        found.sort(
            key=lambda match: (
                -weight_of([match.label]),
                -round(match.share, 1),
                len(match.sites),
                match.label,
            )
        )
        return found[:_MOST_ANCHORS]


@dataclass(frozen=True)
class Match:
    label: str
    sites: Sequence[t.Node]
    share: float


class Patient(Labelled):
    """A program that may have a known bug."""

    def __init__(self, program: n.Program, max_steps: int) -> None:
        super().__init__(program)
        self._max_steps, self._recorder = max_steps, Recorder(SPECIFICATION)
        self._remover = Remover(Inspected(self.program))

    def without(self, match: Match) -> n.Program | None:
        construct = match.label.partition(" in ")[0]
        return self._remover.without(
            match.sites, lambda node: construct in self.constructs_at(node, n.Arguments())
        )

    def without_spellings(self, pattern: Pattern) -> n.Program:
        kept = tuple(name for name in self.program.spellings if name not in pattern.program.spellings)
        return replace(self.program, spellings=kept)

    def _leaves_run(self, program: n.Program) -> set[int]:
        """An edit copies the nodes above it, so only leaves can be told by identity."""
        self._recorder.run(program, self._max_steps)
        return {id(node) for node in code_nodes(program) if not children(node)} & self._recorder.reached

    @cached_property
    def _own_leaves_run(self) -> set[int]:
        return self._leaves_run(self.program)

    def share_still_run(self, edited: n.Program) -> float:
        """Of the code that ran before the edit."""
        return len(self._own_leaves_run & self._leaves_run(edited)) / max(1, len(self._own_leaves_run))
