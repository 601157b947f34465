"""Triage of one difference, with no one watching."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from generators.program import MAX_STEPS
from generators.reduction import reduce
from harness.compare import explaining_deviations, kind_of_difference
from harness.corpus import Blame
from harness.lab import Lab, written
from harness.loading import load
from harness.triage.blame import blame, versions_showing
from harness.triage.confirmation import eager_target_showing, outcome_alone
from harness.triage.finding import Confirmation, Difference, Finding, headline
from harness.triage.grouping import KnownBugs, traits_of
from harness.triage.workarounds import curing_workarounds
from machine.engine import run
from machine.kernel.nodes import Program
from machine.kernel.raising import raised
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.deviations import DEVIATIONS, deviating

REPRO = Path("repro.dart")
_RETRIES = 2
_HANG_SECONDS = 4
# The corpus has a minimal case of each deviation already.
_DEVIATION_SECONDS = 5


@dataclass
class Triage:
    lab: Lab
    semantics: Semantics
    known_bugs: KnownBugs
    reduce_seconds: float = 120
    progress: Callable[[Program], None] = lambda _: None
    deviation_seconds: float = _DEVIATION_SECONDS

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

        def is_same(program: Program, expected: Outcome, actual: Outcome) -> bool:
            if kind_of_difference(expected, actual) != difference.kind or headline(
                expected, actual
            ) != headline(difference.expected, difference.actual):
                return False
            return not explaining_deviations(
                program, self.semantics, expected, actual, max_steps, lab.enable_asserts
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
            variant = deviating([DEVIATIONS[difference.deviations[0]]], self.semantics)
            return [
                (expected := self._expected(program, self.semantics, max_steps)) is not None
                and self._predicted(program, variant, max_steps) not in (None, expected)
                for program in programs
            ]

        return on_machine if difference.deviations else on_dart

    def _reduced(self, difference: Difference, program: Program) -> Program:
        max_steps = 20_000 + 3 * run(program, self.semantics).steps
        if difference.kind != "hang":
            seconds = (
                min(self.reduce_seconds, self.deviation_seconds)
                if difference.deviations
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

    @contextmanager
    def _source(self, program: Program | None, file: Path | None) -> Iterator[Path]:
        if program is None:
            assert file is not None
            yield file
        else:
            with written([program]) as (source,):
                yield source

    def _showing(self, source: Path, expected: Outcome, difference: Difference) -> Outcome | None:
        actual = outcome_alone(source, difference.target, self.lab)
        return actual if kind_of_difference(expected, actual) else None

    def finding(self, difference: Difference) -> Finding:
        """Confirmed, reduced and blamed; `with_versions` completes it."""
        program, expected = difference.program, difference.expected
        with self._source(program, difference.file) as source:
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
        if isinstance(tree, Program) and self.reduce_seconds > 0 and not difference.workaround:
            small = self._reduced(difference, tree)
            with self._source(small, None) as source:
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
            text = re.sub(r"\S*/p\d+\.dart", REPRO.name, actual.ending.text)
            actual = replace(actual, ending=replace(actual.ending, text=text))
        with self._source(program, difference.file) as source:
            text = source.read_text(errors="replace") if source.suffix == ".dart" else ""
            is_ours = (
                program is not None
                and self.semantics is not SPECIFICATION
                and kind_of_difference(run(program).outcome, actual) is None
            )
            culprit: Blame = "machine" if is_ours else "unknown"
            if difference.deviations:
                culprit = DEVIATIONS[difference.deviations[0]].blame
            elif confirmed == "alone" and not is_ours:
                culprit = blame(source, expected, actual, difference.target, self.lab)
                if self._showing(source, expected, difference) is None:
                    confirmed = "sometimes"
        finding = Finding(
            (kind_of_difference(expected, actual) or difference.kind) if confirmed == "alone" else "flaky",
            culprit,
            confirmed,
            difference.origin,
            difference.target,
            difference.target.command(REPRO.with_suffix(source.suffix), self.lab.enable_asserts),
            text,
            expected,
            actual,
            program,
            difference.program,
            traits_of(program) if program else frozenset(),
        )
        return replace(
            finding, known_as=next(iter(difference.known_causes), None) or self._known_bug(finding)
        )

    def _known_bug(self, finding: Finding) -> str | None:
        if finding.program is not None and finding.blame != "machine":
            cures = curing_workarounds(
                finding.program, finding.expected, finding.actual, finding.target, self.lab
            )
            if cures:
                return cures[0].name
        return self.known_bugs.name_of(finding)

    def with_versions(self, finding: Finding, file: Path | None) -> Finding:
        if finding.confirmed != "alone" or finding.blame == "machine":
            return finding
        with self._source(finding.program, file) as source:
            return replace(
                finding,
                versions=versions_showing(source, finding.expected, finding.actual, finding.target, self.lab),
            )
