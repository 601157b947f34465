"""Back ends that run a compiler's Kernel on the machine, and report whether a claim in it is broken."""

import re
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from harness.backends.base import SOUND, Batch, Observations, Runner
from harness.backends.batching import Build, Unit, unit_by_unit
from harness.backends.front_end import library_of, path_of
from harness.backends.kernel import compile_alone, has_readable_kernel, is_kernel, kernel_of
from harness.backends.sdk_backend import SdkBackend
from harness.emitter.flags import ENABLE_ASSERTS
from harness.files import scratch_folder
from machine.errors import InvalidProgram
from machine.outcome import Ending, Outcome
from machine.variants import monitors
from machine.variants.monitors import BrokenClaim, MonitoredComponent, Report

# A failure to compile is reported by the back end that the monitor goes with.
_UNCOMPILED = Outcome((), Ending("unchecked", "it does not compile"))
# Within a batch, each name has that of its library before it.
_LIBRARY_PREFIX = re.compile(r"\b[\w#]+::")


def _described(broken: BrokenClaim) -> str:
    file = path_of(broken.uri)
    found = f"it is {broken.found}" if broken.found else "it is reached"
    said = f"{broken.kind} at {file.name}:{broken.line}: claimed to be {broken.claim}, but {found}"
    said = _LIBRARY_PREFIX.sub("", said)
    lines = file.read_text(errors="replace").split("\n") if file.is_file() else []
    return f"{said}\n{lines[broken.line - 1].strip()}" if 0 < broken.line <= len(lines) else said


def _outcome_of(report: Report) -> Outcome:
    if report.broken:
        return Outcome((), Ending("unsound", _described(report.broken)))
    return Outcome((), Ending("unchecked", report.stopped)) if report.stopped else SOUND


@dataclass(frozen=True)
class Monitor(SdkBackend):
    semantics = None
    is_monitor = True
    claims: ClassVar[monitors.Monitor]
    claimant: ClassVar[str]

    @abstractmethod
    def build(self, batch: Batch) -> Build: ...

    @abstractmethod
    def compile_alone(self, source: Path, output: Path, runner: Runner) -> Ending | None: ...

    def judged(self, source: Path, outcome: Outcome, runner: Runner) -> Outcome:
        return outcome

    @property
    def is_available(self) -> bool:
        return has_readable_kernel(self.dart)

    def _reports(self, dill: Path, sources: Sequence[Path], runner: Runner) -> Iterator[Report]:
        try:
            monitored = MonitoredComponent(dill.read_bytes(), self.claims)
        except InvalidProgram as error:
            yield from (Report(stopped=str(error)) for _ in sources)
            return
        for source in sources:
            try:
                library = None if is_kernel(source) else library_of(source, monitored.component)
                yield monitored.run(library, ENABLE_ASSERTS in runner.flags_for(source))
            except InvalidProgram as error:
                yield Report(stopped=str(error))

    def observe(self, batch: Batch) -> Observations:
        if any(map(is_kernel, batch.sources)):
            return super().observe(batch)

        def run_unit(unit: Unit, sources: list[Path]) -> Iterator[Outcome]:
            for source, report in zip(
                sources, self._reports(unit.output, sources, batch.runner), strict=True
            ):
                batch.listener.has_monitored(report)
                yield self.judged(source, _outcome_of(report), batch.runner)

        outcomes = unit_by_unit(batch, build := self.build(batch), run_unit)
        return (
            (source, said if isinstance(build[source], Unit) else _UNCOMPILED) for source, said in outcomes
        )

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        with scratch_folder() as scratch:
            dill = source if is_kernel(source) else scratch / "alone.dill"
            if dill != source and self.compile_alone(source, dill, runner):
                return _UNCOMPILED
            return self.judged(source, _outcome_of(next(self._reports(dill, [source], runner))), runner)

    def caveat(self) -> str:
        return (
            f"{self.claimant} does not hold when that Kernel is run by the language specification. "
            "The output may be right all the same."
        )


@dataclass(frozen=True)
class StaticTypes(Monitor):
    component = "static-types"
    blame = "front-end"
    claims = "types"
    claimant = "A static type that the front end records in its Kernel"

    def build(self, batch: Batch) -> Build:
        return kernel_of(batch, self.dart)

    def compile_alone(self, source: Path, output: Path, runner: Runner) -> Ending | None:
        return compile_alone(self.dart, source, output, runner)

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        return self.typed(self.dart.run_command(file, flags))
