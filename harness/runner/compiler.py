"""Dart's front end, as a command."""

import re
from pathlib import Path

from harness.runner.process import Limits, crash, run_to_end
from harness.sdk import Dart
from machine.outcome import Ending

COMPILE_ERROR = 254
DIAGNOSTIC = re.compile(r"^(?:.*Unable to spawn isolate: )?(.+?\.dart):(\d+):\d+: Error: ", re.MULTILINE)


def failed_compilation(diagnostics: str, status: int = COMPILE_ERROR) -> Ending:
    if status == COMPILE_ERROR and "Crash when compiling" not in diagnostics and "Error" in diagnostics:
        return Ending("rejected", diagnostics.strip())
    return crash(status, diagnostics)


def compile_file(dart: Dart, source: Path, dill: Path, limits: Limits | None = None) -> Ending | None:
    """Writes the Kernel file, or says why not."""
    limits = limits or Limits()
    result = run_to_end(
        dart.compile_command(source.absolute(), dill), limits.compile_seconds, limits.output_bytes
    )
    if result.cut is None and result.status == 0 and dill.exists():
        return None
    return result.cut or failed_compilation(
        result.stdout.decode(errors="replace") + result.stderr, result.status
    )
