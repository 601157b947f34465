"""Which smaller programs still show a difference: those that fail in the same way, for no known reason unless it had one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Any

from generators.program import HOT_TURNS
from generators.reduction.engine import reduced
from harness.backends import Batch, judges_of
from harness.backends.versions import on_other_darts
from harness.compare import as_far_as
from harness.deadline import cut_off_after
from harness.model.difference import Difference
from harness.model.expectation import AgreesWith, Expectation, Prints, Rejection
from harness.oracle import Machine
from harness.signature import family, goes_wrong_alike, headline
from harness.subjects import Subject, written
from harness.triage.comparing import Comparer, is_regression
from machine.engine import DEFAULT_MAX_STEPS, Run
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.variants.deviations import DEVIATIONS


@dataclass
class _Candidate:
    """`run` is None if the machine cannot run it."""

    subject: Subject
    source: Path
    machine: Machine | None
    run: Run | None
    expectation: Expectation | None = None


class Shrinker:
    """What a candidate should do is said by the machine, or else by a witness that gets the original right.

    Either way the machine runs it as far as it can, and turns away one that looks at something unspecified.
    """

    def __init__(self, comparer: Comparer, difference: Difference) -> None:
        self._comparer, self._difference, self._backend = comparer, difference, difference.backend
        self._runner, self._max_steps = comparer.oracle.runner, DEFAULT_MAX_STEPS
        self._deviations = DEVIATIONS.keys() & difference.known_as[:1]
        with written([difference.subject]) as sources, self._runner.batch(sources) as batch:
            (self._original,) = self._candidates([difference.subject], batch)
            self._expectation = self._find_expectation()
        if self._original.run:
            self._max_steps = 20_000 + 3 * self._original.run.steps
        self._is_open = difference.expected.ending.kind == "open"
        if difference.kind == "hang" or self._is_open or not self._is_by_machine:
            # Only Dart can tell whether a candidate ends.
            self._runner = self._runner.impatient()

    def _find_expectation(self) -> Expectation | None:
        """The user's word, or a test's own check, is only about the original."""
        given, source, run = self._difference.expectation, self._original.source, self._original.run
        if given.basis not in ("user", "self-check") or self._backend.is_monitor:
            return given
        if given.outcome.ending.kind == "rejected":
            return self._by_the_other_front_end(source)
        if run and as_far_as(given.outcome, run.outcome) == given.outcome:
            return Prints(given.outcome, self._difference.subject.basis)
        plainest = self._backend.plainest()
        heard = {plainest: plainest.observe_alone(source, self._runner)} | on_other_darts(
            source, plainest, self._runner
        )
        right = [
            backend for backend, said in heard.items() if said.ending.is_answer and not given.mismatch(said)
        ]
        witness = max(right, key=lambda backend: backend.release or (), default=None)
        return AgreesWith(given.outcome, witness=witness) if witness else None

    def _by_the_other_front_end(self, source: Path) -> Expectation | None:
        """That a file must be rejected says nothing of a smaller one, unless something does reject both."""
        for judge in (judge for judges in judges_of([self._backend]) for judge in judges.each):
            if (said := judge.observe_alone(source, self._runner)).ending.kind == "rejected":
                return Rejection(said, "witness", judge)
        return None

    @property
    def _needs_no_meaning(self) -> bool:
        """A tool that runs nothing must not crash even on a program that is invalid."""
        expectation = self._difference.expectation
        is_about_validity = (
            expectation.basis in ("no-crash", "rule") or expectation.outcome.ending.kind == "rejected"
        )
        return self._backend.semantics is None and self._difference.kind != "unsound" and is_about_validity

    @property
    def has_oracle(self) -> bool:
        return self._expectation is not None

    @property
    def _is_by_machine(self) -> bool:
        return bool(self._expectation and self._expectation.is_the_machines and self._backend.semantics)

    def smallest_first(self, seconds: float, progress: Callable[[Subject], None]) -> list[Subject]:
        """The reduced program, and then those that were 1, 2, 4 and so on steps from the end."""
        witness = self._expectation.witness if self._expectation else None
        # No candidate may lean on a language that one of the Darts involved lacks.
        releases = [
            backend.release[:2] for backend in (self._backend, witness) if backend and backend.release
        ]
        start = self._heated(self._difference.subject.in_language(min(releases, default=None)))
        if (editable := start.editable()) is None:
            return []
        steps: list[Subject] = []

        def keep(value: Any) -> None:
            steps.append(start.holding(value))
            progress(steps[-1].detached())

        def judge(values: Sequence[Any]) -> list[bool]:
            return self.verdicts([start.holding(value) for value in values])

        smallest = start.holding(reduced(editable, cut_off_after(seconds, judge), seconds, keep))
        return [smallest, *(steps[-(2**power)] for power in range(len(steps).bit_length()))]

    def _heated(self, subject: Subject) -> Subject:
        """A function that is optimised only just in time needs each of its calls. In a loop it needs one."""
        difference = self._difference
        if (
            not self._backend.eager_variants()
            or difference.symptom.is_compile_failure
            or not (hot := subject.heated(HOT_TURNS))
        ):
            return subject
        steps, self._max_steps = self._max_steps, 10 * self._max_steps
        if (shown := self.shown_by(hot)) and goes_wrong_alike(
            shown.expected, shown.actual, difference.actual
        ):
            return hot
        self._max_steps = steps
        return subject

    def shown_by(self, subject: Subject) -> Difference | None:
        """The difference as that subject shows it under the batch driver, if it does."""
        return self._shown([subject])[0]

    def verdicts(self, subjects: Sequence[Subject]) -> list[bool]:
        """The reducer goes on from the first that is interesting, so only that one gets the costly checks."""
        return [shown is not None for shown in self._shown(subjects)]

    def _candidates(self, subjects: Sequence[Subject], batch: Batch) -> list[_Candidate]:
        if self._needs_no_meaning:
            return [_Candidate(*pair, None, None) for pair in zip(subjects, batch.sources, strict=True)]
        machine_for = partial(
            self._comparer.oracle.machine, is_lowered=subjects[0].is_lowered, max_steps=self._max_steps
        )
        programs = zip(subjects[0].programs(subjects, batch), batch.sources, strict=True)
        machines = [
            machine_for(program, self._backend, source) if program else None for program, source in programs
        ]
        return [
            _Candidate(subject, source, machine, machine.run() if machine else None)
            for subject, source, machine in zip(subjects, batch.sources, machines, strict=True)
        ]

    def _is_well_defined(self, candidate: _Candidate) -> bool:
        machine, run, original = candidate.machine, candidate.run, self._original.run
        if machine is None or run is None:
            return original is None and not self._is_by_machine
        if not run.unspecified <= (original.unspecified if original else frozenset()):
            return False
        if not run.is_prediction:
            return run.outcome.ending.kind == "unsupported" and (self._is_open or not self._is_by_machine)
        # What ends only by a variant's rules would keep Dart busy until its time limit.
        return self._comparer.oracle.variant is SPECIFICATION or machine.run(SPECIFICATION).is_prediction

    def _expect(self, candidates: list[_Candidate], batch: Batch) -> None:
        held = self._expectation
        assert held is not None
        said = batch.only(c.source for c in candidates).outcomes(held.witness) if held.witness else {}
        for candidate in candidates:
            if held.witness:
                outcome = said[candidate.source]
                # A witness that rejects the original must reject the candidate for the same reason.
                is_usable = (
                    headline(outcome) == reason
                    if (reason := headline(held.outcome))
                    else outcome.ending.is_answer
                )
                candidate.expectation = replace(held, outcome=outcome) if is_usable else None
            elif self._is_by_machine and candidate.run:
                candidate.expectation = replace(held, outcome=candidate.run.settled)
            else:
                candidate.expectation = held

    def _fails_alike(self, candidate: _Candidate, actual: Outcome) -> bool:
        kind, difference = (
            candidate.expectation.mismatch(actual) if candidate.expectation else None,
            self._difference,
        )
        return (
            kind is not None
            and family(kind) == family(difference.kind)
            and headline(actual) == headline(difference.actual)
        )

    def _shown(self, subjects: Sequence[Subject]) -> list[Difference | None]:
        with written(subjects) as sources, self._runner.batch(sources) as batch:
            fit = list(filter(self._is_well_defined, self._candidates(subjects, batch)))
            self._expect(fit, batch)
            fit = [candidate for candidate in fit if candidate.expectation]
            outcomes = list(batch.only(c.source for c in fit).outcomes(self._backend).values())
            failing = list(compress(zip(fit, outcomes, strict=True), map(self._fails_alike, fit, outcomes)))
            while failing and not self._stands(*failing[0], batch):
                del failing[0]
        shown = {
            c.source: self._difference.in_subject(c.subject, c.expectation, o)
            for c, o in failing
            if c.expectation
        }
        return [shown.get(source) for source in sources]

    def _is_valid(self, subject: Subject) -> bool:
        judges = [judge for each in judges_of([self._backend]) for judge in each.each]
        with written([subject]) as (source,), self._runner.batch([source]) as batch:
            return all(said.ending.kind == "accepted" for said in batch.row(source, judges).values())

    def _stands(self, candidate: _Candidate, actual: Outcome, batch: Batch) -> bool:
        """Not if it fails over an open question or a known deviation, only after other programs, or on the baseline."""
        machine, run, backend = candidate.machine, candidate.run, self._backend
        if machine and run:
            noted = machine.with_open_questions(run, [actual], self._runner.limits.seconds)
            if self._is_by_machine and candidate.expectation:
                candidate.expectation = replace(candidate.expectation, outcome=noted.settled)
            elif noted.unspecified != run.unspecified:
                return False
        if not (expectation := candidate.expectation) or not self._fails_alike(candidate, actual):
            return False
        if machine and self._is_by_machine:
            explaining = self._comparer.known.deviations.explaining(
                machine, expectation.outcome, actual, backend
            )
            if self._deviations - set(explaining) or (explaining and not self._deviations):
                return False
        if (control := candidate.subject.control()) and not self._is_valid(control):
            return False
        alone = batch.only([candidate.source])
        is_in_company = (
            len(batch.sources) > 1 and backend.tries > 1 and not self._difference.symptom.is_compile_failure
        )
        if is_in_company and not self._fails_alike(candidate, alone.outcome(candidate.source, backend)):
            return False
        old = self._comparer.on_baseline(backend)
        return old is None or is_regression(expectation, actual, alone.outcome(candidate.source, old))
