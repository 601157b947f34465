"""What the three web compilers share."""

import random
import re
import secrets
import shlex
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import ClassVar, Self

from harness.backends.base import Backend, Batch, Observations, Runner
from harness.backends.batching import Build, Unit, run_driver, unit_by_unit
from harness.backends.driver import read_outcomes
from harness.backends.front_end import DIAGNOSTIC, USAGE_ERROR, refused_command
from harness.backends.kernel import build_those_that_compile, is_kernel
from harness.backends.sdk_backend import SdkBackend
from harness.backends.tools import tool_crash
from harness.backends.vm import Vm
from harness.backends.web.portability import asks_for, doubt_about_platform, native_library_in
from harness.files import scratch_folder
from harness.process import Child, Confined, run_to_end
from harness.sdk.dart import Dart, packages_option
from harness.sdk.node import find_node
from harness.sdk.packages import nearest_config, readable_by
from harness.signature import COMPILER_CRASH, Failure
from harness.source.files import own_files
from machine.errors import DartconformError
from machine.outcome import Ending, Outcome

_DRIVER, _HOST = Path(__file__).with_name("driver.dart"), Path(__file__).with_name("host.cjs")
# Each compiler lays the front end's diagnostics out in its own way, and names files from the root folder.
_ERROR = re.compile(r"^(?:org-dartlang-app:|file://)?/?(.+\.dart(?::\d+:\d+)?):\s+Error: ", re.MULTILINE)
_CRASHED = re.compile(rf"{COMPILER_CRASH}|Internal Error|^#0 ", re.MULTILINE)


@dataclass(frozen=True)
class WebCompiler(SdkBackend):
    """Its `levels` are those that keep a program's meaning, lowest first. `host` is its name in `host.cjs`."""

    has_isolates = False
    starts_slowly = True
    host: ClassVar[str]
    suffix: ClassVar[str] = ".js"
    levels: ClassVar[tuple[str, ...]] = ()
    # The declarations of the environment that may be otherwise than on the VM, and that `-D` cannot set.
    own_libraries: ClassVar[str] = r"dart\.(?:library\.(?!_ddc_only)|web\.)"
    # Programs to a driver. A whole-program analysis sees them all, and one that crashes it wastes the others' work.
    unit_size: ClassVar[int] = 50

    @abstractmethod
    def compile_command(self, source: Path, output: Path, options: Sequence[str]) -> list[str]: ...

    @abstractmethod
    def node_script(self, output: Path) -> str:
        """The least JavaScript that runs the output."""

    @property
    def runtime(self) -> Path:
        """What its output needs beside itself."""
        return Path()

    @classmethod
    def in_mode(cls, dart: Dart, mode: str, flags: tuple[str, ...]) -> Self:
        given = [flag for flag in flags if flag.startswith("-O")]
        if not set(given) <= set(cls.levels) or len(given) > 1:
            allowed = (
                f"give one of {', '.join(cls.levels)}, which keep its meaning" if cls.levels else "give none"
            )
            raise DartconformError(f"`{mode}` is not a level that a program can be held to; {allowed}")
        return cls(dart, mode, flags if given else (*cls(dart).flags, *flags))

    def _at(self, level: str) -> Self:
        return replace(self, flags=(level, *(flag for flag in self.flags if flag not in self.levels)))

    def _rank(self, flags: Sequence[str]) -> int:
        return next((rank for rank, level in enumerate(self.levels) if level in flags), 0)

    def for_batch(self, seed: str) -> Backend:
        return (
            self._at(random.Random(seed).choice(self.levels))
            if self.levels and "-O" not in self.mode
            else self
        )

    def lower_levels(self) -> list[Backend]:
        return [self._at(level) for level in self.levels[: self._rank(self.flags)]]

    def options(self) -> list[str]:
        return SdkBackend.options(replace(self, mode=" ".join([self.host, *self.flags])))

    def why_unsupported(self, source: Path) -> str | None:
        if is_kernel(source):
            return "a web compiler builds from source; pass the .dart file"
        if library := native_library_in(source):
            return f"the web has no `{library}`"
        return super().why_unsupported(source)

    def doubt_about_kernel(self, source: Path) -> str:
        return doubt_about_platform(source, self.own_libraries)

    def defines_for(self, source: Path) -> tuple[str, ...]:
        return (f"-Ddart.tool.{self.component}=true",) * asks_for(source, r"dart\.tool\.")

    def baseline(self) -> Backend:
        return Vm(self.dart)

    def plainest(self) -> Backend:
        return self

    def could_have(self, failure: Failure) -> bool:
        """It has the VM's front end, and much of its library."""
        if failure.component == self.component:
            return self._rank(failure.flags) <= self._rank(self.flags)
        return self.baseline().could_have(failure) and failure.blame != "optimizer"

    def stands_in_for(self, failure: Failure) -> bool:
        return failure.component == Vm.component and failure.blame != "front-end"

    def _compile(
        self, runner: Runner, source: Path, output: Path, config: Path | None = None
    ) -> Ending | None:
        limits, built = runner.limits, output.absolute().with_suffix(self.suffix)
        with readable_by(self.dart, config or nearest_config(source)) as packages:
            options = [*self.flags, *runner.flags_for(source), *packages_option(packages)]
            command = Confined(self.compile_command(source.absolute(), built, options), limits.tool_megabytes)
            # Within a project it would look for build hooks.
            result = run_to_end(command, limits.compile_seconds, limits.output_bytes, Path(built.anchor))
        if result.cut or (result.status == 0 and built.exists()):
            return result.cut
        said = _ERROR.sub(r"/\1: Error: ", result.stdout.decode(errors="replace") + result.stderr)
        if result.status == USAGE_ERROR:
            raise refused_command(self.dart, said)
        if DIAGNOSTIC.search(said) and not _CRASHED.search(said):
            return Ending("rejected", said.strip())
        return tool_crash(said, result.status)

    def _host_command(self, output: Path, runner: Runner, sources: Sequence[Path] = ()) -> Confined:
        """Programs that share a library must not see what the one before has left in its variables."""
        heap = f"--max-old-space-size={runner.limits.heap_megabytes}"
        files = [file for source in sources for file in own_files(source, with_packages=True)]
        start = "afresh" if len(set(files)) < len(files) else "once"
        arguments = (_HOST, self.host, output.absolute().with_suffix(self.suffix), self.runtime, start)
        return Confined([str(find_node()), heap, *map(str, arguments)], runner.limits.tool_megabytes)

    def _compile_and_load(
        self, runner: Runner, source: Path, output: Path, config: Path | None = None
    ) -> Ending | None:
        """One program can make the whole output invalid, and is then sought as if it had not compiled."""
        if failure := self._compile(runner, source, output, config):
            return failure
        ending = self._run_alone(output, runner, "load").ending
        return None if ending.kind == "normal" else ending

    def _run_alone(self, output: Path, runner: Runner, *arguments: str) -> Outcome:
        secret, limits = secrets.token_hex(12), runner.limits
        with Child(self._host_command(output, runner).with_arguments(secret, *arguments)) as child:
            return next(read_outcomes(child, secret, 1, replace(limits, seconds=limits.seconds + 5)))

    def observe(self, batch: Batch) -> Observations:
        def run_unit(unit: Unit, sources: list[Path]) -> Iterator[Outcome]:
            return run_driver(
                self._host_command(unit.output, batch.runner, sources), unit, sources, self, batch.runner
            )

        return unit_by_unit(batch, self.build(batch), run_unit)

    def build(self, batch: Batch) -> Build:
        compile_ = partial(self._compile_and_load, batch.runner)
        return batch.built(
            self, partial(build_those_that_compile, batch, self.dart, compile_, self.unit_size, _DRIVER)
        )

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        with scratch_folder() as scratch:
            if failure := self._compile(runner, source, output := scratch / "alone"):
                return Outcome((), failure)
            alone = self._run_alone(output, runner)
        if alone.ending.kind != "uncaught":
            return alone
        # Only the driver can tell which exception it is. dart2wasm prints it and its trace after the program's lines.
        (detailed,) = runner.run([source], self)
        is_same = (
            detailed.ending.kind in ("error", "value")
            and alone.lines[: len(detailed.lines)] == detailed.lines
        )
        return detailed if is_same else alone

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        output = file.with_suffix(self.suffix)
        build = self.typed(self.compile_command(file, output, [*self.flags, *flags]))
        return f"{build} && node -e {shlex.quote(self.node_script(output))}"
