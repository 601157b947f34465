"""Triage of one difference, with no one watching."""

import re
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from pathlib import Path

from harness.compare import as_far_as, as_lines, kind_of_difference
from harness.corpus import Blame
from harness.corpus.passes import curing_passes
from harness.emitter import to_files
from harness.lab import Lab
from harness.loading import load
from harness.runner.monitoring import SOUND
from harness.sdk.dart import release_of
from harness.sdk.packages import marked_language
from harness.source.files import Files, read_files, written_files
from harness.triage.blame import blame, symptoms_by_version
from harness.triage.confirmation import eager_target_showing, goes_wrong_alike, outcome_alone
from harness.triage.finding import REPRO, Confirmation, Difference, Finding, Reference, as_file
from harness.triage.known import KnownBugs
from harness.triage.shrinking import Shrinker, expected_of
from harness.triage.source_shrinking import SourceShrinker
from harness.triage.traits import traits_of
from harness.triage.workarounds import WORKAROUNDS, Workaround
from machine.engine import run
from machine.errors import InvalidProgram
from machine.kernel.syntax.language import written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.unlowering import unlowered
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics

_RETRIES = 2
_SLIDES = 3
# For reducing again, when the first reduction has led to another bug and used up the time.
_SHORTEST_SECONDS = 10
# The corpus has a minimal case of each deviation already.
_DEVIATION_SECONDS = 5


def _files_of(program: Program | None, source: Path) -> Files:
    if program is not None:
        return to_files(program, REPRO.stem)
    return read_files(source) if source.suffix.lower() == ".dart" else {REPRO.name: ""}


def _goes_wrong_once(difference: Difference) -> bool:
    matcher = SequenceMatcher(
        None,
        as_lines(difference.expected),
        as_lines(as_far_as(difference.expected, difference.actual)),
        autojunk=False,
    )
    return sum(tag != "equal" for tag, *_ in matcher.get_opcodes()) == 1


def _as_known(finding: Finding, verdict: Difference) -> Finding:
    name = verdict.known_as[0]
    return replace(finding, known_as=name, is_still_there=name in verdict.still_there)


@dataclass
class Triage:
    """Reduction `avoids` the bugs of these workarounds: it keeps only programs that they do not cure."""

    known: KnownBugs
    reduce_seconds: float = 120
    progress: Callable[[Program | Files], None] = lambda _: None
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
        """The warm front end is much faster, and will do for an example of what the corpus has."""
        target = difference.target.warm if difference.known_as else difference.target
        if difference.known_as and difference.is_compile_failure:
            actual = self.lab.run([source], [target])[0][target]
        else:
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
        triage, deadline = self, time.monotonic() + self.reduce_seconds
        for _ in range(_SLIDES):
            finding = triage._examined(difference)
            verdict = self._verdict_on(finding, difference)
            if not verdict.known_as:
                return finding
            if difference.program is None and not _goes_wrong_once(difference):
                remark = f"This is the known bug {verdict.known_as[0]}, but the file also went wrong in other places."
                return replace(finding, remark=remark)
            if WORKAROUNDS.get(verdict.known_as[0]) in triage.avoids:
                remark = (
                    f"It looks like the known bug {verdict.known_as[0]}, whose workaround does not cure it."
                )
                return replace(finding, remark=remark)
            rest = self.known.left_over(replace(difference, target=finding.target), verdict.known_as[0])
            if rest is None:
                return _as_known(finding, verdict)
            avoids = (*triage.avoids, WORKAROUNDS[verdict.known_as[0]])
            seconds = max(deadline - time.monotonic(), min(self.reduce_seconds, _SHORTEST_SECONDS))
            difference, triage = rest, replace(triage, avoids=avoids, reduce_seconds=seconds)
        # Reducing it keeps leading to a bug that does not account for it.
        return replace(self, reduce_seconds=0)._examined(difference)

    def _verdict_on(self, finding: Finding, difference: Difference) -> Difference:
        if finding.confirmed != "alone" or not finding.text:
            return difference
        reduced = replace(difference, target=finding.target, expected=finding.expected, actual=finding.actual)
        if difference.program is None:
            with written_files([finding.files]) as (source,):
                if (verdict := self.known.judge(replace(reduced, file=source))).known_as:
                    return verdict
        if finding.program is None:
            return difference
        return self.known.judge_reduced(replace(reduced, program=finding.program), finding.blame)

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
            if shown is None and (reduced := self._reduced_under_the_driver(difference)):
                finding = replace(self, reduce_seconds=0)._examined(reduced)
                return replace(finding, original=program)
            return self._described(
                difference,
                program,
                expected,
                shown or difference.actual,
                "sometimes" if shown else "batch-only",
            )
        if program is None and difference.file is not None and difference.file.suffix.lower() == ".dart":
            return self._source_examined(difference, difference.file, attempts[0])
        tree = program or (difference.file and unlowered(load(difference.file)))
        # The corpus has a small program already, and only a deviation makes another one cheap.
        is_wanted = not difference.known_as or difference.deviation is not None
        if isinstance(tree, Program) and self.reduce_seconds > 0 and is_wanted:
            shrinker = Shrinker(self.known, difference, self.avoids)
            # Reduction runs programs under the driver, and its last steps may fail only there.
            for small in shrinker.smallest_first(tree, self._seconds_for(difference), self.progress):
                with as_file(small, None) as source:
                    small_expected = expected_of(small, self.semantics, self.lab)
                    actual = small_expected and self._showing(source, small_expected, difference)
                if not (small_expected and actual):
                    continue
                # A deviation is reduced on the machine alone, so Dart may fail on the result for another reason.
                if not difference.deviation or actual.ending.is_answer == attempts[0].ending.is_answer:
                    return self._described(difference, small, small_expected, actual, "alone")
        return self._described(difference, program, expected, attempts[0], "alone")

    def _reduced_under_the_driver(self, difference: Difference) -> Difference | None:
        """Some programs fail only under the batch driver, so reduce them there."""
        if difference.program is None or difference.known_as or self.reduce_seconds == 0:
            return None
        shrinker = Shrinker(self.known, difference, self.avoids)
        if shrinker.fail_on_their_own([difference.program]) != [True]:
            return None
        small = shrinker.reduced(difference.program, self.reduce_seconds, self.progress)
        if (expected := expected_of(small, self.semantics, self.lab)) is None:
            return None
        (actual,) = self.lab.run_programs([small], difference.target)
        return replace(difference, expected=expected).shown_by(small, actual)

    def _source_examined(self, difference: Difference, file: Path, actual: Outcome) -> Finding:
        expected, shrinker = difference.expected, SourceShrinker(self.known, difference)
        if self.reduce_seconds == 0 or (difference.known_as and not self.reduces_known):
            return self._with_tree(self._described(difference, None, expected, actual, "alone"), difference)
        with written_files([files := read_files(file)]) as (source,):
            has_oracle = shrinker.find_oracle(source)
        if not has_oracle:
            remark = (
                "It is not reduced: neither the machine nor any installed Dart gives the expected output."
            )
            return replace(self._described(difference, None, expected, actual, "alone"), remark=remark)
        small = shrinker.reduced(files, self.reduce_seconds, self.progress)
        with written_files([small]) as (source,):
            small_expected = shrinker.expected_of(small)
            small_actual = small_expected and self._showing(source, small_expected, difference)
            if small_expected and small_actual:
                difference, expected, actual = replace(difference, file=source), small_expected, small_actual
                if difference.reference.basis == "user":
                    reference = Reference("witness" if shrinker.witness else "lowering", shrinker.witness)
                    difference = replace(difference, reference=reference)
            return self._with_tree(self._described(difference, None, expected, actual, "alone"), difference)

    def _with_tree(self, finding: Finding, difference: Difference) -> Finding:
        """Workarounds and constructs can be tried only on a tree, which a source has if little of it is lowered."""
        assert difference.file is not None
        try:
            tree = None if difference.known_as else unlowered(load(difference.file))
        except InvalidProgram:
            return finding
        if tree is None:
            return finding
        tree = written_for(tree, marked_language(finding.text.encode()) or finding.target.release)
        if finding.expected not in (SOUND, expected_of(tree, self.semantics, self.lab)):
            return finding
        with as_file(tree, None) as source:
            actual = self._showing(source, finding.expected, difference)
        if actual is None or not goes_wrong_alike(finding.expected, actual, finding.actual):
            return finding
        return replace(finding, program=tree, traits=traits_of(tree))

    def _described(
        self,
        difference: Difference,
        program: Program | None,
        expected: Outcome,
        actual: Outcome,
        confirmed: Confirmation,
    ) -> Finding:
        if actual.ending.kind in ("rejected", "crash", "unsound"):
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
                culprit = self.known.catalogue.blame_for(difference.known_as[0], difference.target)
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
            reference=difference.reference,
        )

    def with_signature(self, finding: Finding, file: Path | None) -> Finding:
        """With the versions that have its bug, and the passes that the bug needs."""
        if finding.confirmed != "alone" or finding.blame == "machine":
            return finding
        expected, cured_by = finding.expected, None
        with ExitStack() as stack:
            (source,) = (
                stack.enter_context(written_files([finding.files])) if finding.text or not file else [file]
            )
            symptoms = symptoms_by_version(source, expected, finding.actual, finding.target, self.lab)
            if finding.blame == "optimizer" and source.suffix == ".dart":
                lab = stack.enter_context(self.lab.impatient()) if finding.kind == "hang" else self.lab
                cured_by = curing_passes(
                    source, finding.target, lab, lambda o: kind_of_difference(expected, o) is None
                )
        return replace(
            finding,
            versions={version: symptoms[version] is not None for version in sorted(symptoms, key=release_of)},
            symptoms=tuple(dict.fromkeys(filter(None, symptoms.values()))),
            cured_by=cured_by,
        )
