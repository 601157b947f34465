"""The JIT VM."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from harness.backends import vm_flags
from harness.backends.base import TRIES, Backend, Batch, Observations, Runner
from harness.backends.batching import Unit, run_driver, unit_by_unit, with_exception_named
from harness.backends.kernel import Lowering, compile_alone, is_kernel, kernel_of, language_of_kernel
from harness.backends.sdk_backend import SdkBackend
from harness.backends.standalone import outcome_of_process, run_process
from harness.files import scratch_folder
from harness.sdk.packages import nearest_config, readable_by
from harness.signature import Blame, Failure
from machine.kernel.syntax.language import spelled
from machine.outcome import Ending, Outcome


@dataclass(frozen=True)
class Vm(SdkBackend):
    component = "vm"
    blame: ClassVar[Blame] = "optimizer"

    def _with_flags(self, flags: Sequence[str]) -> "Vm":
        return Vm(self.dart, " ".join(flags), tuple(flags))

    def process(self, script: Path, source: Path, runner: Runner, packages: Path | None = None) -> list[str]:
        """The command line that runs `script`, which is `source` or was compiled from it."""
        flags = [
            f"--old-gen-heap-size={runner.limits.heap_megabytes}",
            *self.flags,
            *runner.flags_for(source),
        ]
        return self.dart.run_command(script.absolute(), flags, packages=packages)

    def observe(self, batch: Batch) -> Observations:
        if any(map(is_kernel, batch.sources)):
            return super().observe(batch)

        def run_unit(unit: Unit, sources: list[Path]) -> Iterator[Outcome]:
            command = self.process(unit.output, sources[0], batch.runner)
            return run_driver(command, unit, sources, self, batch.runner)

        return unit_by_unit(batch, kernel_of(batch, self.dart), run_unit)

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        with scratch_folder() as scratch, readable_by(self.dart, nearest_config(source)) as packages:
            # The flags would slow the front end down many times over, so it runs without them.
            script = scratch / "alone.dill" if self.flags and not is_kernel(source) else source
            if script != source and (failure := compile_alone(self.dart, source, script, runner)):
                return Outcome((), failure)
            outcome = outcome_of_process(
                run_process(self.process(script, source, runner, packages), runner.limits)
            )
        if is_kernel(source) and "Can't load Kernel binary" in outcome.ending.text:
            remedy = (
                f"pass the --dart that wrote it, a {spelled(language_of_kernel(source))}, or the .dart file"
            )
            return Outcome((), Ending("unsupported", f"that Dart cannot load its Kernel; {remedy}"))
        return with_exception_named(outcome, source, self, runner)

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        return self.typed(self.dart.run_command(file, [*self.flags, *flags]))

    def options(self) -> list[str]:
        is_random = self.mode == "random"
        return self._with_flags(self.flags).options() if is_random else super().options()

    @property
    def tries(self) -> int:
        return TRIES if self.flags else 1

    def baseline(self) -> Backend:
        if vm_flags.deoptimizes(self.flags) and (rest := vm_flags.without_deoptimizing(self.flags)):
            return self._with_flags(rest)
        return Vm(self.dart) if self.flags else Unoptimized(self.dart)

    @property
    def switches(self) -> frozenset[str]:
        return vm_flags.PASSES

    def without(self, switches: Iterable[str]) -> Backend:
        return self._with_flags([*vm_flags.flags_without(switches), *self.flags])

    def eager_variants(self) -> list[Backend]:
        return list(map(self._with_flags, vm_flags.more_eager(self.flags)))

    def with_vm_options(self, flags: Sequence[str]) -> Backend | None:
        # The SDK's own test runner ignores flags that a build lacks, too.
        return None if self.flags else self._with_flags([vm_flags.IGNORE_UNKNOWN_FLAGS, *flags])

    def could_have(self, failure: Failure) -> bool:
        if failure.component == "front-end":
            return not self.flags
        if failure.blame == "optimizer":
            lacks_flags = (failure.flags and not self.flags) or (
                vm_flags.deoptimizes(failure.flags) and not vm_flags.deoptimizes(self.flags)
            )
            return super().could_have(failure) and not lacks_flags
        return super().could_have(failure) and not self.flags


@dataclass(frozen=True)
class Unoptimized(Vm):
    blame = "runtime"
    is_for_blame_only = True
    mode: str = "unoptimized"
    flags: tuple[str, ...] = vm_flags.UNOPTIMIZED

    def baseline(self) -> Backend:
        return Lowering(self.dart)
