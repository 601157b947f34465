"""The bugs that the corpus has, and what each looks like on the implementation under test."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from harness.corpus import Blame, Case, Failure, Symptom, case_files, read_case
from harness.corpus.replaying import outcome_of, passes_curing
from harness.lab import Lab, Target
from harness.source.files import read_files, words_of
from harness.triage.traits import traits_of
from machine.outcome import Outcome


@dataclass(frozen=True, eq=False)
class Form:
    """A case that shows a bug."""

    path: Path
    case: Case
    failure: Failure

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def bug(self) -> str:
        return self.failure.bug or self.name

    @cached_property
    def traits(self) -> frozenset[str]:
        return traits_of(self.case.program) if self.case.program else frozenset()

    @cached_property
    def words(self) -> tuple[bytes, ...]:
        source = self.path.with_suffix(".dart")
        return words_of(read_files(source)) if source.is_file() else ()

    def could_be_in(self, target: Target) -> bool:
        """Not if that Dart is older than its language, or if the bug was absent from the last version before it.

        A bug of the release pipeline needs that, and a broken claim its monitor.
        """
        own = self.failure.mode
        if own.monitor != target.mode.monitor or (own.is_release and not target.mode.is_release):
            return False
        if target.dart is None:
            return True
        return self.case.is_for(target) and self.failure.last_word_on(target.dart.version) is not False


@lru_cache(2048)
def _case_in(path: Path, contents: bytes) -> Case:
    """Reading the shipped corpus takes seconds, and each property needs it. `contents` is only part of the key."""
    return read_case(path, checked=False)


def read_forms(folders: Iterable[Path]) -> list[Form]:
    """Of two cases with one name the later counts, unless only the earlier has a signature."""
    forms: dict[str, Form] = {}
    for path in (path for folder in dict.fromkeys(folders) for path in case_files(folder)):
        case = _case_in(path, path.read_bytes())
        if case.failure and (case.failure.symptoms or path.stem not in forms):
            forms[path.stem] = Form(path, case, case.failure)
    return list(forms.values())


@dataclass(frozen=True)
class Sighting:
    """A case has just failed as its signature says."""

    form: Form
    outcome: Outcome
    symptom: Symptom


class Catalogue:
    """An implementation has a bug only if it fails the bug's own case, so each is run there when first asked for."""

    def __init__(self, forms: Iterable[Form], lab: Lab) -> None:
        self.forms = list(forms)
        self._lab = lab
        self._sightings: dict[tuple[Form, object], Sighting | None] = {}
        self._cures: dict[tuple[Form, object], frozenset[str]] = {}

    def forms_of(self, name: str) -> list[Form]:
        """All forms of the bug that has a case of this name."""
        bugs = {form.bug for form in self.forms if form.name == name}
        return [form for form in self.forms if form.bug in bugs]

    def blame_for(self, name: str, target: Target) -> Blame:
        """A bug of the optimiser may also have a form in release builds, which is blamed on those."""
        failures = [form.failure for form in self.forms if name in (form.name, form.bug)]
        alike = (failure for failure in failures if failure.mode.is_release == target.mode.is_release)
        return next(alike, failures[0]).blame

    def sighting(self, form: Form, target: Target) -> Sighting | None:
        if not form.could_be_in(target):
            return None
        if (key := (form, target.dart or target)) not in self._sightings:
            self._sightings[key] = self._look_for(form, target)
        return self._sightings[key]

    def _look_for(self, form: Form, target: Target) -> Sighting | None:
        outcome = outcome_of(form.path, form.case, target, self._lab)
        symptom = Symptom.of(form.case.expected, outcome)
        return (
            Sighting(form, outcome, symptom)
            if symptom and form.failure.is_shown_by(symptom, target.dart)
            else None
        )

    def forms_failing_like(self, symptom: Symptom, name: str, target: Target) -> Iterator[Form]:
        """Of that bug, and on that target."""
        for form in self.forms_of(name):
            if (sighting := self.sighting(form, target)) and symptom.could_be(sighting.symptom):
                yield form

    def passes_curing(self, form: Form, target: Target) -> frozenset[str]:
        if form.failure.cured_by is not None:
            return frozenset(form.failure.cured_by)
        if (key := (form, target.dart)) not in self._cures:
            self._cures[key] = frozenset(passes_curing(form.path, form.case, target, self._lab) or ())
        return self._cures[key]

    def is_listed_for(self, name: str, target: Target) -> bool:
        """Whether the corpus already says that this implementation has the bug."""
        return any(form.failure.versions.get(target.implementation) for form in self.forms_of(name))
