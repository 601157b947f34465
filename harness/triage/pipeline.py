"""Triage of one difference, with no one watching."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from harness.compare import kind_of_difference
from harness.corpus import Blame
from harness.corpus.passes import curing_passes
from harness.emitter import to_files
from harness.lab import Lab
from harness.loading import load
from harness.runner.modes import PLAIN, PRECOMPILED
from harness.runner.monitoring import SOUND
from harness.sdk.dart import release_of
from harness.triage.blame import blame, symptoms_by_version
from harness.triage.confirmation import eager_target_showing, outcome_alone
from harness.triage.finding import REPRO, Confirmation, Difference, Finding, as_file
from harness.triage.known import KnownBugs
from harness.triage.shrinking import Shrinker, expected_of
from harness.triage.traits import traits_of
from harness.triage.workarounds import WORKAROUNDS, Workaround
from machine.engine import run
from machine.kernel.syntax.language import written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.unlowering import unlowered
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics

_RETRIES = 2
_SLIDES = 3
# The corpus has a minimal case of each deviation already.
_DEVIATION_SECONDS = 5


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

    def _seconds_for(self, difference: Difference) -> float:
        if difference.deviation and not self.reduces_known:
            return min(self.reduce_seconds, _DEVIATION_SECONDS)
        return self.reduce_seconds

    def _showing(self, source: Path, expected: Outcome, difference: Difference) -> Outcome | None:
        target = difference.target
        if difference.known_as and target.mode == PLAIN:
            # That is much faster, and will do for an example of what the corpus has.
            target = replace(target, mode=PRECOMPILED)
        actual = outcome_alone(source, target, self.lab)
        return actual if kind_of_difference(expected, actual) else None

    def finding(self, difference: Difference) -> Finding:
        """Confirmed, reduced, blamed and judged; `with_signature` completes it."""
        if difference.program is not None:
            # In a campaign of format 1 it names no language.
            difference = replace(
                difference, program=written_for(difference.program, difference.target.release)
            )
        if difference.known_as and (difference.deviation or not self.reduces_known):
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
        tree = program or (difference.file and unlowered(load(difference.file)))
        # The corpus has a small program already, and only a deviation makes another one cheap.
        is_wanted = not difference.known_as or difference.deviation is not None
        if isinstance(tree, Program) and self.reduce_seconds > 0 and is_wanted:
            small = Shrinker(self.known, difference, self.avoids).reduced(
                tree, self._seconds_for(difference), self.progress
            )
            with as_file(small, None) as source:
                small_expected = expected_of(small, self.semantics, self.lab)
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
        if program is not None and actual.ending.kind in ("rejected", "crash", "unsound"):
            text = re.sub(r"(?:\S*/|\b)p\d+(?=(\.\w+)?\.dart)", REPRO.stem, actual.ending.text)
            actual = replace(actual, ending=replace(actual.ending, text=text))
        with as_file(program, difference.file) as source:
            files, flags = _files_of(program, source), self.lab.flags_for(source)
            is_ours = (
                program is not None
                and self.semantics is not SPECIFICATION
                and not difference.target.mode.monitor
                and kind_of_difference(run(program).outcome, actual) is None
            )
            culprit: Blame = "machine" if is_ours else "unknown"
            if deviation := difference.deviation:
                culprit = deviation.blame
            elif difference.known_as and confirmed == "alone" and not is_ours:
                culprit = self.known.catalogue.blame_for(difference.known_as[0])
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
            # On unsound Kernel, what the machine prints is not what the specification says.
            SOUND if difference.target.mode.monitor else expected,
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
