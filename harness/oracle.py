"""The machine as the judge of what a program should print."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from harness.backends import Backend, Row, Runner
from harness.backends.kernel import lowered_with
from harness.compare import COMPLAINTS, first_difference, kind_of_difference
from harness.deadline import seconds_left
from harness.emitter.flags import ENABLE_ASSERTS
from machine.engine import DEFAULT_MAX_STEPS, Run, run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Ending, Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants import open_questions as questions

_OVERFLOWS = (Ending("error", "StackOverflowError"), Ending("uncaught", "Stack Overflow"))


def has_overflowed(outcome: Outcome) -> bool:
    return outcome.ending in _OVERFLOWS


def _looks_like_an_overflow(expected: Outcome, actual: Outcome, shallow: Outcome) -> bool:
    """A program that catches one says what it says on a shallow stack, but for the depth that it has counted."""
    without_numbers = partial(re.sub, r"\d+", "")
    line = without_numbers(first_difference(expected, actual).actual)
    after_overflow = shallow.lines[first_difference(expected, shallow).line - 1 :]
    return has_overflowed(actual) or line in map(without_numbers, after_overflow)


@dataclass(frozen=True)
class Machine:
    """One program, ready to run. `is_lowered` says that it was read from Kernel.

    With a `doubt`, that Kernel may mean something else than the source does on the back end, so nothing is settled.
    """

    program: Program
    semantics: Semantics
    max_steps: int
    enable_asserts: bool
    is_lowered: bool
    doubt: str = ""

    def run(self, semantics: Semantics | None = None) -> Run:
        seconds_left()
        semantics = semantics or self.semantics
        result = run(self.program, semantics, max_steps=self.max_steps, enable_asserts=self.enable_asserts)
        return (
            replace(result, unspecified=result.unspecified | {self.doubt}, settled_lines=0)
            if self.doubt
            else result
        )

    def bounded_by(self, result: Run) -> "Machine":
        """With steps enough for a variant to run the program again, and too few for one that never ends."""
        return replace(self, max_steps=100_000 + 4 * result.steps)

    def with_open_questions(self, result: Run, outcomes: Iterable[Outcome], seconds: float) -> Run:
        """Its run, with each question noted that could account for one of Dart's `outcomes`.

        Each question takes another run, so they are asked only if Dart differs. `seconds` is Dart's time limit.
        """
        ran = (outcome for outcome in outcomes if outcome.ending.kind not in COMPLAINTS)
        if not (differing := [outcome for outcome in ran if kind_of_difference(result.settled, outcome)]):
            return result
        result = questions.with_questions_noted(result, self.semantics, self.run, self.is_lowered)
        shallow = self.run(questions.with_shallow_stack(self.semantics))
        is_deep = questions.STACK_DEPTH in shallow.unspecified
        if is_deep and any(
            _looks_like_an_overflow(result.outcome, each, shallow.outcome) for each in differing
        ):
            result = questions.with_question_noted(result, questions.STACK_DEPTH, shallow)
        if result.seconds_waited >= seconds and any(outcome.ending.kind == "hang" for outcome in differing):
            # Timers are late in real time, so only what is due well within the limit must have been printed.
            cut = self.run(questions.with_time_limit(self.semantics, seconds / 2))
            wait = f"waiting {result.seconds_waited:g} s, which is longer than --timeout"
            result = questions.with_question_noted(result, wait, cut)
        return result


def _kernel_needs(backend: Backend, lowered: Path | None) -> tuple[str, tuple[str, ...]]:
    """The doubt about the VM's Kernel for that source, and the defines with which to make it anew."""
    return (backend.doubt_about_kernel(lowered), backend.defines_for(lowered)) if lowered else ("", ())


@dataclass(frozen=True)
class Oracle:
    """A `variant`, which is what `--semantics` chooses, takes the place of every back end's own semantics."""

    runner: Runner
    variant: Semantics = SPECIFICATION

    def semantics_for(self, backend: Backend) -> Semantics:
        return (backend.semantics or SPECIFICATION) if self.variant is SPECIFICATION else self.variant

    def by_semantics(self, row: Row, lowered: Path | None = None) -> list[Row]:
        """In parts, each of which is held to one run of the machine. `lowered` is the source, if it runs Kernel."""
        parts: dict[object, Row] = {}
        # One without output can go with any.
        for backend in sorted(row, key=lambda backend: backend.semantics is None):
            key = id(self.semantics_for(backend)), _kernel_needs(backend, lowered)
            parts.setdefault(key if backend.semantics else next(iter(parts), key), {})[backend] = row[backend]
        return list(parts.values())

    def machine(
        self,
        program: Program,
        backend: Backend,
        source: Path | None = None,
        is_lowered: bool = False,
        max_steps: int = DEFAULT_MAX_STEPS,
    ) -> Machine:
        """`source` may switch assertions on. A tree has its own option for that."""
        flags = self.runner.flags_for(source) if source else self.runner.flags
        doubt, defines = _kernel_needs(backend, source if is_lowered else None)
        if source and defines:
            own = lowered_with(defines, source, self.runner)
            program, doubt = own or program, doubt if own else "which compiler it is built with"
        return Machine(
            program, self.semantics_for(backend), max_steps, ENABLE_ASSERTS in flags, is_lowered, doubt
        )

    def moved(self, machine: Machine, backend: Backend) -> Machine:
        """For the same program on a back end that may have other numbers."""
        semantics = self.semantics_for(backend)
        return machine if semantics is machine.semantics else replace(machine, semantics=semantics, doubt="")
