"""The release build, which is the mode `aot`."""

import os
import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from harness.backends.base import Backend, Batch, Observations, Runner
from harness.backends.batching import (
    Build,
    Unit,
    run_driver,
    unit_by_unit,
    with_exception_named,
)
from harness.backends.kernel import build_those_that_compile, compile_alone, is_kernel
from harness.backends.monitors import Monitor, StaticTypes
from harness.backends.release_compilers import ReleaseCompiler, has_release_build, release_compiler
from harness.backends.sdk_backend import SdkBackend
from harness.backends.standalone import outcome_of_process, run_process
from harness.backends.vm import Vm
from harness.files import scratch_folder
from harness.sdk.internals import embeds_compiler
from machine.outcome import Ending, Outcome

# The analysis sees all of a batch at once. docs/measurements.md has what that hides and saves.
RELEASE_BATCH = 100
WITHOUT_BACK_END = "the release pipeline's Kernel on the JIT VM, which leaves out the native back end"
_KNOWS_ITS_BUILD = re.compile(rb"dart\.vm\.product|dart(:|\.library\.)mirrors")


@dataclass(frozen=True)
class _Pipeline(SdkBackend):
    """What the release build shares with the monitor of its analysis."""

    blame = "aot"
    mode: str = "aot"

    def compiler(self, runner: Runner) -> ReleaseCompiler:
        # A native executable holds no Kernel, so on a full SDK the monitor needs a build of its own.
        keeps_kernel = self.semantics is None and self.dart.is_full_sdk
        make = partial(release_compiler, self.dart, runner.limits, runner.flags, keeps_kernel)
        return runner.kept((self.dart, "release", keeps_kernel), make)

    def build(self, batch: Batch, size: int = RELEASE_BATCH) -> Build:
        compiler = self.compiler(batch.runner)

        def build() -> Build:
            return build_those_that_compile(batch, self.dart, compiler.compile, size)

        return batch.built(compiler, build)

    def compile_alone(self, source: Path, output: Path, runner: Runner) -> Ending | None:
        plain = compile_alone(self.dart, source, output.with_stem("plain"), runner)
        return plain or self.compiler(runner).compile(source, output)

    def why_unsupported(self, source: Path) -> str | None:
        if is_kernel(source):
            return "the mode aot builds from source; pass the .dart file"
        if _KNOWS_ITS_BUILD.search(source.read_bytes()):
            return "it means something else in a release build"
        return super().why_unsupported(source)

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        built = file.with_suffix(".exe")
        return f"{self.typed(self.dart.native_command(file, built, flags))} && {shlex.quote(os.path.join('.', built))}"


@dataclass(frozen=True)
class Release(_Pipeline):
    component = "aot"
    analyses_whole_program = True

    @property
    def is_available(self) -> bool:
        return has_release_build(self.dart)

    def _process(self, output: Path, source: Path, runner: Runner) -> list[str]:
        heap_limit = f"--old-gen-heap-size={runner.limits.heap_megabytes}"
        return self.compiler(runner).command(output, [heap_limit, *runner.flags_for(source)])

    def observe(self, batch: Batch) -> Observations:
        def run_unit(unit: Unit, sources: list[Path]) -> Iterator[Outcome]:
            command = self._process(unit.output, sources[0], batch.runner)
            return run_driver(command, unit, sources, self, batch.runner)

        return unit_by_unit(batch, self.build(batch), run_unit)

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        with scratch_folder() as scratch:
            if failure := self.compile_alone(source, output := scratch / "alone.dill", runner):
                return Outcome((), failure)
            outcome = outcome_of_process(run_process(self._process(output, source, runner), runner.limits))
        return with_exception_named(outcome, source, self, runner)

    def baseline(self) -> Backend:
        return Vm(self.dart)

    def monitors(self) -> list[Backend]:
        return [monitor for monitor in (StaticTypes(self.dart), TypeFlow(self.dart)) if monitor.is_available]

    def caveat(self) -> str:
        return "" if self.dart.is_full_sdk else f"Seen with {WITHOUT_BACK_END}."


@dataclass(frozen=True)
class TypeFlow(_Pipeline, Monitor):
    """Checks what the release pipeline's analysis claims."""

    component = "type-flow"
    claims = "analysis"
    claimant = "What type flow analysis records in the Kernel of `gen_kernel --aot`"

    @property
    def is_available(self) -> bool:
        return super().is_available and embeds_compiler(self.dart)

    def judged(self, source: Path, outcome: Outcome, runner: Runner) -> Outcome:
        """The analysis trusts the static types, so it is not to blame where those are wrong."""
        if (
            outcome.ending.kind == "unsound"
            and StaticTypes(self.dart).observe_alone(source, runner).ending.kind == "unsound"
        ):
            return Outcome((), Ending("unchecked", "the static types do not hold"))
        return outcome
