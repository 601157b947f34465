"""A program on which a back end does not do what is expected."""

import re
from dataclasses import dataclass, replace

from harness.backends import Backend
from harness.compare import Kind, first_difference
from harness.model.expectation import Expectation
from harness.signature import Symptom, cause_of
from harness.subjects import Subject
from machine.outcome import Outcome


@dataclass(frozen=True)
class Difference:
    """`failing` names each back end that went wrong in this way.

    `known_as` names the known bugs that account for it. Those of them that are `still_there` were not
    known to be in this implementation.
    """

    name: str
    origin: str
    subject: Subject
    backend: Backend
    expectation: Expectation
    actual: Outcome
    failing: tuple[str, ...] = ()
    known_as: tuple[str, ...] = ()
    still_there: tuple[str, ...] = ()

    @property
    def expected(self) -> Outcome:
        return self.expectation.outcome

    @property
    def symptom(self) -> Symptom:
        symptom = Symptom.of(self.expected, self.actual)
        assert symptom is not None
        return symptom

    @property
    def kind(self) -> Kind:
        return self.symptom.kind

    def in_subject(self, subject: Subject, expectation: Expectation, actual: Outcome) -> "Difference":
        """As another program shows it. Whether that is by a known bug is still to be decided."""
        return replace(
            self, subject=subject, expectation=expectation, actual=actual, known_as=(), still_there=()
        )

    def as_rejection(self) -> "Difference | None":
        """A disagreement, as it is if the program is valid."""
        if (side := self.backend.one_sided(self.actual)) is None:
            return None
        return replace(self, backend=side[0], expectation=self.expectation.on(side[0]), actual=side[1])

    @property
    def outline(self) -> str:
        """What can be told about its cause before it is reduced."""
        first = first_difference(self.expected, self.actual)
        # Programs print what they catch by its type, which is the one thing about a line that is not chance.
        errors = [line if re.fullmatch(r"\w*Error", line) else "-" for line in (first.expected, first.actual)]
        cause = cause_of(self.actual) or " ".join(errors)
        return " ".join(self.known_as or (self.kind, self.expected.ending.kind, *self.failing, cause))


def bug_on(bug: str, backend: Backend) -> str:
    """As reports name a known bug that is still there."""
    return f"{bug} on {backend.implementation}"
