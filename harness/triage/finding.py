"""A difference as it was first seen, and as it stands after triage."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from harness.compare import Kind, first_difference
from harness.corpus import Blame, Failure
from harness.lab import Target
from harness.sdk.dart import release_of
from machine.kernel.nodes import Program
from machine.outcome import Outcome

Confirmation = Literal["alone", "batch-only", "sometimes"]


def headline(expected: Outcome, outcome: Outcome) -> str:
    """The cause of a crash, a rejection or a stuck machine, without what varies from program to program."""
    if expected.ending.kind == "stuck":
        return expected.ending.text
    text = outcome.ending.text
    if outcome.ending.kind == "rejected":
        return re.sub(
            r"(?<!\w)'[^\n]*?'(?=[ .,\n]|$)|\d+", "_", text.partition("Error: ")[2].partition("\n")[0]
        )
    return text.partition("\n")[0] if outcome.ending.kind == "crash" else ""


@dataclass(frozen=True)
class Difference:
    """`program` is the tree if it was generated or read from JSON; otherwise `file` is the program.

    It is a known bug if `deviations` explain it or a `workaround` cures it.
    """

    name: str
    origin: str
    kind: Kind
    target: Target
    failing: tuple[str, ...]
    expected: Outcome
    actual: Outcome
    deviations: tuple[str, ...] = ()
    program: Program | None = None
    file: Path | None = None
    workaround: str | None = None

    @property
    def known_causes(self) -> tuple[str, ...]:
        return (self.workaround,) if self.workaround else self.deviations

    @property
    def symptom(self) -> str:
        """What can be told about its cause before it is reduced."""
        first = first_difference(self.expected, self.actual)
        # Programs print what they catch by its type, which is the one thing about a line that is not chance.
        errors = [line if re.fullmatch(r"\w*Error", line) else "-" for line in (first.expected, first.actual)]
        cause = headline(self.expected, self.actual) or " ".join(errors)
        return " ".join(self.known_causes or (self.kind, self.expected.ending.kind, *self.failing, cause))


@dataclass(frozen=True)
class Finding:
    """`confirmed` says how it shows: on the standalone file, only in its batch, or only sometimes.

    `known_as` names the deviations or the corpus case that it is. `traits` are what grouping compares.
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

    @property
    def failure(self) -> Failure:
        versions = self.versions or {self.target.version: True}
        return Failure(
            self.kind, self.blame, versions, self.target.mode.flags, headline(self.expected, self.actual)
        )

    @property
    def version_range(self) -> str:
        tried = sorted(self.versions, key=release_of)
        showing = [version for version in tried if self.versions[version]] or [self.target.version]
        is_unbroken = (
            len(showing) > 2 and tried.index(showing[-1]) - tried.index(showing[0]) == len(showing) - 1
        )
        return f"{showing[0]} to {showing[-1]}" if is_unbroken else ", ".join(showing)
