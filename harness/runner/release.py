"""Release builds: a native one on a full SDK, and on a bundled VM the Kernel that would go to the native back end."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path

from harness.emitter.flags import flags_of
from harness.runner.compiler import COMPILER_CRASH, DIAGNOSTIC, USAGE_ERROR, refused_command
from harness.runner.embedded import GenKernel, cached_compiler
from harness.runner.modes import UNOPTIMIZED
from harness.runner.process import Cut, Limits, crash, run_to_end
from harness.sdk import Dart, SdkError
from harness.sdk.bundled import embeds_compiler
from harness.sdk.dart import packages_option
from harness.sdk.packages import nearest_config, readable_by
from machine.outcome import Ending

_OLDEST_EMBEDDED = (3, 3)
# What `dart compile exe` passes to gen_kernel.
_RELEASE_OPTIONS = ("--aot", "-Ddart.vm.product=true")
# The JIT VM refuses the metadata of a release build, and passes over any whose tag it does not know.
_RELEASE_METADATA = re.compile(rb"vm\.(?=(?!call-site)[a-z-]+\.metadata)")
_TOP_FRAME = re.compile(r"^#0 +(\S+)|[\w./]+\.(?:cc|h): \d+: error: .*", re.MULTILINE)


def has_release_build(dart: Dart) -> bool:
    return dart.is_full_sdk or (embeds_compiler(dart) and dart.release >= _OLDEST_EMBEDDED)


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
    def _build(self, source: Path, output: Path, options: list[str]) -> Ending | None:
        command = self.dart.native_command(source.absolute(), output.absolute(), options)
        # Within a project it would look for build hooks, and a campaign's scratch folder may lie in one.
        root = Path(output.absolute().anchor)
        result = run_to_end(command, self.limits.compile_seconds, self.limits.output_bytes, root)
        if result.status == USAGE_ERROR:
            raise refused_command(self.dart, result.stderr)
        if result.cut is None and result.status == 0 and output.exists():
            return None
        return result.cut or failed_release(result.stdout.decode(errors="replace") + result.stderr)

    def command(self, output: Path, vm_flags: Sequence[str]) -> list[str]:
        return [str(output.absolute())]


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
        if said is not None:
            return failed_release(DIAGNOSTIC.sub(lambda found: f"/{found[0].removeprefix('/')}", said))
        output.with_suffix(".jit").write_bytes(_RELEASE_METADATA.sub(b"xx.", output.read_bytes()))
        return None

    def command(self, output: Path, vm_flags: Sequence[str]) -> list[str]:
        # A bug of the JIT's optimiser must not be taken for one of the pipeline's.
        return self.dart.run_command(output.absolute().with_suffix(".jit"), [*vm_flags, *UNOPTIMIZED.flags])


def release_compiler(dart: Dart, limits: Limits, flags: Sequence[str]) -> ReleaseCompiler:
    if not has_release_build(dart):
        raise SdkError(
            f"Dart {dart.version} cannot make a release build. The mode aot needs a full SDK, or a bundled VM "
            f"from {'.'.join(map(str, _OLDEST_EMBEDDED))} on; pass one with --dart."
        )
    return (_Native if dart.is_full_sdk else _Embedded)(dart, limits, flags)
