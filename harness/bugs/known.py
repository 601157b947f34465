"""Is this difference a known bug? Nothing else decides that.

It takes two things. Something must point to the bug: the same source, a deviation with which the machine does just what
Dart did, the same crash, a cure by taking out what matches its case, or the same constructs after reduction. And the
difference must match the bug's signature, on an implementation that fails the bug's own case. Any mismatch vetoes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from harness.bugs.catalogue import Catalogue, Form, read_forms
from harness.bugs.cures import Cures
from harness.bugs.deviations import Deviations
from harness.bugs.patterns import Labelled, Pattern
from harness.bugs.vetoes import Vetoes
from harness.compare import kind_of_difference
from harness.model.difference import Difference
from harness.oracle import Machine, Oracle
from harness.signature import Blame, are_compatible
from harness.subjects import Subject

# The shares of its constructs that a program must have in common with a case. A signature that is distinctive, by a
# diagnostic or by the passes that cure it, is evidence in itself, so it needs less.
_AROUND_A_SITE = {True: 0.5, False: 0.85}
_OF_THE_CASE = {True: 0.5, False: 0.7}
_OF_THE_REDUCED = {True: 0.3, False: 0.5}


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
        vetoes = Vetoes(self.catalogue, self.deviations, difference, machine, preceding, self.oracle.runner)
        if names := vetoes.deviations:
            return self._known_as(difference, *names), None
        is_uncompiled = difference.symptom.is_compile_failure
        # A failure to compile hides what the program does, so a cure is sought even if its crash is known.
        form = self._by_source(difference, vetoes) or (None if is_uncompiled else self._by_crash(vetoes))
        if form is None and (cure := self._by_cure(difference, vetoes)):
            return self._known_as(difference, cure[0].bug), cure[1] if is_uncompiled else None
        form = form or self._by_crash(vetoes)
        return self._known_as(difference, form.bug) if form else difference, None

    def recognise_reduced(self, reduced: Difference, machine: Machine | None, blame: Blame) -> Difference:
        """What is left after reduction is what its bug needs, so it may also be known by its constructs."""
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
        return self._known_as(reduced, form.bug) if form else self.recognise(reduced, machine)[0]

    def left_over(self, original: Difference, reduced: Subject) -> Difference | None:
        """What is still wrong with a program once all that matches its reduced form is taken out.

        Reduction keeps only one of a program's bugs, and that may be a known one.
        """
        if original.subject.tree is None or reduced.tree is None:
            return None
        cures = Cures(original, self.oracle, self.deviations, original.subject.tree)
        matches = Pattern(reduced.tree).matches(cures.patient, _AROUND_A_SITE[True])
        rest = None
        for cure in filter(None, map(cures.without, matches)):
            (actual,) = cures.outcomes([cure], (original.backend, ()))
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
        if difference.subject.tree is None or not vetoes.forms:
            return None
        cures = Cures(difference, self.oracle, self.deviations, difference.subject.tree)
        suspects = [
            (form, match)
            for form in vetoes.forms
            if form.pattern and not vetoes.is_imitated(form)
            for match in form.pattern.matches(cures.patient, _AROUND_A_SITE[vetoes.is_distinctive(form)])
        ]
        if not suspects or vetoes.setting is None:
            return None
        for forms, cure in cures.that_work(suspects, vetoes.setting):
            if form := next(filter(vetoes.allow, forms), None):
                return form, cure.subject
        return None

    def _by_constructs(self, reduced: Difference, blame: Blame, vetoes: Vetoes) -> Form | None:
        if reduced.subject.tree is None:
            return None
        own, alike = Labelled(reduced.subject.tree), []
        for form in vetoes.forms:
            if form.pattern and are_compatible(blame, form.failure.blame) and not vetoes.is_imitated(form):
                of_case, of_own = form.pattern.similarity(own)
                is_distinctive = vetoes.is_distinctive(form)
                if of_case >= _OF_THE_CASE[is_distinctive] and of_own >= _OF_THE_REDUCED[is_distinctive]:
                    alike.append((of_case + of_own, form))
        ranked = (form for _, form in sorted(alike, key=lambda pair: -pair[0]))
        return next(
            (form for form in ranked if vetoes.allow(form) and vetoes.is_in_the_same_versions(form)), None
        )
