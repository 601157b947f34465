"""A difference as it was first seen, and as it stands after triage."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from harness.compare import Kind, first_difference, kind_of_difference
from harness.corpus import Blame, Failure, Symptom
from harness.corpus.signature import plain_cause
from harness.emitter import as_listing
from harness.lab import Target, written
from harness.sdk.dart import release_of
from harness.source.files import MAIN, as_utf8
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome
from machine.variants.deviations import DEVIATIONS, Deviation

REPRO = Path(MAIN)

Confirmation = Literal["alone", "batch-only", "sometimes"]


@dataclass(frozen=True)
class Reference:
    """Where an expected outcome comes from.

    The machine gives it by the `specification`, or on the pinned front end's `lowering` of a file. Otherwise the
    `user` does, or a `witness`. A test with a `self-check` must pass that; or else all that is expected is `no-crash`.
    """

    basis: Literal["specification", "lowering", "user", "witness", "self-check", "no-crash"] = "specification"
    witness: Target | None = None

    @property
    def label(self) -> str:
        """For the expected side of a difference."""
        if self.basis in ("specification", "lowering"):
            return "machine"
        return self.witness.name if self.witness else "expected"


SPECIFIED = Reference()


def headline(expected: Outcome, outcome: Outcome) -> str:
    """The cause of a crash, a rejection or a stuck machine, without what varies from program to program."""
    if expected.ending.kind == "stuck":
        return expected.ending.text
    text = outcome.ending.text
    if outcome.ending.kind == "rejected":
        return plain_cause(text.partition("Error: ")[2].partition("\n")[0])
    return text.partition("\n")[0] if outcome.ending.kind == "crash" else ""


def has_failed_to_compile(expected: Outcome, actual: Outcome) -> bool:
    symptom = Symptom.of(expected, actual)
    return symptom is not None and symptom.is_compile_failure


def sighting(bug: str, target: Target) -> str:
    return f"{bug} on {target.implementation}"


@contextmanager
def as_file(program: Program | None, file: Path | None) -> Iterator[Path]:
    """The tree's source, for as long as the block runs; or without a tree, the file."""
    if program is None:
        assert file is not None
        with as_utf8(file) as source:
            yield source
    else:
        with written([program]) as (source,):
            yield source


@dataclass(frozen=True)
class Difference:
    """`program` is the tree if it was generated or read from JSON; otherwise `file` is the program.

    `known_as` names the known bugs that account for it. Those of them that are `still_there` were not
    known to be in this implementation.
    """

    name: str
    origin: str
    kind: Kind
    target: Target
    failing: tuple[str, ...]
    expected: Outcome
    actual: Outcome
    known_as: tuple[str, ...] = ()
    program: Program | None = None
    file: Path | None = None
    still_there: tuple[str, ...] = ()
    reference: Reference = SPECIFIED

    def shown_by(self, program: Program, actual: Outcome) -> "Difference | None":
        """What is left of it in another program that should do the same."""
        kind = kind_of_difference(self.expected, actual)
        return kind and replace(self, kind=kind, program=program, actual=actual, known_as=(), still_there=())

    @property
    def deviation(self) -> Deviation | None:
        """The one that it is known by."""
        return DEVIATIONS.get(self.known_as[0]) if self.known_as else None

    @property
    def is_compile_failure(self) -> bool:
        return has_failed_to_compile(self.expected, self.actual)

    @property
    def sightings(self) -> list[str]:
        return [sighting(name, self.target) for name in self.still_there]

    @property
    def symptom(self) -> str:
        """What can be told about its cause before it is reduced."""
        first = first_difference(self.expected, self.actual)
        # Programs print what they catch by its type, which is the one thing about a line that is not chance.
        errors = [line if re.fullmatch(r"\w*Error", line) else "-" for line in (first.expected, first.actual)]
        cause = headline(self.expected, self.actual) or " ".join(errors)
        return " ".join(self.known_as or (self.kind, self.expected.ending.kind, *self.failing, cause))


@dataclass(frozen=True)
class Finding:
    """`confirmed` says how it shows: on the standalone file, only in its batch, or only sometimes.

    `known_as` names the known bug that it is. `traits` are what grouping compares. `versions`, the `symptoms`
    on those, and the passes that it is `cured_by` are measured only for a new finding. `text` is its source, and
    `libraries` are the files beside that. If that source is a user's, `program` is a tree that fails alike, if one does.
    """

    kind: Kind
    blame: Blame
    confirmed: Confirmation
    origin: str
    target: Target
    command: str
    text: str
    expected: Outcome
    actual: Outcome
    program: Program | None = None
    original: Program | None = None
    traits: frozenset[str] = frozenset()
    known_as: str | None = None
    versions: dict[str, bool] = field(default_factory=dict)
    symptoms: tuple[Symptom, ...] = ()
    cured_by: tuple[str, ...] | None = None
    is_still_there: bool = False
    libraries: dict[str, str] = field(default_factory=dict)
    reference: Reference = SPECIFIED
    remark: str = ""

    @property
    def files(self) -> dict[str, str]:
        return {REPRO.name: self.text, **self.libraries}

    @property
    def listing(self) -> str:
        return as_listing(self.files)

    @property
    def headline(self) -> str:
        return headline(self.expected, self.actual)

    @property
    def failure(self) -> Failure:
        """The name of a command is no version of Dart."""
        dart = self.target.dart
        return Failure(
            self.kind,
            self.blame,
            self.versions or ({dart.version: True} if dart else {}),
            self.target.mode.flags,
            self.headline,
            symptoms=self.symptoms or tuple(filter(None, [Symptom.of(self.expected, self.actual)])),
            cured_by=self.cured_by,
        )

    @property
    def failing_versions(self) -> str:
        """Each by name, since a range would take in versions that were not run."""
        showing = sorted((version for version, fails in self.versions.items() if fails), key=release_of)
        return ", ".join(showing) or self.target.implementation
