"""Kernel from a Dart's front end, and that Kernel run on the machine."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from harness.backends.base import Batch, Runner
from harness.backends.batching import Build, Compile, Unit, build_all, compatible_groups, evenly
from harness.backends.driver import VM_DRIVER, dart_string
from harness.backends.front_end import compile_file, library_of
from harness.backends.resident import ResidentCompiler
from harness.backends.sdk_backend import SdkBackend
from harness.emitter.flags import ENABLE_ASSERTS, flags_comment, flags_of, front_end_flags
from harness.files import scratch_folder
from harness.sdk import Dart, pinned_dart
from harness.sdk.packages import nearest_config
from machine.engine import run
from machine.errors import InvalidProgram
from machine.kernel.storage.dill import format_of, read_component
from machine.kernel.storage.dill.component import Component
from machine.kernel.storage.dill.formats import FORMAT_OF_DART
from machine.kernel.syntax.language import Language
from machine.kernel.syntax.nodes import Program
from machine.outcome import Ending, Outcome
from machine.variants.monitors import MonitoredComponent


class UnreadableKernel(InvalidProgram):
    pass


def has_readable_kernel(dart: Dart) -> bool:
    return dart.language in FORMAT_OF_DART


def is_kernel(source: Path) -> bool:
    return source.suffix.lower() == ".dill"


def language_of_kernel(path: Path) -> Language:
    """That of the Dart which wrote it. The file must be one that we can read."""
    format_ = format_of(path.read_bytes())
    return next(language for language, written in FORMAT_OF_DART.items() if written == format_)


def _compiler(dart: Dart, source: Path, runner: Runner) -> ResidentCompiler:
    flags = front_end_flags(source)
    return runner.kept((dart, flags), partial(ResidentCompiler, dart, runner.limits, flags))


def kernel_of(batch: Batch, dart: Dart, template: Path = VM_DRIVER) -> Build:
    def compile_(source: Path, output: Path, config: Path | None = None) -> Ending | None:
        return _compiler(dart, source, batch.runner).compile(source, output, config)

    return batch.built(
        (dart, template),
        lambda: build_all(compatible_groups(batch.sources), batch.folder, compile_, template),
    )


def build_those_that_compile(
    batch: Batch, dart: Dart, compile_: Compile, size: int, template: Path = VM_DRIVER
) -> Build:
    """For a slow compiler, in units of that size. The plain front end is faster at finding what it would reject."""
    plain = kernel_of(batch, dart)
    groups = compatible_groups(source for source in batch.sources if isinstance(plain[source], Unit))
    return plain | build_all(evenly(groups, size), batch.folder, compile_, template)


def compile_alone(dart: Dart, source: Path, output: Path, runner: Runner) -> Ending | None:
    """Without a driver. A failure of the resident front end is confirmed on a fresh one."""
    compiler = _compiler(dart, source, runner)
    if compiler.is_running and compiler.compile(source, output) is None:
        return None
    return compile_file(dart, source, output, runner.limits)


def lowered(batch: Batch) -> dict[Path, Program | Ending | InvalidProgram]:
    """What the pinned front end makes of each program, why it makes nothing, or why we cannot read that."""

    @cache
    def component_in(unit: Unit) -> Component | UnreadableKernel:
        try:
            return read_component(unit.output.read_bytes())
        except InvalidProgram as error:
            return UnreadableKernel(str(error))

    def program(source: Path, unit: Unit) -> Program | InvalidProgram:
        if isinstance(component := component_in(unit), UnreadableKernel):
            return component
        try:
            return component.program(library_of(source, component))
        except InvalidProgram as error:
            return error

    build = kernel_of(batch, pinned_dart())
    return {s: unit if isinstance(unit := build[s], Ending) else program(s, unit) for s in batch.sources}


def lowered_with(defines: Sequence[str], source: Path, runner: Runner) -> Program | None:
    """As `lowered`, for one program that gets more flags than it names."""
    with scratch_folder() as folder:
        flags, uri = flags_comment([*flags_of(source), *defines]), dart_string(source.absolute().as_uri())
        (wrapper := folder / "defined.dart").write_text(f"{flags}export {uri};\n")
        failure = compile_file(
            pinned_dart(), wrapper, dill := folder / "defined.dill", runner.limits, nearest_config(source)
        )
        try:
            return None if failure else read_component(dill.read_bytes()).program()
        except InvalidProgram:
            return None


@dataclass(frozen=True)
class Lowering(SdkBackend):
    """The front end with the machine in the VM's place. What goes wrong here is the front end's fault."""

    component = "lowering"
    blame = "front-end"
    is_for_blame_only = True

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        with scratch_folder() as scratch:
            dill = source if is_kernel(source) else scratch / "lowered.dill"
            if dill != source and (failure := compile_alone(self.dart, source, dill, runner)):
                return Outcome((), failure)
            kernel, has_asserts = dill.read_bytes(), ENABLE_ASSERTS in runner.flags_for(source)
        try:
            program = read_component(kernel).program()
        except InvalidProgram as error:
            return Outcome((), Ending("unchecked", str(error)))
        if MonitoredComponent(kernel, "types").run(enable_asserts=has_asserts).broken:
            return Outcome((), Ending("unsound"))
        outcome = run(program, enable_asserts=has_asserts).outcome
        if outcome.ending.is_answer:
            return outcome
        return Outcome((), Ending("unsound" if outcome.ending.kind == "stuck" else "unchecked"))

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        return self.typed(self.dart.compile_command(file, file.with_suffix(".dill"), None, flags))
