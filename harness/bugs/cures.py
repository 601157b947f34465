"""Taking out of a program what matches a bug's case, and comparing again.

A cure need not keep the program's meaning, since the machine says what the cured program prints.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from generators.program import MAX_STEPS
from harness.backends import Backend
from harness.bugs.catalogue import Form
from harness.bugs.deviations import Deviations
from harness.bugs.patterns import Match, Patient
from harness.compare import kind_of_difference
from harness.model.difference import Difference
from harness.model.expectation import Expectation, Prints
from harness.oracle import Machine, Oracle
from harness.signature import headline
from harness.subjects import Subject, Tree, written
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.walk import copy_of
from machine.outcome import Outcome

Setting = tuple[Backend, Sequence[Path]]
"""Where a program fails: on which back end, and after which other programs in the same process."""

# An edit cures any bug whose code no longer runs, so nearly all of the code must still run.
_LEAST_STILL_RUN = 0.9
_AT_ONCE = 3
_MOST_CURES = 12


@dataclass(frozen=True, eq=False)
class Cure:
    """`edited` shares the original's nodes, which tells what still runs."""

    edited: Program
    subject: Subject
    machine: Machine
    expectation: Expectation


class Cures:
    def __init__(self, difference: Difference, oracle: Oracle, deviations: Deviations, tree: Program) -> None:
        self._difference, self._oracle, self._deviations = difference, oracle, deviations
        self.patient = Patient(tree, MAX_STEPS)

    def _cure(self, edited: Program | None) -> Cure | None:
        if edited is None:
            return None
        backend, program = self._difference.backend, copy_of(edited)
        machine = self._oracle.machine(program, backend, max_steps=MAX_STEPS)
        if not (result := machine.run()).is_prediction or result.unspecified:
            return None
        machine = replace(machine, max_steps=100_000 + 4 * result.steps)
        return Cure(edited, Tree(program), machine, Prints(result.outcome).on(backend))

    def without(self, match: Match) -> Cure | None:
        return self._cure(self.patient.without(match))

    def is_narrow(self, cure: Cure) -> bool:
        is_uncompiled = self._difference.symptom.is_compile_failure
        return is_uncompiled or self.patient.share_still_run(cure.edited) >= _LEAST_STILL_RUN

    def outcomes(self, cures: Sequence[Cure], setting: Setting) -> list[Outcome]:
        backend, preceding = setting
        with written([cure.subject for cure in cures]) as sources:
            runner = (
                self._oracle.runner.impatient() if self._difference.kind == "hang" else self._oracle.runner
            )
            return runner.run([*preceding, *sources], backend)[len(preceding) :]

    def is_right(self, cure: Cure, actual: Outcome) -> bool:
        """Or wrong only by a known deviation."""
        expected, backend = cure.expectation.outcome, self._difference.backend
        if kind_of_difference(expected, actual) is None:
            return actual.ending.kind not in ("unsupported", "unchecked")
        return bool(self._deviations.explaining(cure.machine, expected, actual, backend))

    def _works(self, cure: Cure, actual: Outcome, setting: Setting, is_alone: bool) -> bool:
        if self._difference.symptom.is_compile_failure:
            # Whatever else is wrong with the cured program is judged afterwards, like any other difference.
            return headline(actual) != headline(self._difference.actual)
        reruns = (self.outcomes([cure], setting)[0] for _ in range(setting[0].tries - is_alone))
        return self.is_right(cure, actual) and all(self.is_right(cure, again) for again in reruns)

    def _candidates(self, suspects: Sequence[tuple[Form, Match]]) -> Iterator[tuple[list[Form], Cure]]:
        """Best match first. Forms that match at the same sites share a cure."""
        alike: dict[object, tuple[Match, list[Form]]] = {}
        for form, match in sorted(suspects, key=lambda suspect: -suspect[1].share):
            alike.setdefault(tuple(map(id, match.sites)), (match, []))[1].append(form)
        for match, forms in islice(alike.values(), _MOST_CURES):
            if (cure := self.without(match)) and self.is_narrow(cure):
                yield forms, cure
        for form in dict.fromkeys(form for form, _ in suspects):
            spelled = (
                form.pattern
                and form.pattern.program.spellings
                and self.patient.without_spellings(form.pattern)
            )
            if cure := self._cure(spelled or None):
                yield [form], cure

    def that_work(
        self, suspects: Sequence[tuple[Form, Match]], setting: Setting
    ) -> Iterator[tuple[list[Form], Cure]]:
        candidates = self._candidates(suspects)
        while some := list(islice(candidates, _AT_ONCE)):
            for (forms, cure), actual in zip(
                some, self.outcomes([cure for _, cure in some], setting), strict=True
            ):
                if self._works(cure, actual, setting, is_alone=cure is some[0][1]):
                    yield forms, cure
