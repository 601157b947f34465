"""The compilers' front end by itself, and whether it agrees with the analyzer on which programs are valid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar
from urllib.parse import unquote

from harness.backends.analyzer import Analyzer
from harness.backends.base import ACCEPTED, SOUND, Backend, Batch, Observations, Runner
from harness.backends.batching import Unit
from harness.backends.front_end import DIAGNOSTIC, compile_file
from harness.backends.kernel import kernel_of
from harness.backends.sdk_backend import Checker
from harness.backends.vm import Vm
from harness.files import scratch_folder
from harness.signature import PLACE, Blame, Failure
from harness.source.grammar import chain_at
from machine.outcome import Ending, Outcome

_LIBRARIES = Path(__file__).with_name("libraries.dart")
_NO_MAIN = "No 'main' method found"
_POSITION = re.compile(r"(?:file://)?(.+\.dart):(\d+):(\d+): ")
_BY_THE_ANALYZER, _BY_THE_FRONT_END = "only the analyzer rejects it", "only the front end rejects it"

# The errors that only one of the two reports by design, each with the reason and where that is stated.
BY_DESIGN = {
    r"Dart library '.*' is not available on this platform": (
        "The analyzer knows the libraries of every platform (the SDK's lib/libraries.json says which each has)."
    ),
    r"JS interop library '.*' can't be imported": "The same.",
}


@dataclass(frozen=True)
class FrontEnd(Checker):
    """It compiles a library and runs nothing."""

    component = "front-end"
    blame: ClassVar[Blame] = "front-end"
    mode: str = "front-end"

    def observe(self, batch: Batch) -> Observations:
        build = kernel_of(batch, self.dart, _LIBRARIES)
        return (
            (s, ACCEPTED if isinstance(unit := build[s], Unit) else Outcome((), unit)) for s in batch.sources
        )

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        with scratch_folder() as scratch:
            failure = compile_file(self.dart, source, scratch / "alone.dill", runner.limits)
        if failure and failure.kind == "rejected" and _NO_MAIN in failure.text:
            return runner.run([source], self)[0]
        return Outcome((), failure) if failure else ACCEPTED

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        return self.typed(self.dart.compile_command(file, file.with_suffix(".dill"), None, flags))

    def options(self) -> list[str]:
        return Vm(self.dart).options()

    def could_have(self, failure: Failure) -> bool:
        is_the_vms = failure.component == Vm.component and failure.blame == "front-end"
        return super().could_have(failure) or is_the_vms


def _errors(diagnostics: str) -> list[str]:
    """Each from its file to the end of its line."""
    starts = (found.start(1) for found in DIAGNOSTIC.finditer(diagnostics))
    return [diagnostics[start:].partition("\n")[0] for start in starts]


def _place_of(error: str) -> str:
    if (found := _POSITION.match(error)) is None or not (file := Path(unquote(found[1]))).is_file():
        return ""
    return " ".join(chain_at(file.read_bytes(), int(found[2]), int(found[3])))


def compared(by_front_end: Outcome, by_analyzer: Outcome) -> Outcome:
    """A crash is the business of the one that has crashed."""
    kinds = by_front_end.ending.kind, by_analyzer.ending.kind
    if not set(kinds) <= {"accepted", "rejected"}:
        return Outcome((), Ending("unchecked", "one of the two gave no verdict"))
    if kinds[0] == kinds[1]:
        return SOUND
    who, said = (
        (_BY_THE_FRONT_END, by_front_end) if kinds[0] == "rejected" else (_BY_THE_ANALYZER, by_analyzer)
    )
    errors = _errors(text := said.ending.text) or [text.partition("\n")[0]]
    # What follows from such an error is no disagreement either.
    if any(re.search(pattern, error) for pattern in BY_DESIGN for error in errors):
        return Outcome((), Ending("unchecked", "only one of the two reports its error, by design"))
    message = errors[0].partition("Error: ")[2] or errors[0]
    return Outcome((), Ending("disagreement", f"{who}: {message}\n{PLACE}{_place_of(errors[0])}\n{text}"))


@dataclass(frozen=True)
class FrontEnds(Checker):
    """Its only complaint is that one of the two accepts what the other rejects."""

    component = "front-ends"
    blame: ClassVar[Blame] = "unknown"
    is_monitor = True
    mode: str = "front-ends"

    @property
    def both(self) -> tuple[FrontEnd, Analyzer]:
        return FrontEnd(self.dart), Analyzer(self.dart)

    @property
    def is_available(self) -> bool:
        return Analyzer(self.dart).is_available

    def observe(self, batch: Batch) -> Observations:
        first, second = map(batch.outcomes, self.both)
        return ((source, compared(first[source], second[source])) for source in batch.sources)

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        return compared(*(each.observe_alone(source, runner) for each in self.both))

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        return "; ".join(each.command(file, flags) for each in self.both)

    def options(self) -> list[str]:
        return Vm(self.dart).options()

    def one_sided(self, outcome: Outcome) -> tuple[Backend, Outcome] | None:
        if outcome.ending.kind != "disagreement":
            return None
        who, _, diagnostics = outcome.ending.text.split("\n", 2)
        return self.both[who.startswith(_BY_THE_ANALYZER)], Outcome((), Ending("rejected", diagnostics))
