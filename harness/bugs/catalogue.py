"""The bugs that the corpus has, and what each looks like on the implementation under test."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from harness.backends import Backend, Runner
from harness.bugs.replaying import is_listed, last_word, outcome_of, passes_curing_case
from harness.bugs.store import Case, case_files, read_case, read_failure
from harness.signature import Blame, Failure, Symptom
from harness.subjects.patterns import Pattern
from machine.outcome import Outcome


@dataclass(frozen=True, eq=False)
class Form:
    """A case that shows a bug. Its program is read only when it is needed."""

    path: Path
    failure: Failure

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def bug(self) -> str:
        return self.failure.bug or self.name

    @cached_property
    def case(self) -> Case:
        return read_case(self.path)

    @property
    def pattern(self) -> Pattern:
        return self.case.subject.pattern

    def could_be_in(self, backend: Backend) -> bool:
        """Not if the bug is another component's, or was absent from the last version before this one."""
        return backend.could_have(self.failure) and last_word(self.failure, backend) is not False


@lru_cache(2048)
def _form_in(path: Path, contents: bytes) -> Form | None:
    """Each property needs the whole corpus. `contents` is only part of the key."""
    failure = read_failure(path)
    return Form(path, failure) if failure else None


def read_forms(folders: Iterable[Path]) -> list[Form]:
    """Of two cases with one name the later counts, unless only the earlier has a signature."""
    forms: dict[str, Form] = {}
    for path in (path for folder in dict.fromkeys(folders) for path in case_files(folder)):
        form = _form_in(path, path.read_bytes())
        if form and (form.failure.symptoms or form.name not in forms):
            forms[form.name] = form
    return list(forms.values())


class Catalogue:
    """An implementation has a bug only if it fails the bug's own case, so each is run there when first asked for."""

    def __init__(self, forms: Iterable[Form], runner: Runner) -> None:
        self.forms = list(forms)
        self._runner = runner
        self._outcomes: dict[tuple[Form, str, str], Outcome] = {}
        self._cures: dict[tuple[Form, str], frozenset[str]] = {}

    def forms_of(self, name: str) -> list[Form]:
        """All forms of the bug that has a case of this name."""
        bugs = {form.bug for form in self.forms if name in (form.name, form.bug)}
        return [form for form in self.forms if form.bug in bugs]

    def blame_for(self, name: str, backend: Backend) -> Blame:
        """A bug of the optimiser may also have a form in release builds, which is blamed on those."""
        failures = [form.failure for form in self.forms if name in (form.name, form.bug)]
        return next(filter(backend.could_have, failures), failures[0]).blame

    def outcome_of(self, form: Form, backend: Backend) -> Outcome:
        stands_in = backend.stands_in_for(form.failure)
        if (key := (form, backend.implementation, backend.component * stands_in)) not in self._outcomes:
            is_hang = form.failure.kind == "hang" and is_listed(form.failure, backend)
            self._outcomes[key] = outcome_of(
                form.case, backend, self._runner.impatient() if is_hang else self._runner, stands_in
            )
        return self._outcomes[key]

    def reproduced(self, form: Form, backend: Backend) -> Symptom | None:
        """How the case fails on that implementation, if it does so as its signature says."""
        if last_word(form.failure, backend) is False:
            return None
        symptom = Symptom.of(form.case.expected, self.outcome_of(form, backend))
        return symptom if symptom and form.failure.is_shown_by(symptom, backend.implementation) else None

    def passes_curing(self, form: Form, backend: Backend) -> frozenset[str]:
        if form.failure.cured_by is not None:
            return frozenset(form.failure.cured_by)
        if (key := (form, backend.implementation)) not in self._cures:
            self._cures[key] = frozenset(passes_curing_case(form.case, backend, self._runner) or ())
        return self._cures[key]

    def is_listed_for(self, name: str, backend: Backend) -> bool:
        """Whether the corpus already says that this implementation has the bug."""
        failures = (form.failure for form in self.forms_of(name))
        return any(is_listed(failure, backend) and last_word(failure, backend) for failure in failures)
