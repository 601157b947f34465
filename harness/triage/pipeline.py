"""Triage of one difference: confirm it, reduce it, blame it, and ask again whether it is known."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from pathlib import Path

from harness.backends import Runner
from harness.bugs.replaying import curing_passes
from harness.compare import COMPLAINTS, as_far_as, as_lines, kind_of_difference
from harness.model.difference import Difference
from harness.model.finding import Confirmation, Finding
from harness.oracle import Machine
from harness.sdk.dart import release_of
from harness.signature import Blame, goes_wrong_alike
from harness.source.files import MAIN
from harness.subjects import Subject, written
from harness.triage.blame import blame, symptoms_by_version
from harness.triage.comparing import Comparer
from harness.triage.flagless import ways_without_flags
from harness.triage.shrinking import Shrinker
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.variants.deviations import DEVIATIONS

_RETRIES = 2
# Each reduces the program, and if that leads to a known bug, goes on without what matches it.
_ROUNDS = 3
# For a further round, when the earlier ones have used up the time.
_SHORTEST_SECONDS = 10
_NO_ORACLE = "It is not reduced: neither the machine nor any installed Dart gives the expected output."


def named_as_repro(outcome: Outcome) -> Outcome:
    """A diagnostic names the scratch file that was run."""
    if outcome.ending.kind not in COMPLAINTS:
        return outcome
    text = re.sub(r"(?:\S*/|\b)p\d+(?=(\.\w+)?\.dart)", Path(MAIN).stem, outcome.ending.text)
    return replace(outcome, ending=replace(outcome.ending, text=text))


def _goes_wrong_once(difference: Difference) -> bool:
    sides = difference.expected, as_far_as(difference.expected, difference.actual)
    matcher = SequenceMatcher(None, as_lines(sides[0]), as_lines(sides[1]), autojunk=False)
    return sum(tag != "equal" for tag, *_ in matcher.get_opcodes()) == 1


def _as_known(finding: Finding, verdict: Difference) -> Finding:
    name = verdict.known_as[0]
    return replace(finding, known_as=name, is_still_there=name in verdict.still_there)


@dataclass(frozen=True)
class Triage:
    """A known bug has a small case already, so it is reduced only if this `reduces_known`."""

    comparer: Comparer
    reduce_seconds: float = 120
    progress: Callable[[Subject], None] = lambda _: None
    reduces_known: bool = False

    @property
    def runner(self) -> Runner:
        return self.comparer.oracle.runner

    def finding(self, difference: Difference) -> Finding:
        """Confirmed, reduced, blamed and judged; `with_signature` completes it."""
        if difference.known_as and (difference.known_as[0] in DEVIATIONS or not self.reduces_known):
            return _as_known(self.examined(difference, self.reduce_seconds * self.reduces_known), difference)
        rest, deadline = (
            replace(difference, known_as=(), still_there=()),
            time.monotonic() + self.reduce_seconds,
        )
        known = []
        for _ in range(_ROUNDS):
            seconds = max(deadline - time.monotonic(), min(self.reduce_seconds, _SHORTEST_SECONDS))
            finding = self.examined(rest, seconds)
            if not (verdict := self._verdict_on(finding, rest)).known_as:
                return finding
            if not rest.subject.pattern.sites and not _goes_wrong_once(rest):
                # Nothing can be taken out of it to see whether a second bug is left.
                remark = f"This is the known bug {verdict.known_as[0]}, but the file also went wrong in other places."
                return replace(finding, remark=remark)
            known.append(_as_known(finding, verdict))
            left = self.comparer.known.left_over(replace(rest, backend=finding.backend), finding.subject)
            if left is None or not seconds:
                break
            rest = left
        return known[0]

    def _machine_for(self, difference: Difference) -> Machine | None:
        subject = difference.subject
        with written([subject]) as (source,), self.runner.batch([source]) as batch:
            (program,) = subject.programs([subject], batch)
            oracle = self.comparer.oracle
            return (
                oracle.machine(program, difference.backend, source, subject.is_lowered) if program else None
            )

    def _verdict_on(self, finding: Finding, difference: Difference) -> Difference:
        if finding.confirmed != "alone" or finding.blame == "machine":
            return difference
        reduced = difference.in_subject(finding.subject, finding.expectation, finding.actual)
        reduced = replace(reduced, backend=finding.backend)
        return self.comparer.known.recognise_reduced(reduced, self._machine_for(reduced), finding.blame)

    def _alone(self, difference: Difference) -> Difference | None:
        """As the standalone file shows it, if it does."""
        with written([difference.subject]) as (source,):
            actual = difference.backend.observe_alone(source, self.runner)
        return replace(difference, actual=actual) if difference.expectation.mismatch(actual) else None

    def _with_eager_backend(self, difference: Difference) -> Difference | None:
        attempts = (
            self._alone(replace(difference, backend=eager)) for eager in difference.backend.eager_variants()
        )
        return next(
            (d for d in attempts if d and goes_wrong_alike(d.expected, d.actual, difference.actual)), None
        )

    def _at_lowest_level(self, difference: Difference) -> Difference:
        attempts = (
            self._alone(replace(difference, backend=lower)) for lower in difference.backend.lower_levels()
        )
        return next(
            (d for d in attempts if d and goes_wrong_alike(d.expected, d.actual, difference.actual)),
            difference,
        )

    def _where_it_starts(self, difference: Difference) -> Difference:
        """At its lowest level; or on the VM, if it is another implementation that goes wrong just as that does."""
        difference, backend = self._at_lowest_level(difference), difference.backend
        if (
            backend.plainest() == backend
            and (baseline := backend.baseline())
            and not baseline.is_for_blame_only
        ):
            with written([difference.subject]) as (source,):
                actual = baseline.observe_alone(source, self.runner)
            if goes_wrong_alike(difference.expected, actual, difference.actual):
                return (
                    self.comparer.as_inherited(difference, actual, self._machine_for(difference))
                    or difference
                )
        return difference

    def examined(self, difference: Difference, seconds: float) -> Finding:
        """Confirmed, reduced for that long, and blamed."""
        if shown := self._alone(difference) or self._with_eager_backend(difference):
            finding = self._reduced(shown, seconds)
        elif shown := next(filter(None, (self._alone(difference) for _ in range(_RETRIES))), None):
            finding = self._described(shown, "sometimes")
        elif (
            seconds
            and not difference.known_as
            and (small := self._reduced_under_the_driver(difference, seconds))
        ):
            finding = self.examined(small, 0)
        else:
            finding = self._described(difference, "batch-only")
        return replace(finding, original=difference.subject)

    def _reduced(self, difference: Difference, seconds: float) -> Finding:
        if not seconds:
            return self._described(
                difference if difference.known_as else self._where_it_starts(difference), "alone"
            )
        difference = self._at_lowest_level(difference)
        if not (shrinker := Shrinker(self.comparer, difference)).has_oracle:
            return replace(self._described(difference, "alone"), remark=_NO_ORACLE)
        # Reduction runs programs under the driver, and its last steps may fail only there.
        for subject in shrinker.smallest_first(seconds, self.progress):
            small = shrinker.shown_by(subject)
            small = small and self._alone(
                replace(small, subject=subject.detached(), known_as=difference.known_as)
            )
            if small:
                return self._described(self._where_it_starts(self._with_readable_names(small)), "alone")
        return self._described(difference, "alone")

    def _with_readable_names(self, difference: Difference) -> Difference:
        """Unless the bug depends on the names."""
        answers = [
            outcome for outcome in (difference.expected, difference.actual) if outcome.ending.is_answer
        ]
        subject = difference.subject.readable(" ".join(line for each in answers for line in as_lines(each)))
        if subject is None or subject.files == difference.subject.files:
            return difference
        shown = self._alone(replace(difference, subject=subject))
        return (
            shown
            if shown and goes_wrong_alike(shown.expected, shown.actual, difference.actual)
            else difference
        )

    def _reduced_under_the_driver(self, difference: Difference, seconds: float) -> Difference | None:
        """Some programs fail only under the batch driver, so reduce them there."""
        shrinker = Shrinker(self.comparer, difference)
        if not shrinker.has_oracle or shrinker.shown_by(difference.subject) is None:
            return None
        return next(
            filter(None, map(shrinker.shown_by, shrinker.smallest_first(seconds, self.progress))), None
        )

    def _with_twin(self, difference: Difference) -> Subject:
        """Patterns can be matched only on a tree, which a source has if little of it is lowered."""
        subject, backend = difference.subject.detached(), difference.backend
        if difference.known_as or not (twin := subject.twin()):
            return subject
        other = replace(difference, subject=twin.in_language(backend.release))
        machine = self._machine_for(other)
        if backend.semantics and not (machine and machine.run().outcome == difference.expected):
            return subject
        shown = self._alone(other)
        is_alike = shown and goes_wrong_alike(difference.expected, shown.actual, difference.actual)
        return subject.with_twin(other.subject) if is_alike else subject

    def _blame(self, difference: Difference, source: Path, confirmed: Confirmation) -> Blame:
        known, backend = self.comparer.known, difference.backend
        is_by_variant = known.oracle.variant is not SPECIFICATION and backend.semantics
        machine = self._machine_for(difference) if is_by_variant else None
        if machine and kind_of_difference(machine.run(backend.semantics).outcome, difference.actual) is None:
            return "machine"
        if difference.known_as:
            return known.catalogue.blame_for(difference.known_as[0], backend)
        if confirmed != "alone":
            return "unknown"
        return blame(source, difference.expectation, difference.actual, backend, self.runner)

    def _described(self, difference: Difference, confirmed: Confirmation) -> Finding:
        with written([difference.subject]) as (source,):
            culprit = self._blame(difference, source, confirmed)
            command = difference.backend.command_to_show(difference.actual, source, self.runner)
        is_checked_again = confirmed == "alone" and culprit != "machine" and not difference.known_as
        if is_checked_again and self._alone(difference) is None:
            confirmed = "sometimes"
        return Finding(
            difference.kind if confirmed == "alone" else "flaky",
            culprit,
            confirmed,
            difference.origin,
            difference.backend,
            command,
            self._with_twin(difference),
            difference.expectation,
            named_as_repro(difference.actual),
            dart_version=difference.backend.about(),
        )

    def with_signature(self, finding: Finding) -> Finding:
        """With the versions that have its bug, and the passes that the bug needs."""
        if finding.confirmed != "alone" or finding.blame == "machine":
            return finding
        backend, cured_by = finding.backend, None
        with written([finding.subject]) as (source,):
            symptoms = symptoms_by_version(source, finding.expected, finding.actual, backend, self.runner)
        if finding.blame == "optimizer" and backend.switches:
            runner = self.runner.impatient() if finding.kind == "hang" else self.runner
            cured_by = curing_passes(
                finding.subject, backend, runner, lambda o: not finding.expectation.mismatch(o)
            )
        return replace(
            finding,
            versions={version: symptoms[version] is not None for version in sorted(symptoms, key=release_of)},
            symptoms=tuple(dict.fromkeys(filter(None, symptoms.values()))),
            cured_by=cured_by,
            remark="\n\n".join(filter(None, [finding.remark, *ways_without_flags(finding, self.runner)])),
        )
