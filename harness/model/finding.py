"""A difference as it stands after triage."""

from dataclasses import dataclass, field
from typing import Literal

from harness.backends import Backend
from harness.compare import Kind
from harness.model.expectation import Expectation
from harness.sdk.dart import release_of
from harness.signature import Blame, Failure, Symptom, headline
from harness.subjects import Subject
from machine.outcome import Outcome

Confirmation = Literal["alone", "batch-only", "sometimes"]


@dataclass(frozen=True)
class Finding:
    """`confirmed` says how it shows: on the standalone file, only in its batch, or only sometimes.

    `known_as` names the known bug that it is. `original` is its subject before reduction. `versions`, the `symptoms`
    on those, and the passes that it is `cured_by` are measured only for a new finding. `dart_version` is what
    `dart --version` says.
    """

    kind: Kind
    blame: Blame
    confirmed: Confirmation
    origin: str
    backend: Backend
    command: str
    subject: Subject
    expectation: Expectation
    actual: Outcome
    original: Subject | None = None
    known_as: str | None = None
    versions: dict[str, bool] = field(default_factory=dict)
    symptoms: tuple[Symptom, ...] = ()
    cured_by: tuple[str, ...] | None = None
    is_still_there: bool = False
    remark: str = ""
    dart_version: str = ""

    @property
    def expected(self) -> Outcome:
        return self.expectation.outcome

    @property
    def headline(self) -> str:
        return headline(self.actual)

    @property
    def failure(self) -> Failure:
        """The name of a command is no version of Dart."""
        return Failure(
            self.kind,
            self.blame,
            self.versions or ({self.backend.implementation: True} if self.backend.version else {}),
            self.backend.component,
            self.backend.flags,
            self.headline,
            symptoms=self.symptoms or tuple(filter(None, [Symptom.of(self.expected, self.actual)])),
            cured_by=self.cured_by,
        )

    @property
    def failing_versions(self) -> str:
        """Each by name, since a range would take in versions that were not run."""
        showing = sorted((version for version, fails in self.versions.items() if fails), key=release_of)
        return ", ".join(showing) or self.backend.implementation
