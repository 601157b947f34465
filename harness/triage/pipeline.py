"""Triage of one difference, with no one watching."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generators.program import MAX_STEPS
from generators.reduction import reduce
from harness.compare import kind_of_difference
from harness.corpus import Blame
from harness.corpus.passes import curing_passes
from harness.emitter import to_files
from harness.lab import Lab
from harness.loading import load
from harness.sdk.dart import release_of
from harness.triage.blame import blame, symptoms_by_version
from harness.triage.confirmation import eager_target_showing, outcome_alone
from harness.triage.finding import REPRO, Confirmation, Difference, Finding, as_file, headline
from harness.triage.known import KnownBugs
from harness.triage.traits import traits_of
from harness.triage.workarounds import WORKAROUNDS, Workaround
from machine.engine import run
from machine.kernel.language import written_for
from machine.kernel.nodes import Program
from machine.kernel.raising import raised
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.deviations import DEVIATIONS, Deviation, deviating

_RETRIES = 2
_SLIDES = 3
_HANG_SECONDS = 4
# The corpus has a minimal case of each deviation already.
_DEVIATION_SECONDS = 5


def _deviation_of(difference: Difference) -> Deviation | None:
    return DEVIATIONS.get(difference.known_as[0]) if difference.known_as else None


def _files_of(program: Program | None, source: Path) -> dict[str, str]:
    if program is not None:
        return to_files(program, REPRO.stem)
    return {REPRO.name: source.read_text(errors="replace") if source.suffix == ".dart" else ""}


def _as_known(finding: Finding, verdict: Difference) -> Finding:
    name = verdict.known_as[0]
    return replace(finding, known_as=name, is_still_there=name in verdict.still_there)


@dataclass
class Triage:
    """Reduction `avoids` the bugs of these workarounds: it keeps only programs that they do not cure."""

    known: KnownBugs
    reduce_seconds: float = 120
    progress: Callable[[Program], None] = lambda _: None
    reduces_known: bool = False
    avoids: tuple[Workaround, ...] = ()

    @property
    def lab(self) -> Lab:
        return self.known.lab

    @property
    def semantics(self) -> Semantics:
        return self.known.semantics

    def _expected(self, program: Program, semantics: Semantics, max_steps: int = MAX_STEPS) -> Outcome | None:
        # What ends only by another semantics would keep Dart busy until its time limit.
        if semantics is not SPECIFICATION and self._expected(program, SPECIFICATION, max_steps) is None:
            return None
        return self._predicted(program, semantics, max_steps)

    def _predicted(self, program: Program, semantics: Semantics, max_steps: int) -> Outcome | None:
        result = run(program, semantics, max_steps=max_steps, enable_asserts=self.lab.enable_asserts)
        return result.outcome if result.is_prediction and not result.unspecified else None

    def _judge(
        self, difference: Difference, lab: Lab, max_steps: int
    ) -> Callable[[Sequence[Program]], list[bool]]:
        """Interesting is what fails in the same way, and for no known reason unless the original did."""
        deviation = _deviation_of(difference)

        def is_same(program: Program, expected: Outcome, actual: Outcome) -> bool:
            if kind_of_difference(expected, actual) != difference.kind or headline(
                expected, actual
            ) != headline(difference.expected, difference.actual):
                return False
            return not self.known.deviations_explaining(
                program, expected, actual, difference.target, max_steps
            )

        def on_dart(programs: Sequence[Program]) -> list[bool]:
            runnable = {
                i: e
                for i, program in enumerate(programs)
                if (e := self._expected(program, self.semantics, max_steps))
            }
            outcomes = dict(
                zip(
                    runnable,
                    lab.run_programs([programs[i] for i in runnable], difference.target),
                    strict=True,
                )
            )
            return [
                i in runnable and is_same(program, runnable[i], outcomes[i])
                for i, program in enumerate(programs)
            ]

        def on_machine(programs: Sequence[Program]) -> list[bool]:
            assert deviation is not None
            variant = deviating([deviation], self.semantics)
            return [
                (expected := self._expected(program, self.semantics, max_steps)) is not None
                and self._predicted(program, variant, max_steps) not in (None, expected)
                for program in programs
            ]

        def despite_workarounds(programs: Sequence[Program]) -> list[bool]:
            verdicts = on_dart(programs)
            for workaround in self.avoids:
                failing = (i for i, fails in enumerate(verdicts) if fails)
                rewritten = {i: made for i in failing if (made := workaround.applied_to(programs[i]))}
                for i, still_fails in zip(rewritten, on_dart(list(rewritten.values())), strict=True):
                    verdicts[i] = still_fails
            return verdicts

        return on_machine if deviation else despite_workarounds

    def _reduced(self, difference: Difference, program: Program) -> Program:
        max_steps = 20_000 + 3 * run(program, self.semantics).steps
        if difference.kind != "hang":
            seconds = (
                min(self.reduce_seconds, _DEVIATION_SECONDS)
                if _deviation_of(difference) and not self.reduces_known
                else self.reduce_seconds
            )
            return reduce(program, self._judge(difference, self.lab, max_steps), seconds, self.progress)
        with Lab(
            replace(self.lab.limits, seconds=min(self.lab.limits.seconds, _HANG_SECONDS)),
            self.lab.enable_asserts,
        ) as hasty:
            return reduce(
                program, self._judge(difference, hasty, max_steps), self.reduce_seconds, self.progress
            )

    def _showing(self, source: Path, expected: Outcome, difference: Difference) -> Outcome | None:
        actual = outcome_alone(source, difference.target, self.lab)
        return actual if kind_of_difference(expected, actual) else None

    def finding(self, difference: Difference) -> Finding:
        """Confirmed, reduced, blamed and judged; `with_signature` completes it."""
        if difference.program is not None:
            # In a campaign of format 1 it names no language.
            difference = replace(
                difference, program=written_for(difference.program, difference.target.release)
            )
        if difference.known_as and (_deviation_of(difference) or not self.reduces_known):
            return _as_known(self._examined(difference), difference)
        difference = replace(difference, known_as=(), still_there=())
        triage = self
        for _ in range(_SLIDES):
            finding = triage._examined(difference)
            verdict = self._verdict_on(finding, difference)
            if not verdict.known_as:
                return finding
            rest = self.known.left_over(replace(difference, target=finding.target), verdict.known_as[0])
            if rest is None:
                return _as_known(finding, verdict)
            difference, triage = (
                rest,
                replace(triage, avoids=(*triage.avoids, WORKAROUNDS[verdict.known_as[0]])),
            )
        # Reducing it keeps leading to a bug that does not account for it.
        return replace(self, reduce_seconds=0)._examined(difference)

    def _verdict_on(self, finding: Finding, difference: Difference) -> Difference:
        if finding.confirmed != "alone" or finding.program is None:
            return difference
        reduced = replace(
            difference,
            target=finding.target,
            expected=finding.expected,
            actual=finding.actual,
            program=finding.program,
        )
        return self.known.judge_reduced(reduced, finding.blame)

    def _examined(self, difference: Difference) -> Finding:
        program, expected = difference.program, difference.expected
        with as_file(program, difference.file) as source:
            attempts = [self._showing(source, expected, difference)]
            if attempts[0] is None and (
                eager := eager_target_showing(
                    source, expected, difference.actual, difference.target, self.lab
                )
            ):
                difference = replace(difference, target=eager)
                attempts = [self._showing(source, expected, difference)]
            attempts += [
                self._showing(source, expected, difference) for _ in range(0 if attempts[0] else _RETRIES)
            ]
        if attempts[0] is None:
            shown = next(filter(None, attempts), None)
            return self._described(
                difference,
                program,
                expected,
                shown or difference.actual,
                "sometimes" if shown else "batch-only",
            )
        tree = program or (difference.file and raised(load(difference.file)))
        # The corpus has a small program already, and only a deviation makes another one cheap.
        is_wanted = not difference.known_as or _deviation_of(difference) is not None
        if isinstance(tree, Program) and self.reduce_seconds > 0 and is_wanted:
            small = self._reduced(difference, tree)
            with as_file(small, None) as source:
                small_expected = self._expected(small, self.semantics)
                actual = small_expected and self._showing(source, small_expected, difference)
                if small_expected and actual and actual.ending.is_answer == attempts[0].ending.is_answer:
                    return self._described(difference, small, small_expected, actual, "alone")
        return self._described(difference, program, expected, attempts[0], "alone")

    def _described(
        self,
        difference: Difference,
        program: Program | None,
        expected: Outcome,
        actual: Outcome,
        confirmed: Confirmation,
    ) -> Finding:
        if program is not None and actual.ending.kind in ("rejected", "crash"):
            text = re.sub(r"\S*/p\d+(?=(\.\w+)?\.dart)", REPRO.stem, actual.ending.text)
            actual = replace(actual, ending=replace(actual.ending, text=text))
        with as_file(program, difference.file) as source:
            files, flags = _files_of(program, source), self.lab.flags_for(source)
            is_ours = (
                program is not None
                and self.semantics is not SPECIFICATION
                and kind_of_difference(run(program).outcome, actual) is None
            )
            culprit: Blame = "machine" if is_ours else "unknown"
            if deviation := _deviation_of(difference):
                culprit = deviation.blame
            elif confirmed == "alone" and not is_ours:
                culprit = blame(source, expected, actual, difference.target, self.lab)
                if self._showing(source, expected, difference) is None:
                    confirmed = "sometimes"
        return Finding(
            (kind_of_difference(expected, actual) or difference.kind) if confirmed == "alone" else "flaky",
            culprit,
            confirmed,
            difference.origin,
            difference.target,
            difference.target.command(REPRO.with_suffix(source.suffix), flags),
            files.pop(REPRO.name),
            expected,
            actual,
            program,
            difference.program,
            traits_of(program) if program else frozenset(),
            libraries=files,
        )

    def with_signature(self, finding: Finding, file: Path | None) -> Finding:
        """With the versions that have its bug, and the passes that the bug needs."""
        if finding.confirmed != "alone" or finding.blame == "machine":
            return finding
        expected, cured_by = finding.expected, None
        with as_file(finding.program, file) as source:
            symptoms = symptoms_by_version(source, expected, finding.actual, finding.target, self.lab)
            if finding.blame == "optimizer" and source.suffix == ".dart":
                cured_by = curing_passes(
                    source, finding.target, self.lab, lambda o: kind_of_difference(expected, o) is None
                )
        return replace(
            finding,
            versions={version: symptoms[version] is not None for version in sorted(symptoms, key=release_of)},
            symptoms=tuple(dict.fromkeys(filter(None, symptoms.values()))),
            cured_by=cured_by,
        )
