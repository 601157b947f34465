"""Which smaller programs still show a difference: those that fail in the same way, for no known reason unless it had one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, TypeVar

from generators.program import HOT_TURNS, MAX_STEPS
from generators.reduction import reduce, size_of
from generators.reduction.isolation import in_a_loop
from harness.compare import kind_of_difference
from harness.corpus.signature import family
from harness.deadline import cut_off_after, seconds_left
from harness.lab import Lab
from harness.triage.confirmation import goes_wrong_alike
from harness.triage.finding import Difference, headline
from harness.triage.known import KnownBugs
from harness.triage.workarounds import Workaround
from machine.engine import run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.deviations import deviating

T = TypeVar("T")


def _predicted(program: Program, semantics: Semantics, lab: Lab, max_steps: int) -> Outcome | None:
    seconds_left()
    result = run(program, semantics, max_steps=max_steps, enable_asserts=lab.enable_asserts)
    return result.outcome if result.is_prediction and not result.unspecified else None


def expected_of(
    program: Program, semantics: Semantics, lab: Lab, max_steps: int = MAX_STEPS
) -> Outcome | None:
    # What ends only by another semantics would keep Dart busy until its time limit.
    specified = _predicted(program, SPECIFICATION, lab, max_steps)
    if specified is None or semantics is SPECIFICATION:
        return specified
    result = run(program, semantics, max_steps=max_steps, enable_asserts=lab.enable_asserts)
    return result.outcome if result.is_prediction else None


def confirmed_alone(
    programs: Sequence[T],
    verdicts: list[bool],
    difference: Difference,
    size: Callable[[T], Any],
    fail: Callable[[Sequence[T]], list[bool]],
) -> list[bool]:
    """A batch shares the optimised core library, so one program may fail only thanks to those before it.

    A reducer goes on from the smallest, so that one has to fail in a process of its own too.
    """
    if len(programs) > 1 and difference.target.mode.flags and not difference.is_compile_failure:
        for index in sorted(compress(range(len(programs)), verdicts), key=lambda i: size(programs[i])):
            (verdicts[index],) = fail([programs[index]])
            if verdicts[index]:
                break
    return verdicts


@dataclass
class Shrinker:
    """It `avoids` the bugs of these workarounds, by keeping only programs that they do not cure."""

    known: KnownBugs
    difference: Difference
    avoids: Sequence[Workaround] = ()

    def __post_init__(self) -> None:
        self._lab, self._max_steps = self.known.lab, MAX_STEPS

    def reduced(self, program: Program, seconds: float, progress: Callable[[Program], None]) -> Program:
        self._max_steps = 20_000 + 3 * run(program, self.known.semantics).steps
        if self.difference.deviation:
            return reduce(program, cut_off_after(seconds, self._deviate), seconds, progress)
        if self.difference.kind != "hang":
            judge = cut_off_after(seconds, self.fail_on_their_own)
            return reduce(self._heated(program), judge, seconds, progress)
        with self.known.lab.impatient() as self._lab:
            return reduce(program, cut_off_after(seconds, self._fail_despite_workarounds), seconds, progress)

    def smallest_first(
        self, program: Program, seconds: float, progress: Callable[[Program], None]
    ) -> list[Program]:
        """The reduced program, and then those that were 1, 2, 4 and so on steps from the end."""
        steps: list[Program] = []

        def keep(step: Program) -> None:
            steps.append(step)
            progress(step)

        smallest = self.reduced(program, seconds, keep)
        return [smallest, *(steps[-(2**power)] for power in range(len(steps).bit_length()))]

    def _heated(self, program: Program) -> Program:
        """A function that is optimised only just in time needs each of its calls. In a loop it needs one."""
        difference = self.difference
        if not difference.target.mode.flags or difference.is_compile_failure:
            return program
        if (hot := in_a_loop(program, HOT_TURNS)) is None or (expected := self._expected(hot)) is None:
            return program
        (actual,) = self._lab.run_programs([hot], difference.target)
        if not goes_wrong_alike(expected, actual, difference.actual):
            return program
        return program if self.avoids and self._fail_despite_workarounds([hot]) != [True] else hot

    def _expected(self, program: Program) -> Outcome | None:
        return expected_of(program, self.known.semantics, self._lab, self._max_steps)

    def _deviate(self, programs: Sequence[Program]) -> list[bool]:
        """The machine stands in for Dart."""
        assert self.difference.deviation is not None
        variant = deviating([self.difference.deviation], self.known.semantics)
        return [
            (expected := self._expected(program)) is not None
            and _predicted(program, variant, self._lab, self._max_steps) not in (None, expected)
            for program in programs
        ]

    def _is_same(self, program: Program, expected: Outcome, actual: Outcome) -> bool:
        difference = self.difference
        return (
            (kind := kind_of_difference(expected, actual)) is not None
            and family(kind) == family(difference.kind)
            and headline(expected, actual) == headline(difference.expected, difference.actual)
            and not self.known.deviations_explaining(
                program, expected, actual, difference.target, self._max_steps
            )
        )

    def _fail(self, programs: Sequence[Program]) -> list[bool]:
        expected = {i: outcome for i, program in enumerate(programs) if (outcome := self._expected(program))}
        outcomes = self._lab.run_programs([programs[i] for i in expected], self.difference.target)
        actual = dict(zip(expected, outcomes, strict=True))
        return [
            i in expected and self._is_same(program, expected[i], actual[i])
            for i, program in enumerate(programs)
        ]

    def _fail_despite_workarounds(self, programs: Sequence[Program]) -> list[bool]:
        verdicts = self._fail(programs)
        for workaround in self.avoids:
            failing = compress(enumerate(programs), verdicts)
            rewritten = {i: made for i, program in failing if (made := workaround.applied_to(program))}
            for i, still_fails in zip(rewritten, self._fail(list(rewritten.values())), strict=True):
                verdicts[i] = still_fails
        return verdicts

    def fail_on_their_own(self, programs: Sequence[Program]) -> list[bool]:
        verdicts = self._fail_despite_workarounds(programs)
        return confirmed_alone(programs, verdicts, self.difference, size_of, self._fail)
