"""Dart's front end, as a command."""

import os
import re
from pathlib import Path
from urllib.parse import unquote, urlparse

from harness.emitter.flags import front_end_flags
from harness.process import Finished, Limits, crash, run_to_end
from harness.sdk import Dart, SdkError
from harness.sdk.packages import nearest_config, readable_by
from harness.signature import COMPILER_CRASH
from machine.kernel.storage.dill.component import Component
from machine.outcome import Ending

COMPILE_ERROR = 254
USAGE_ERROR = 64
# By default `dart compile kernel` copies the whole platform into the file.
_WITHOUT_PLATFORM = "--no-link-platform"
# `dart compile kernel` sets this to true, and `dart FILE` to false.
_AS_WHEN_RUN = "-Ddart.vm.product=false"
_PROGRESS = re.compile(
    r"^(?:Compiling .* to kernel file .*|Bad state: Generating kernel failed!)\n", re.MULTILINE
)
# An error in code that the front end made up has no line.
DIAGNOSTIC = re.compile(r"^(?:.*Unable to spawn isolate: )?(.+?\.dart)(?::\d+:\d+)?: Error: ", re.MULTILINE)


def failed_to_write_kernel(said: str) -> bool:
    """The front end does not catch this, so the status and the first words depend on how it was started."""
    return "(package:kernel/binary/ast_to_binary.dart:" in said and COMPILER_CRASH not in said


def failed_compilation(diagnostics: str, status: int = COMPILE_ERROR) -> Ending:
    # The trace of an overflow is cut short, so it may not reach the writer's frames.
    is_overflow = (
        "Stack Overflow" in diagnostics
        and "(package:kernel/" in diagnostics
        and COMPILER_CRASH not in diagnostics
    )
    if is_overflow or failed_to_write_kernel(diagnostics):
        return crash(status, f"{COMPILER_CRASH} a program:\nits Kernel cannot be written\n{diagnostics}")
    if (
        status == COMPILE_ERROR
        and COMPILER_CRASH not in diagnostics
        and re.search("Error|Unknown experiment", diagnostics)
    ):
        return Ending("rejected", diagnostics.strip())
    return crash(status, diagnostics)


def refused_command(dart: Dart, said: str) -> SdkError:
    return SdkError(
        f"Dart {dart.version} does not take our command to compile: {said.strip()[:500]}\n"
        "Pass another with --dart, and please report this."
    )


def compile_file(
    dart: Dart, source: Path, dill: Path, limits: Limits | None = None, config: Path | None = None
) -> Ending | None:
    """Writes the Kernel file, or says why not. `config` stands in for that of the source's own project."""
    limits = limits or Limits()
    with readable_by(dart, config or nearest_config(source)) as packages:

        def attempt(*options: str) -> Finished:
            flags = [*options, *front_end_flags(source)]
            command = dart.compile_command(source.absolute(), dill, packages, flags)
            return run_to_end(command, limits.compile_seconds, limits.output_bytes)

        result = attempt(_WITHOUT_PLATFORM, _AS_WHEN_RUN) if dart.is_full_sdk else attempt()
        if dart.is_full_sdk and result.status == USAGE_ERROR:
            # An SDK from before that flag leaves the platform out unasked.
            result = attempt(_AS_WHEN_RUN)
    if result.cut is None and result.status == 0 and dill.exists():
        return None
    if result.status == USAGE_ERROR:
        raise refused_command(dart, result.stderr)
    said = _PROGRESS.sub("", result.stdout.decode(errors="replace") + result.stderr)
    return result.cut or failed_compilation(said, result.status)


def path_of(uri: str) -> Path:
    return Path(unquote(urlparse(uri).path))


def library_of(source: Path, component: Component) -> str:
    """Its URI; an empty one if the component does not have it."""
    wanted = Path(os.path.abspath(source))
    return next(
        (uri for uri in component.libraries if uri.startswith("file:") and path_of(uri) == wanted), ""
    )
