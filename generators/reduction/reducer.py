"""Runs the passes to a fixpoint. Candidates are judged in batches, because Dart is started once for each batch."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, islice

from generators.reduction import generics, isolation, plainness, removal, simplification, strings
from generators.reduction.budget import Budget
from generators.reduction.editing import apply, renumbered, without_unused
from generators.reduction.subject import Edit, Subject
from machine.errors import InvalidProgram
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.language import in_older_languages
from machine.kernel.syntax.walk import copy_of, descendants
from machine.kernel.verifier import checked_scope, verify

Judge = Callable[[Sequence[n.Program]], Sequence[bool]]
Pass = Callable[[Subject], Iterator[Edit]]
Size = tuple[int, int]

# The ones that remove most come first. The edits of an isolating pass exclude one another.
ISOLATING: tuple[Pass, ...] = (
    isolation.keep_one_call,
    isolation.isolate_statement,
    isolation.function_as_main,
    isolation.isolate_expression,
)
PASSES: tuple[Pass, ...] = (
    *ISOLATING,
    removal.remove_unexecuted,
    removal.remove_statements,
    simplification.unwrap_statements,
    simplification.fold_expressions,
    removal.remove_members,
    removal.remove_items,
    simplification.hoist_expressions,
    removal.remove_parameters,
    generics.remove_type_parameters,
    simplification.inline,
    simplification.simplify_types,
    plainness.throw_plainly,
    plainness.throw_in_place_of_effects,
    plainness.call_statically,
    removal.reset_options,
    strings.shorten_strings,
)

# About as many nodes as Dart compiles in the time that it takes to start.
_BATCH_NODES = 12_000
_LINE_NODES = (n.Statement, n.Procedure, n.Constructor, n.Field, n.Class, n.Catch, n.SwitchCase)
# These bring a declaration or a cast with them.
_WORDY_NODES = (n.VariableGet, n.DynamicGet, n.DynamicSet, n.DynamicInvocation)


def size_of(program: n.Program) -> Size:
    """Nodes, where those that take a line count more; then how much its literals and options say."""
    nodes = detail = 0
    for node in descendants(program):
        nodes += 4 if isinstance(node, _LINE_NODES) else 2 if isinstance(node, _WORDY_NODES) else 1
        detail += sum(
            len(str(value)) + (value not in (0, ""))
            for value in vars(node).values()
            if isinstance(value, int | float | str) and value is not False
        )
    return nodes, detail


class _Reduction:
    def __init__(
        self, program: n.Program, judge: Budget[n.Program], progress: Callable[[n.Program], None]
    ) -> None:
        self.subject, self.size = Subject(copy_of(program)), size_of(program)
        self.judge, self.progress = judge, progress
        self.tried: set[int] = set()
        # With one more, the machine and Dart could differ for that reason alone.
        self.uncast_tear_offs = len(checked_scope(self.subject.program).uncast_tear_offs)
        # Even a member that is never called can matter, to an optimiser that looks at the class hierarchy.
        self.keeps_members = False
        if tidied := self.candidate({}):
            self.keeps_members = not judge([tidied[0]])[0]
            self.tried.clear()

    def candidate(self, edit: Edit) -> tuple[n.Program, Size] | None:
        """The edited program, if it is new, smaller and well formed."""
        try:
            program = without_unused(apply(self.subject.program, edit), self.keeps_members)
            if (size := size_of(program)) >= self.size or (key := hash(program)) in self.tried:
                return None
            self.tried.add(key)
            if len(checked_scope(program).uncast_tear_offs) > self.uncast_tear_offs:
                return None
        # An edit may put a node where its kind cannot stand, or within itself.
        except (
            InvalidProgram,
            AttributeError,
            AssertionError,
            LookupError,
            TypeError,
            ValueError,
            RecursionError,
        ):
            return None
        return program, size

    def candidates(self, edits: Iterator[Edit]) -> Iterator[tuple[Edit, n.Program, Size]]:
        for edit in edits:
            if self.judge.is_spent:
                return
            if made := self.candidate(edit):
                yield edit, *made

    def next_batch(
        self, candidates: Iterator[tuple[Edit, n.Program, Size]]
    ) -> list[tuple[Edit, n.Program, Size]]:
        batch, nodes = [], 0
        for candidate in islice(candidates, min(120, self.judge.batch_size)):
            batch.append(candidate)
            if (nodes := nodes + candidate[2][0]) > _BATCH_NODES:
                break
        return batch

    def merged(self, edits: list[Edit]) -> list[tuple[n.Program, Size]]:
        """Edits that each work alone often work together: the first two, the first four, and so on."""
        union: dict[int, object] = dict(edits[0])
        merges = []
        for edit in edits[1:]:
            combined = {**edit, **union}
            if len(combined) > len(union) and (made := self.candidate(combined)):  # type: ignore[arg-type]
                union = combined
                merges.append(made)
        return [
            made for index, made in enumerate(merges, 1) if index == len(merges) or index & (index - 1) == 0
        ]

    def improve(self, passes: Sequence[Pass]) -> bool:
        """Takes the best of the first batch that has an interesting program."""
        candidates = self.candidates(
            edit for reduction_pass in passes for edit in reduction_pass(self.subject)
        )
        while batch := self.next_batch(candidates):
            verdicts = self.judge([program for _, program, _ in batch])
            if good := sorted(
                (c for c, is_good in zip(batch, verdicts, strict=True) if is_good), key=lambda c: c[2]
            ):
                best = [(good[0][1], good[0][2])]
                if merges := self.merged([edit for edit, _, _ in good]):
                    best += [
                        m
                        for m, is_good in zip(merges, self.judge([p for p, _ in merges]), strict=True)
                        if is_good
                    ]
                program, self.size = min(best, key=lambda made: made[1])
                self.subject = Subject(copy_of(program))
                self.progress(program)
                return True
        return False


def reduce(
    program: n.Program,
    judge: Judge,
    seconds: float = 120,
    progress: Callable[[n.Program], None] = lambda _: None,
) -> n.Program:
    """A smaller program that `judge` still finds interesting. Every program that it sees is well formed."""
    budget = Budget(judge, seconds)
    reduction = _Reduction(_plainer(program, budget), budget, progress)
    others = [reduction_pass for reduction_pass in PASSES if reduction_pass not in ISOLATING]
    progressed = True
    while progressed:
        progressed = reduction.improve(ISOLATING[:1])
        while reduction.improve(ISOLATING[1:]):
            progressed = True
        # Each round starts one pass further on, so that no pass waits for the others to run dry.
        for first in range(len(others)):
            progressed |= (improved := reduction.improve(others[first:] + others[:first]))
            if not improved:
                break
    plain = _without_options(_plainer(reduction.subject.program, judge), judge)
    return _in_oldest_language(_if_as_good(renumbered(plain), plain, judge), judge)


def _plainer(program: n.Program, judge: Judge) -> n.Program:
    """Without the spellings that it does not need. Mostly it needs none, or one."""

    def spelled(*names: str) -> n.Program:
        return replace(program, spellings=names)

    if not program.spellings:
        return program
    fewest = [spelled(), *map(spelled, program.spellings)]
    if plain := next(compress(fewest[:1], judge(fewest[:1])), None) or next(
        compress(fewest[1:], judge(fewest[1:])), None
    ):
        return plain
    for name in program.spellings:
        fewer = spelled(*(other for other in program.spellings if other != name))
        program = fewer if judge([fewer])[0] else program
    return program


def _without_options(program: n.Program, judge: Judge) -> n.Program:
    for name in program.options:
        fewer = replace(program, options=tuple(other for other in program.options if other != name))
        program = _if_as_good(fewer, program, judge)
    return program


def _if_as_good(candidate: n.Program, program: n.Program, judge: Judge) -> n.Program:
    try:
        verify(candidate)
    except InvalidProgram:
        return program
    return candidate if judge([candidate])[0] else program


def _in_oldest_language(program: n.Program, judge: Judge) -> n.Program:
    """So that as many versions of Dart as possible can be tried on it."""
    older = in_older_languages(program)
    return next(compress(older, judge(older)), program) if older else program
