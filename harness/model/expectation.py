"""What is right for a program, and on whose word."""

from dataclasses import dataclass, replace
from typing import Literal

from harness.backends import Backend
from harness.backends.base import ACCEPTED, SOUND
from harness.compare import Kind, has_crashed, kind_of_difference
from harness.sdk import DEFAULT_VERSION
from harness.storage import store_subclasses
from machine.outcome import Ending, Outcome

Basis = Literal["specification", "lowering", "user", "witness", "self-check", "no-crash", "rule"]

# What a report says of each basis, and how far it can be trusted.
_GROUNDS: dict[Basis, tuple[str, str]] = {
    "specification": ("by the language specification", ""),
    "lowering": (
        f"by the language specification, on the Kernel that Dart {DEFAULT_VERSION} makes of it",
        f"The expected output rests on the front end of Dart {DEFAULT_VERSION}, and is wrong if that is.",
    ),
    "user": ("by the file that was given with it", "The blame holds only if the given output is right."),
    "self-check": (
        "by the test's own checks",
        "The test fails its own check. The blame holds only if the test is right.",
    ),
    "witness": (
        "as on {witness}",
        "This compares Dart with itself, not with the specification: either may be wrong, or Dart may leave it open.",
    ),
    "rule": ("by a rule of the language specification", ""),
    "no-crash": ("anything but a crash", ""),
}


@dataclass(frozen=True)
class Expectation:
    """`outcome` is what a report shows on the expected side."""

    outcome: Outcome
    basis: Basis
    witness: Backend | None = None

    def mismatch(self, observed: Outcome) -> Kind | None:
        return kind_of_difference(self.outcome, observed)

    def on(self, backend: Backend) -> "Expectation":
        """A back end without output must only have no complaint."""
        return self if backend.semantics else replace(self, outcome=SOUND if backend.is_monitor else ACCEPTED)

    @property
    def is_the_machines(self) -> bool:
        return self.basis in ("specification", "lowering")

    @property
    def label(self) -> str:
        return "machine" if self.is_the_machines else self.witness.name if self.witness else "expected"

    @property
    def grounds(self) -> str:
        return _GROUNDS[self.basis][0].format(witness=self.label)

    @property
    def doubt(self) -> str:
        return _GROUNDS[self.basis][1]


@dataclass(frozen=True)
class Prints(Expectation):
    """These lines, and then this ending."""

    basis: Basis = "specification"


@dataclass(frozen=True)
class AgreesWith(Expectation):
    """What its `witness` does."""

    basis: Basis = "witness"


@dataclass(frozen=True)
class NoCrash(Expectation):
    """Nor a broken claim, nor a disagreement of the front ends."""

    outcome: Outcome = Outcome(())  # noqa: RUF009
    basis: Basis = "no-crash"

    def mismatch(self, observed: Outcome) -> Kind | None:
        is_wrong = has_crashed(observed) or observed.ending.kind in ("unsound", "disagreement")
        return super().mismatch(observed) if is_wrong else None


@dataclass(frozen=True)
class Rejection(Expectation):
    outcome: Outcome = Outcome((), Ending("rejected"))  # noqa: RUF009
    basis: Basis = "user"

    def on(self, backend: Backend) -> Expectation:
        return super().on(backend) if backend.is_monitor else self

    @property
    def grounds(self) -> str:
        return super().grounds if self.basis != "user" else "on the word of whoever gave the file"

    @property
    def doubt(self) -> str:
        return "The finding holds only if the file has a compile-time error." * (self.basis != "rule")


store_subclasses(Expectation, [Prints, AgreesWith, NoCrash, Rejection])
