"""Release builds: a native one on a full SDK, and on a bundled VM the Kernel that would go to the native back end."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path

from harness.backends.embedded import PLATFORM, GenKernel, cached_compiler
from harness.backends.front_end import DIAGNOSTIC, USAGE_ERROR, refused_command
from harness.backends.vm_flags import UNOPTIMIZED
from harness.deadline import OutOfTime
from harness.emitter.flags import flags_of
from harness.process import Cut, Limits, crash, run_to_end
from harness.sdk import Dart, SdkError
from harness.sdk.dart import packages_option
from harness.sdk.internals import embeds_compiler, snapshot_command
from harness.sdk.packages import nearest_config, readable_by
from harness.signature import COMPILER_CRASH
from machine.outcome import Ending

# What `dart compile exe` passes to gen_kernel.
_RELEASE_OPTIONS = ("--aot", "-Ddart.vm.product=true")
# The JIT VM refuses the metadata of a release build, and passes over any whose tag it does not know.
_RELEASE_METADATA = re.compile(rb"vm\.(?=(?!call-site)[a-z-]+\.metadata)")
_TOP_FRAME = re.compile(r"^#0 +(\S+)|[\w./]+\.(?:cc|h): \d+: error: .*", re.MULTILINE)


def has_release_build(dart: Dart) -> bool:
    return dart.is_full_sdk or embeds_compiler(dart)


def failed_release(said: str) -> Ending:
    """A crash is named by its place, since its message quotes the program."""
    if DIAGNOSTIC.search(said):
        return Ending("rejected", said.strip())
    place = _TOP_FRAME.search(said)
    return crash(
        0, f"{COMPILER_CRASH} for release:\n{(place[1] or place[0]) if place else 'no trace'}\n{said}"
    )


class ReleaseCompiler(ABC):
    """`flags` are those that every run is asked to have, such as `--enable-asserts`."""

    def __init__(self, dart: Dart, limits: Limits, flags: Sequence[str]) -> None:
        self.dart, self.limits, self._flags = dart, limits, flags

    def compile(self, source: Path, output: Path, config: Path | None = None) -> Ending | None:
        """As `compile_file`."""
        with readable_by(self.dart, config or nearest_config(source)) as packages:
            flags = dict.fromkeys([*self._flags, *flags_of(source), *packages_option(packages)])
            return self._build(source, output, list(flags))

    @abstractmethod
    def _build(self, source: Path, output: Path, options: list[str]) -> Ending | None: ...

    @abstractmethod
    def command(self, output: Path, vm_flags: Sequence[str]) -> list[str]: ...

    def close(self) -> None:  # noqa: B027
        pass


class _Native(ReleaseCompiler):
    def _command_to_build(self, source: Path, output: Path, options: list[str]) -> list[str]:
        return self.dart.native_command(source, output, options)

    def _build(self, source: Path, output: Path, options: list[str]) -> Ending | None:
        command = self._command_to_build(source.absolute(), output.absolute(), options)
        # Within a project it would look for build hooks, and a campaign's scratch folder may lie in one.
        root = Path(output.absolute().anchor)
        result = run_to_end(command, self.limits.compile_seconds, self.limits.output_bytes, root)
        if result.status == USAGE_ERROR:
            raise refused_command(self.dart, result.stderr)
        if result.cut is None and result.status == 0 and output.exists():
            return None
        return result.cut or failed_release(result.stdout.decode(errors="replace") + result.stderr)

    def command(self, output: Path, vm_flags: Sequence[str]) -> list[str]:
        # An executable passes all of its arguments to the program, and `env` would take a path with `=` for a variable.
        heap_limit = f"DART_VM_OPTIONS=--old-gen-heap-size={self.limits.heap_megabytes}"
        return ["/bin/sh", "-c", f'{heap_limit} exec "$0" "$@"', str(output.absolute())]


class _NativeKernel(_Native):
    """The first half of `dart compile exe`, which leaves the analysed Kernel for the monitor."""

    def _command_to_build(self, source: Path, output: Path, options: list[str]) -> list[str]:
        files = ["--platform", str(cached_compiler(self.dart) / PLATFORM), "--output", str(output)]
        tool = snapshot_command(self.dart, "gen_kernel_aot")
        return [*tool, "--no-embed-sources", *_RELEASE_OPTIONS, *options, *files, source.as_uri()]


class _Embedded(ReleaseCompiler):
    """`output` is the release pipeline's Kernel. The JIT VM runs a copy of it."""

    _process: GenKernel | None = None

    def close(self) -> None:
        if self._process is not None:
            self._process.close()
        self._process = None

    def _build(self, source: Path, output: Path, options: list[str]) -> Ending | None:
        process = self._process = self._process or GenKernel(self.dart, cached_compiler(self.dart))
        try:
            said = process.compile(source, output, [*_RELEASE_OPTIONS, *options], self.limits.compile_seconds)
        except (Cut, BrokenPipeError) as stop:
            self.close()
            return (stop.ending if isinstance(stop, Cut) else None) or failed_release(process.stderr)
        except OutOfTime:
            self.close()
            raise
        if said is not None:
            return failed_release(DIAGNOSTIC.sub(lambda found: f"/{found[0].removeprefix('/')}", said))
        output.with_suffix(".jit").write_bytes(_RELEASE_METADATA.sub(b"xx.", output.read_bytes()))
        return None

    def command(self, output: Path, vm_flags: Sequence[str]) -> list[str]:
        # A bug of the JIT's optimiser must not be taken for one of the pipeline's.
        return self.dart.run_command(output.absolute().with_suffix(".jit"), [*vm_flags, *UNOPTIMIZED])


def release_compiler(
    dart: Dart, limits: Limits, flags: Sequence[str], is_for_monitor: bool
) -> ReleaseCompiler:
    if not has_release_build(dart):
        raise SdkError(
            f"Dart {dart.version} cannot make a release build. The mode aot needs a full SDK, or a bundled VM "
            "from 3.3 on; pass one with --dart."
        )
    if not dart.is_full_sdk:
        return _Embedded(dart, limits, flags)
    return (_NativeKernel if is_for_monitor else _Native)(dart, limits, flags)
