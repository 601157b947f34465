"""A bare VM's front end, kept running. Started anew, it spends most of a batch compiling itself."""

import json
import os
import re
import secrets
import shutil
from contextlib import ExitStack
from pathlib import Path

from harness.backends.front_end import DIAGNOSTIC, compile_file, failed_compilation
from harness.backends.vm_flags import IGNORE_UNKNOWN_FLAGS
from harness.deadline import OutOfTime
from harness.files import scratch_folder
from harness.process import Child, Cut, Limits
from harness.sdk import Dart
from harness.sdk.packages import nearest_config, readable_by
from machine.outcome import Ending

_SCRIPT = Path(__file__).with_name("resident.dart")
# With this the VM's compiler service writes all that it compiles to its working folder.
_DUMP_KERNEL = "-DDFE_DUMP_KERNEL=true"
# The process grows slowly, so it is replaced after it has written this much Kernel.
_LIFETIME_BYTES = 300 * 2**20


def tuning(dart: Dart) -> tuple[str, ...]:
    """A bare VM's front end starts cold, and with more room it collects less. A full SDK's is left as it comes."""
    if dart.is_full_sdk:
        return ()
    room = ("--new_gen_semi_initial_size=64", "--new_gen_semi_max_size=64", "--old_gen_growth_space_ratio=60")
    return IGNORE_UNKNOWN_FLAGS, *room, "--no-write-protect-code"


class _Process:
    def __init__(self, dart: Dart, limits: Limits, flags: tuple[str, ...]) -> None:
        self._limits, self._secret = limits, secrets.token_hex(12)
        self._resources = ExitStack()
        self._folder = self._resources.enter_context(scratch_folder()).resolve()
        packages = self._resources.enter_context(readable_by(dart, nearest_config(_SCRIPT)))
        self._child = Child(
            dart.run_command(_SCRIPT, [_DUMP_KERNEL, *tuning(dart), *flags], [self._secret], packages),
            self._folder,
        )
        self.bytes_written = 0

    def close(self) -> None:
        self._child.kill()
        self._resources.close()

    def answer(self) -> tuple[str | None, Path | None]:
        """The diagnostics, and the Kernel file if one was written."""
        _, frame = self._child.read_frame(
            self._secret, self._limits.compile_seconds, self._limits.output_bytes
        )
        kernel = next(self._folder.iterdir(), None)
        self.bytes_written += kernel.stat().st_size if kernel else 0
        diagnostics = json.loads(frame)
        return diagnostics and DIAGNOSTIC.sub(self._with_whole_path, diagnostics), kernel

    def _with_whole_path(self, diagnostic: re.Match[str]) -> str:
        """The front end names files from its own folder."""
        path = diagnostic[1]
        return (
            diagnostic[0].replace(path, os.path.normpath(self._folder / path))
            if path.startswith("..")
            else diagnostic[0]
        )

    def compile(self, source: Path, packages: Path | None) -> tuple[str | None, Path | None]:
        for stale in self._folder.iterdir():
            stale.unlink()
        uris = (path.absolute().as_uri() for path in (source, packages) if path)
        self._child.stdin.write(f"{' '.join(uris)}\n".encode())
        return self.answer()


class ResidentCompiler:
    """Where the resident front end dies or writes no Kernel, the compiler is run as a command.

    So it always is on a full SDK, whose command is compiled ahead of time and 3 to 5 times as fast as a resident one.
    """

    def __init__(self, dart: Dart, limits: Limits, flags: tuple[str, ...] = ()) -> None:
        self._dart, self._limits, self._flags = dart, limits, flags
        self._process: _Process | None = None
        self._writes_kernel = not dart.is_full_sdk

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def close(self) -> None:
        if self._process is not None:
            self._process.close()
        self._process = None

    def _running(self) -> _Process | None:
        if self._process is not None and self._process.bytes_written > _LIFETIME_BYTES:
            self.close()
        if self._process is None and self._writes_kernel:
            self._process = _Process(self._dart, self._limits, self._flags)
            # Its own script is the first that it compiles.
            self._writes_kernel = self._process.answer()[1] is not None
        return self._process if self._writes_kernel else None

    def compile(self, source: Path, dill: Path, config: Path | None = None) -> Ending | None:
        """As `compile_file`."""
        try:
            with readable_by(self._dart, config or nearest_config(source)) as packages:
                process = self._running()
                diagnostics, kernel = process.compile(source, packages) if process else (None, None)
        except (Cut, BrokenPipeError):
            diagnostics, kernel = None, None
        except OutOfTime:
            self.close()
            raise
        if diagnostics is not None:
            return failed_compilation(diagnostics)
        if kernel is not None:
            shutil.move(kernel, dill)
            return None
        self.close()
        return compile_file(self._dart, source, dill, self._limits, config)
