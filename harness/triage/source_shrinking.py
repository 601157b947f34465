"""Which smaller texts still show the difference of a given file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from harness.compare import as_far_as, kind_of_difference
from harness.deadline import cut_off_after, seconds_left
from harness.emitter.flags import ENABLE_ASSERTS
from harness.files import scratch_folder
from harness.lab import Target
from harness.openness import running, with_open_questions
from harness.runner.builds import Build
from harness.runner.modes import PLAIN
from harness.runner.monitoring import library_of
from harness.sdk import PINNED, pinned_dart
from harness.source.files import Files, in_language, without_language, written_files
from harness.source.reduction import reduce_files
from harness.triage.finding import Difference, headline
from harness.triage.known import KnownBugs
from harness.triage.shrinking import confirmed_alone
from harness.triage.witnesses import testimony
from machine.engine import DEFAULT_MAX_STEPS, Run
from machine.errors import InvalidProgram
from machine.kernel.storage.dill import read_component
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome
from machine.variants.deviations import DEVIATIONS
from machine.variants.open_questions import RunWith

Lowered = tuple[Program, Run]


class SourceShrinker:
    """What a candidate should do is said by the machine, or else by a `witness` that gets the file itself right.

    Either way the machine runs it as far as it can, and turns away one that looks at something unspecified.
    """

    def __init__(self, known: KnownBugs, difference: Difference) -> None:
        self.known, self.difference, self.lab = known, difference, known.lab
        self.witness = difference.reference.witness
        self._max_steps = DEFAULT_MAX_STEPS
        self._unspecified: frozenset[str] = frozenset()
        self._needs_the_machine = self.witness is None and difference.reference.basis != "no-crash"
        self._needs_to_compile = False
        self._is_open = difference.expected.ending.kind == "open"

    def find_oracle(self, source: Path) -> bool:
        """Whether anything gives the file's expected outcome, which may be only the user's word."""
        difference = self.difference
        with scratch_folder() as scratch:
            lowered = self._lowered(self.lab.runner(pinned_dart()).compile([source], scratch)).get(source)
        if lowered:
            self._needs_to_compile, self._unspecified = True, lowered[1].unspecified
            self._max_steps = 20_000 + 3 * lowered[1].steps
        if difference.kind == "unsound" or not self._needs_the_machine:
            self._needs_the_machine = False
            return True
        if lowered and as_far_as(difference.expected, lowered[1].outcome) == difference.expected:
            return True
        plain = replace(difference.target, mode=PLAIN)
        heard = {plain: self.lab.run_alone(source, plain)} if plain.dart else {}
        heard |= {Target(dart): outcome for dart, outcome in testimony(source, plain, self.lab).items()}
        right = [
            target for target, said in heard.items() if not kind_of_difference(difference.expected, said)
        ]
        self.witness = max(right, key=lambda target: target.release or (), default=None)
        self._needs_the_machine = False
        return self.witness is not None

    def reduced(self, files: Files, seconds: float, progress: Callable[[Files], None]) -> Files:
        """Meanwhile it names the oldest language of those involved, so that no candidate leans on another."""
        releases = (target.release for target in (self.difference.target, self.witness) if target)
        language = min([PINNED, *(release[:2] for release in releases if release)])
        marked = files if language == PINNED else in_language(files, language)

        def as_given(smaller: Files) -> Files:
            return smaller if marked == files else without_language(smaller, language)

        judge = cut_off_after(seconds, self._judge)
        if self._needs_the_machine and self.difference.kind != "hang" and not self._is_open:
            return as_given(reduce_files(marked, judge, seconds, lambda f: progress(as_given(f))))
        # Only Dart can tell whether a candidate ends.
        with self.lab.impatient() as self.lab:
            small = reduce_files(marked, judge, seconds, lambda f: progress(as_given(f)))
        self.lab = self.known.lab
        return as_given(small)

    def expected_of(self, files: Files) -> Outcome | None:
        """None unless it still shows the difference."""
        return self._expected_if_failing([files])[0]

    def _judge(self, programs: Sequence[Files]) -> list[bool]:
        def fail(some: Sequence[Files]) -> list[bool]:
            return [expected is not None for expected in self._expected_if_failing(some)]

        return confirmed_alone(
            programs, fail(programs), self.difference, lambda files: sum(map(len, files.values())), fail
        )

    def _lowered(self, build: Build) -> dict[Path, Lowered]:
        lowered, semantics = {}, self.known.semantics
        for unit in build.units:
            component = cache(partial(read_component, unit.output.read_bytes()))
            for source in unit.sources:
                try:
                    program = component().program(library_of(source, component()))
                except InvalidProgram:
                    continue
                seconds_left()
                lowered[source] = program, self._running(program, source)(semantics)
        return lowered

    def _running(self, program: Program, source: Path) -> RunWith:
        return running(program, self._max_steps, ENABLE_ASSERTS in self.lab.flags_for(source))

    def _is_well_defined(self, lowered: Lowered | None) -> bool:
        if lowered is None:
            return not self._needs_to_compile
        result = lowered[1]
        if not result.unspecified <= self._unspecified:
            return False
        return result.is_prediction or (
            (self._is_open or not self._needs_the_machine) and result.outcome.ending.kind == "unsupported"
        )

    def _outcomes(self, sources: list[Path], target: Target, build: Build) -> dict[Path, Outcome]:
        """`build` is the pinned front end's."""
        if target.dart == pinned_dart():
            rows = self.lab.runner(pinned_dart()).run_in_modes(build.only(sources), [target.mode])
            return {source: rows[source][0] for source in sources}
        return {
            source: row[target] for source, row in zip(sources, self.lab.run(sources, [target]), strict=True)
        }

    def _expected_if_failing(self, programs: Sequence[Files]) -> list[Outcome | None]:
        with written_files(programs) as sources, scratch_folder() as scratch:
            build = self.lab.runner(pinned_dart()).compile(sources, scratch)
            lowered = self._lowered(build)
            fit = [source for source in sources if self._is_well_defined(lowered.get(source))]
            if self.witness:
                expected = self._outcomes(fit, self.witness, build)
                fit = [source for source in fit if expected[source].ending.is_answer]
            else:
                expected = {s: lowered[s][1].settled if self._needs_the_machine else Outcome(()) for s in fit}
            actual = self._outcomes(fit, self.difference.target, build)
            return [
                self._if_same(s, lowered.get(s), expected[s], actual[s]) if s in actual else None
                for s in sources
            ]

    def _if_same(
        self, source: Path, lowered: Lowered | None, expected: Outcome, actual: Outcome
    ) -> Outcome | None:
        """The expected outcome, if the candidate fails as the file does, and not over something that Dart leaves open."""
        if not self._is_same(lowered, expected, actual):
            return None
        if lowered is None:
            return expected
        seconds_left()
        (program, result), seconds = lowered, self.lab.limits.seconds
        noted = with_open_questions(
            result, [actual], self._running(program, source), self.known.semantics, seconds, True
        )
        if self._needs_the_machine:
            return noted.settled if self._is_same(lowered, noted.settled, actual) else None
        return expected if noted.unspecified <= self._unspecified else None

    def _is_same(self, lowered: Lowered | None, expected: Outcome, actual: Outcome) -> bool:
        difference = self.difference
        if kind_of_difference(expected, actual) != difference.kind:
            return False
        if headline(expected, actual) != headline(difference.expected, difference.actual):
            return False
        if lowered is None or not self._needs_the_machine:
            return True
        found = self.known.deviations_explaining(
            lowered[0], expected, actual, difference.target, self._max_steps
        )
        return set(found) == DEVIATIONS.keys() & difference.known_as
