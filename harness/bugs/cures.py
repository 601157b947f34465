"""Taking out of a program what matches a bug's case, and comparing again.

A cure need not keep the program's meaning, since the machine says what the cured program prints.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from generators.program import MAX_STEPS
from harness.backends import Backend, Runner
from harness.bugs.deviations import Deviations
from harness.compare import kind_of_difference
from harness.model.difference import Difference
from harness.model.expectation import Expectation, Prints
from harness.oracle import Machine, Oracle
from harness.signature import headline
from harness.subjects import Subject, Tree, written
from harness.subjects.patterns import Match
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.walk import copy_of
from machine.outcome import Outcome

Setting = tuple[Backend, Sequence[Path]]
"""Where a program fails: on which back end, and after which other programs in the same process."""

# An edit cures any bug whose code no longer runs, so nearly all of the code must still run.
_LEAST_STILL_RUN = 0.9


def outcome_in(setting: Setting, subject: Subject, runner: Runner) -> Outcome:
    backend, preceding = setting
    with written([subject]) as (source,):
        return runner.run([*preceding, source], backend)[-1]


@dataclass(frozen=True, eq=False)
class Cure:
    """`edited` shares the original's nodes, which tells what still runs."""

    edited: Program
    subject: Subject
    machine: Machine
    expectation: Expectation


class Cures:
    def __init__(self, difference: Difference, oracle: Oracle, deviations: Deviations) -> None:
        self._difference, self._oracle, self._deviations = difference, oracle, deviations
        self.suspect = difference.subject.suspect()
        self._runner = oracle.runner.impatient() if difference.kind == "hang" else oracle.runner
        self._tried: dict[tuple[str, ...], Cure | None] = {}
        self._made: dict[tuple[int, ...], Cure | None] = {}
        self._working, self._failed, self._screened = set[Cure](), set[Cure](), set[Cure]()

    def _cure(self, edited: Program | None) -> Cure | None:
        if edited is None:
            return None
        backend, program = self._difference.backend, copy_of(edited)
        machine = self._oracle.machine(program, backend, max_steps=MAX_STEPS)
        result, expected = machine.run(), self._difference.expected
        # Where only the beginning of the original is specified, about as much of the cured program must be.
        is_enough = expected.ending.kind == "open" and result.settled_lines >= _LEAST_STILL_RUN * len(
            expected.lines
        )
        if result.settled.ending.kind == "open" and not is_enough:
            return None
        return Cure(edited, Tree(program), machine.bounded_by(result), Prints(result.settled).on(backend))

    def without(self, match: Match) -> Cure | None:
        return self._cure(self.suspect.without(match))

    def is_narrow(self, cure: Cure) -> bool:
        if self._difference.symptom.is_compile_failure:
            return True
        ends_sooner = (
            self._difference.expected.ending.kind == "normal" != cure.expectation.outcome.ending.kind
        )
        return not ends_sooner and self.suspect.share_still_run(cure.edited) >= _LEAST_STILL_RUN

    def outcome(self, cure: Cure, setting: Setting) -> Outcome:
        return outcome_in(setting, cure.subject, self._runner)

    def is_right(self, cure: Cure, actual: Outcome) -> bool:
        """Or wrong only by a known deviation."""
        expected, backend = cure.expectation.outcome, self._difference.backend
        if kind_of_difference(expected, actual) is None:
            return actual.ending.kind not in ("unsupported", "unchecked")
        return bool(self._deviations.explaining(cure.machine, expected, actual, backend))

    def _works(self, cure: Cure, setting: Setting) -> bool:
        if self._difference.symptom.is_compile_failure:
            # Whatever else is wrong with the cured program is judged afterwards, like any other difference.
            return headline(self.outcome(cure, setting)) != headline(self._difference.actual)
        return all(self.is_right(cure, self.outcome(cure, setting)) for _ in range(setting[0].tries))

    def by_spellings(self, names: tuple[str, ...], setting: Setting) -> Cure | None:
        """If the program needs each of these spellings to fail, as the bug's case does."""
        if names not in self._tried:
            self._tried[names] = None
            for name in names:
                cure = self._cure(self.suspect.without_spelling(name))
                if cure is None or not self._works(cure, setting):
                    return None
            self._tried[names] = cure if names else None
        return self._tried[names]

    def _narrow_cure(self, match: Match) -> Cure | None:
        """Several cases often match at the same sites."""
        if (sites := tuple(map(id, match.sites))) not in self._made:
            cure = self.without(match)
            self._made[sites] = cure if cure and self.is_narrow(cure) else None
        return self._made[sites]

    def by_taking_out(self, match: Match, setting: Setting) -> Cure | None:
        if (cure := self._narrow_cure(match)) is None or cure in self._failed:
            return None
        if cure not in self._working:
            (self._working if self._works(cure, setting) else self._failed).add(cure)
        return cure if cure in self._working else None

    def screen(self, matches: Iterable[Match], setting: Setting) -> None:
        """Once a cure has failed, runs the others in one batch and rules out those that fail there.

        Those that pass must still work by themselves. A compiler's failure would only split the batch.
        """
        backend, preceding = setting
        if not (backend.starts_slowly and self._failed) or self._difference.symptom.is_compile_failure:
            return
        made = dict.fromkeys(filter(None, map(self._narrow_cure, matches)))
        cures = [cure for cure in made if cure not in self._failed | self._working | self._screened]
        if len(cures) < 2:
            return
        self._screened.update(cures)
        with written([cure.subject for cure in cures]) as sources:
            outcomes = self._runner.run([*preceding, *sources], backend)[len(preceding) :]
        self._failed.update(
            c for c, actual in zip(cures, outcomes, strict=True) if not self.is_right(c, actual)
        )
