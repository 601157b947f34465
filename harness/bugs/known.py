"""Is this difference a known bug? Nothing else decides that.

It takes two things. Something must point to the bug: the same source, a deviation with which the machine does just what
Dart did, the same crash, a cure by taking out what matches its case, or the same constructs after reduction. And the
difference must match the bug's signature, on an implementation that fails the bug's own case. Any mismatch vetoes.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from harness.bugs.catalogue import Catalogue, Form, read_forms
from harness.bugs.cures import Cures
from harness.bugs.deviations import Deviations
from harness.bugs.vetoes import Vetoes
from harness.compare import kind_of_difference
from harness.model.difference import Difference
from harness.oracle import Machine, Oracle
from harness.signature import OUT_OF_MEMORY, Blame, are_compatible, headline
from harness.subjects import Subject
from harness.subjects.patterns import Labelled, Match, matches_of_all
from harness.subjects.resemblance import similarity


@dataclass(frozen=True)
class _Resemblance:
    """The shares of their constructs that a program and a case must have in common."""

    around_a_site: float
    of_the_case: float
    on_average: float


# The more that a signature says, the less the constructs have to. `ci.benchmarks.leave_one_out` was used to fit these.
_WITH_A_CAUSE = _Resemblance(0.5, 0.4, 0.45)
_WITH_PASSES = _Resemblance(0.5, 0.6, 0.55)
_WITH_NEITHER = _Resemblance(0.85, 0.45, 0.6)


_CURES_FOR_A_BUG = 6


def _resemblance_for(form: Form, difference: Difference) -> _Resemblance:
    if form.failure.blame == "optimizer":
        return _WITH_PASSES
    return _WITH_A_CAUSE if difference.symptom.causes else _WITH_NEITHER


def _is_telling(form: Form, match: Match, difference: Difference) -> bool:
    """A wrong result that shows on the plain VM has no signature to speak of.

    That it goes with a construct of the language, such as `finally`, says too little then. A member of the library will do.
    """
    has_signature = form.failure.blame not in ("front-end", "runtime", "unknown") or bool(
        difference.symptom.causes
    )
    return has_signature or re.match(r"\.[a-z]|core::", match.label) is not None


class KnownBugs:
    """Those that have a case in one of the folders. `without` leaves bugs out."""

    def __init__(self, folders: Iterable[Path], oracle: Oracle, without: Iterable[str] = ()) -> None:
        self.oracle = oracle
        self._folders, self._without = tuple(folders), frozenset(without)

    @cached_property
    def catalogue(self) -> Catalogue:
        forms = (form for form in read_forms(self._folders) if form.bug not in self._without)
        return Catalogue(forms, self.oracle.runner)

    @cached_property
    def deviations(self) -> Deviations:
        return Deviations(self.catalogue)

    def _known_as(self, difference: Difference, *names: str) -> Difference:
        unlisted = tuple(name for name in names if not self.catalogue.is_listed_for(name, difference.backend))
        return replace(difference, known_as=names, still_there=unlisted)

    def recognise(
        self, difference: Difference, machine: Machine | None, preceding: Sequence[Path] = ()
    ) -> tuple[Difference, Subject | None]:
        """The difference with the bugs that it is `known_as`; and for a known failure to compile, the cured program.

        `machine` has what the machine ran. `preceding` ran before it in its batch.
        """
        if (rejection := difference.as_rejection()) and (
            names := self.recognise(rejection, None)[0].known_as
        ):
            return self._known_as(difference, *names), None
        vetoes = Vetoes(self.catalogue, self.deviations, difference, machine, preceding, self.oracle.runner)
        if names := vetoes.deviations:
            return self._known_as(difference, *names), None
        is_uncompiled = difference.symptom.is_compile_failure
        # A failure to compile hides what the program does, so a cure is sought even if its crash is known.
        # But each try could fill the memory again.
        wants_cure = is_uncompiled and OUT_OF_MEMORY not in headline(difference.actual)
        form = self._by_source(difference, vetoes) or (None if wants_cure else self._by_crash(vetoes))
        if form is None and (cure := self._by_cure(difference, vetoes)):
            return self._known_as(difference, cure[0].bug), cure[1] if is_uncompiled else None
        form = form or self._by_crash(vetoes)
        return self._known_as(difference, form.bug) if form else difference, None

    def recognise_reduced(self, reduced: Difference, machine: Machine | None, blame: Blame) -> Difference:
        """What is left after reduction is what its bug needs, so it may also be known by its constructs."""
        rejection = reduced.as_rejection()
        if rejection and (names := self.recognise_reduced(rejection, None, rejection.backend.blame).known_as):
            return self._known_as(reduced, *names)
        vetoes = Vetoes(
            self.catalogue, self.deviations, reduced, machine, (), self.oracle.runner, is_reduced=True
        )
        if names := vetoes.deviations:
            return self._known_as(reduced, *names)
        form = (
            self._by_source(reduced, vetoes)
            or self._by_crash(vetoes)
            or self._by_constructs(reduced, blame, vetoes)
        )
        # A cure is held to the stricter rule for passes, as it is before reduction.
        if form is None and (cure := self._by_cure(reduced, vetoes.before_reduction())):
            form = cure[0]
        return self._known_as(reduced, form.bug) if form else reduced

    def left_over(self, original: Difference, reduced: Subject) -> Difference | None:
        """What is still wrong with a program once all that matches its reduced form is taken out.

        Reduction keeps only one of a program's bugs, and that may be a known one.
        """
        cures = Cures(original, self.oracle, self.deviations)
        matches = reduced.pattern.matches(cures.suspect, _WITH_PASSES.around_a_site)
        rest = None
        for cure in filter(None, map(cures.without, matches)):
            actual = cures.outcome(cure, (original.backend, ()))
            if cures.is_right(cure, actual) and cures.is_narrow(cure):
                return None
            if rest is None and kind_of_difference(cure.expectation.outcome, actual):
                rest = original.in_subject(cure.subject, cure.expectation, actual), cure.machine
        judged = rest and self.recognise(*rest)[0]
        return None if judged is None or judged.known_as else judged

    def _by_source(self, difference: Difference, vetoes: Vetoes) -> Form | None:
        backend = difference.backend
        shown = [
            form
            for form in vetoes.forms
            if form.failure.is_shown_by(difference.symptom, backend.implementation)
        ]
        words = difference.subject.words if shown else ()
        same = (form for form in shown if form.case.subject.words == words)
        return next((form for form in same if self.catalogue.reproduced(form, backend)), None)

    def _by_crash(self, vetoes: Vetoes) -> Form | None:
        return next(
            (form for form in vetoes.forms if vetoes.has_frames_of(form) and vetoes.allow(form)), None
        )

    def _by_cure(self, difference: Difference, vetoes: Vetoes) -> tuple[Form, Subject] | None:
        if not vetoes.without_deviations:
            return None
        cures = Cures(difference, self.oracle, self.deviations)
        by_bug = self._matches(difference, vetoes, cures.suspect)
        telling = [match for own in by_bug for form, match in own if _is_telling(form, match, difference)]
        for matches in by_bug:
            # The passes rule most bugs out, and sooner than a cure can be made.
            if (setting := vetoes.setting) is None or not vetoes.needs_passes_of(matches[0][0]):
                continue
            for form, match in matches:
                # To drop a spelling is the cheaper cure, and keeps all of the program.
                cure = cures.by_spellings(form.pattern.program.spellings, setting)
                if cure is None and _is_telling(form, match, difference):
                    cures.screen(telling, setting)
                    cure = cures.by_taking_out(match, setting)
                if cure and vetoes.allow(form):
                    return form, cure.subject
        return None

    def _matches(
        self, difference: Difference, vetoes: Vetoes, program: Labelled
    ) -> list[list[tuple[Form, Match]]]:
        """For each bug, its best match on each construct, and then those on what all its cases have. The best come first."""
        found = [
            (form, match)
            for form in vetoes.without_deviations
            for match in form.pattern.matches(program, _resemblance_for(form, difference).around_a_site)
        ]
        by_bug: dict[str, dict[str, tuple[Form, Match]]] = {}
        for form, match in sorted(found, key=lambda pair: -pair[1].share):
            by_bug.setdefault(form.bug, {}).setdefault(match.label, (form, match))
        ranked = {bug: list(matches.values())[:_CURES_FOR_A_BUG] for bug, matches in by_bug.items()}
        for bug, form in {form.bug: form for form in vetoes.without_deviations if form.pattern.sites}.items():
            patterns = [other.pattern for other in self.catalogue.forms_of(bug) if other.pattern.sites]
            if shared := matches_of_all(patterns, program):
                ranked.setdefault(bug, []).extend((form, match) for match in shared)
        return list(ranked.values())

    def _by_constructs(self, reduced: Difference, blame: Blame, vetoes: Vetoes) -> Form | None:
        # A missing error has no signature, and one word can decide which rule a program breaks.
        if reduced.symptom.kind == "accepted":
            return None
        alike = []
        for form in vetoes.without_deviations:
            if are_compatible(blame, form.failure.blame):
                of_case, of_own = similarity(form.case.subject, reduced.subject, reduced.kind == "rejected")
                least = _resemblance_for(form, reduced)
                if of_case >= least.of_the_case and (of_case + of_own) / 2 >= least.on_average:
                    alike.append((of_case + of_own, form))
        ranked = (form for _, form in sorted(alike, key=lambda pair: -pair[0]))
        return next(
            (form for form in ranked if vetoes.allow(form) and vetoes.is_in_the_same_versions(form)), None
        )
