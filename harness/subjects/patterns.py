"""A reduced program as the pattern of its bug: what it has, where that recurs, and a program without it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from generators.coverage import Recorder
from generators.reduction.inspection import Inspected, code_nodes
from generators.reduction.taking_out import Remover
from harness.subjects.constructs import COMMON, own_members, traits_at
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, copy_of, descendants
from machine.semantics import SPECIFICATION

_CONTAINERS: dict[type, str] = {
    **dict.fromkeys((n.TryCatch, n.TryFinally), "try"),
    **dict.fromkeys((*n.LOOPS, n.ForInStatement), "loop"),
    n.Catch: "catch",
    s.Collection: "collection",
}
_STRING_PARTS = re.compile(r"\\.|\(\?<?[=!:]|[|^$*+?{\[]")
# Any loop or handler brings these with it.
_PLAIN = frozenset(["assignment", "try", "assignment in loop", ".+", ".<", ".<="])
_LEAST_OF_THE_CASE = 0.25
_CASES_TO_GENERALISE = 3
_MOST_ANCHORS = 3
_MOST_SITES = 16
_MOST_SINGLE_SITES = 6


def _details_at(node: t.Node, parent: t.Node) -> Iterator[str]:
    """What tells bugs apart within one construct."""
    if type(node) in _CONTAINERS and not isinstance(node, n.Catch):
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
        case n.Procedure(name) if name in ("call", "noSuchMethod", "=="):
            yield f"own {name}"
        case t.TypeParameter(is_f_bounded=True):
            yield "F-bound"
        case t.NullableType(t.FutureOrType()):
            yield "nullable FutureOr"
        case n.FunctionNode(type_parameters=(_, *_)):
            yield "generic function"


def weight_of(labels: Iterable[str]) -> int:
    return sum(1 if label in COMMON or label in _PLAIN else 4 for label in labels)


def share_of(wanted: frozenset[str], present: frozenset[str]) -> float:
    return weight_of(wanted & present) / weight_of(wanted) if wanted else 1


class Labelled:
    """A tree in which each node has labels: its constructs, and for some of them `A in B` and `A in B in C`."""

    def __init__(self, program: n.Program) -> None:
        self.program = copy_of(program)
        self._own = own_members(program)
        self._labels: dict[int, frozenset[str]] = {}
        self._above: dict[int, frozenset[str]] = {}
        self._around: dict[int, frozenset[str]] = {}
        self.sites: dict[str, list[t.Node]] = {}
        pending: list[tuple[t.Node, t.Node, tuple[str, ...], frozenset[str]]] = [
            (self.program, self.program, (), frozenset())
        ]
        while pending:
            node, parent, containers, above = pending.pop()
            own = self.constructs_at(node, parent)
            places = [" in ".join(containers[:depth]) for depth in (1, 2) if len(containers) >= depth]
            own |= {
                f"{label} in {place}" for label in own & {"assignment", "try", "loop"} for place in places
            }
            self._labels[id(node)], self._above[id(node)] = own, above
            for label in own:
                self.sites.setdefault(label, []).append(node)
            if type(node) in _CONTAINERS:
                # A handler is not within its own `try`.
                containers = (_CONTAINERS[type(node)], *containers[isinstance(node, n.Catch) :])
            inner = () if isinstance(node, n.FunctionNode) else containers
            code = (child for child in children(node) if not isinstance(child, t.DartType))
            pending += [(child, node, inner, above | own) for child in code]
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
        if id(site) not in self._around:
            self._around[id(site)] = self._above[id(site)].union(
                *(self._labels[id(node)] for node in code_nodes(site))
            )
        return self._around[id(site)]


class Pattern(Labelled):
    def similarity(self, other: Labelled) -> tuple[float, float]:
        """How much of this the other has, and how much of the other this has."""
        if not set(self.program.spellings) <= set(other.program.spellings):
            return 0, 0
        return share_of(self.labels, other.labels), share_of(other.labels, self.labels)

    def matches(self, other: Labelled, least: float) -> list["Match"]:
        """For its most telling constructs, the other's sites that have at least that share of what surrounds its own."""
        if self.similarity(other)[0] < least:
            return []
        # Where the case has `A in B`, to take out every `A` would cure too much.
        anchors = (self.labels & other.labels) - {label.rpartition(" in ")[0] for label in self.labels}
        heaviest, found = max((weight_of([label]) for label in self.labels), default=0), []
        for label in (label for label in anchors if weight_of([label]) == heaviest):
            wanted = [self.around(site) for site in self.sites[label]]
            sites = [
                s
                for s in other.sites[label]
                if any(share_of(own, other.around(s)) >= least for own in wanted)
            ]
            sites.sort(key=lambda site: -share_of(self.labels, other.around(site)))
            if sites and (share := share_of(self.labels, other.around(sites[0]))) >= _LEAST_OF_THE_CASE:
                found.append(Match(label, sites[:_MOST_SITES], share))
        found.sort(
            key=lambda match: (
                -round(match.share, 1),
                -match.label.count(" in "),
                len(match.sites),
                match.label,
            )
        )
        return found[:_MOST_ANCHORS]


@dataclass(frozen=True)
class Match:
    """The best of its `sites` has that `share` of the whole case around it."""

    label: str
    sites: Sequence[t.Node]
    share: float


def matches_of_all(patterns: Sequence[Pattern], other: Labelled) -> list[Match]:
    """What each of several cases of a bug has is the bug's own, whatever surrounds it."""
    if len(patterns) < _CASES_TO_GENERALISE:
        return []
    shared = other.labels.intersection(*(pattern.labels for pattern in patterns))
    labels = sorted(
        (label for label in shared if weight_of([label]) > 1),
        key=lambda label: (len(other.sites[label]), label),
    )
    whole = [Match(label, other.sites[label], 0) for label in labels[:_MOST_ANCHORS]]
    # Where all of them together take too much with them, the one at fault may not.
    singly = [
        Match(match.label, [site], 0) for match in whole[:1] for site in match.sites[:_MOST_SINGLE_SITES]
    ]
    return [*whole, *singly]


class Suspect(Labelled):
    """A program that may have a known bug."""

    def __init__(self, program: n.Program, max_steps: int) -> None:
        super().__init__(program)
        self._max_steps, self._recorder = max_steps, Recorder(SPECIFICATION)
        self._remover = Remover(Inspected(self.program))

    def without(self, match: Match) -> n.Program | None:
        construct = match.label.partition(" in ")[0]

        def has_it(node: t.Node) -> bool:
            labels = self._labels.get(id(node))
            return construct in (self.constructs_at(node, n.Arguments()) if labels is None else labels)

        return self._remover.without(match.sites, has_it)

    def without_spelling(self, name: str) -> n.Program:
        return replace(
            self.program, spellings=tuple(other for other in self.program.spellings if other != name)
        )

    def _leaves_run(self, program: n.Program) -> set[int]:
        """An edit copies the nodes above it, so only leaves can be told by identity."""
        self._recorder.run(program, self._max_steps)
        return {id(node) for node in code_nodes(program) if not children(node)} & self._recorder.reached

    @cached_property
    def _own_leaves_run(self) -> set[int]:
        return self._leaves_run(self.program)

    def share_still_run(self, edited: n.Program) -> float:
        """Of the code that ran before the edit. Code that is still there but is now skipped counts double."""
        lost = self._own_leaves_run - self._leaves_run(edited)
        skipped = lost.intersection(map(id, code_nodes(edited)))
        return 1 - (len(lost) + len(skipped)) / max(1, len(self._own_leaves_run))
