"""Child processes that are read within limits and never outlive us."""

import ctypes
import os
import re
import selectors
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Self

from harness.deadline import seconds_left
from harness.sdk.dart import SdkError, environment
from machine.outcome import Ending

_PR_SET_PDEATHSIG = 1
_KEPT_STDERR = 2**25
_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


@dataclass(frozen=True)
class Limits:
    """What one program may use. `tool_megabytes` is for a web compiler, Node, the analyzer or the formatter."""

    seconds: float = 20
    heap_megabytes: int = 768
    output_bytes: int = 2**24
    tool_megabytes: int = 2048

    @property
    def compile_seconds(self) -> float:
        return 60 + 3 * self.seconds


def die_with_parent(by: signal.Signals = signal.SIGKILL) -> None:
    """Even when the parent is killed outright. Only Linux offers this."""
    if _LIBC is not None:
        _LIBC.prctl(_PR_SET_PDEATHSIG, by)


@dataclass(frozen=True)
class Confined:
    """A command that may start processes of its own. Each has that much memory, and all die with us."""

    command: Sequence[str]
    megabytes: int

    def with_arguments(self, *arguments: str) -> "Confined":
        return Confined([*self.command, *arguments], self.megabytes)

    @property
    def under_a_shell(self) -> list[str]:
        """The shell is told of our death, and passes it on to its process group."""
        script = f'ulimit -d {self.megabytes * 1024}; trap "kill -KILL 0" TERM; exec 3<&0; "$@" <&3 & wait $!'
        return ["/bin/sh", "-c", script, "sh", *self.command]


CommandLine = Sequence[str] | Confined


class Cut(Exception):
    """The output stopped short of what was expected: it ended, took too long or grew too large."""

    def __init__(self, output: bytes, ending: Ending | None) -> None:
        self.output = output
        self.ending = ending


class Child:
    def __init__(self, command: CommandLine, folder: Path | None = None) -> None:
        pipe, last_signal = subprocess.PIPE, signal.SIGKILL
        if isinstance(command, Confined):
            command, last_signal = command.under_a_shell, signal.SIGTERM
        try:
            self._process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                bufsize=0,
                env=environment(),
                start_new_session=True,
                preexec_fn=partial(die_with_parent, last_signal),
            )
        except OSError as error:
            raise SdkError(f"cannot run {command[0]}: {error.strerror}; check the path") from None
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self.stdin = self._process.stdin
        self._pipes = (self._process.stdin, self._process.stdout, self._process.stderr)
        self._stdout, self._stderr = bytearray(), bytearray()
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._process.stdout, selectors.EVENT_READ, self._stdout)
        self._selector.register(self._process.stderr, selectors.EVENT_READ, self._stderr)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def kill(self) -> None:
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._selector.close()
        for pipe in self._pipes:
            pipe.close()

    @property
    def stderr(self) -> str:
        return self._stderr.decode(errors="replace")

    def read_until(self, marker: bytes | None, seconds: float, max_bytes: int) -> bytes:
        """What stdout has before `marker`, which is consumed. Raises `Cut`, with no ending at end of file."""
        deadline, searched = time.monotonic() + seconds, 0
        while True:
            if marker and (found := self._stdout.find(marker, searched)) >= 0:
                output = bytes(self._stdout[:found])
                del self._stdout[: found + len(marker)]
                return output
            searched = max(0, len(self._stdout) - len(marker or b""))
            if len(self._stdout) > max_bytes:
                raise Cut(bytes(self._stdout[: min(max_bytes, 2**16)]), Ending("flood"))
            if not self._selector.get_map():
                raise Cut(bytes(self._stdout), None)
            if (remaining := deadline - time.monotonic()) <= 0:
                raise Cut(bytes(self._stdout), Ending("hang"))
            for key, _ in self._selector.select(min(remaining, seconds_left())):
                if not (chunk := os.read(key.fd, 2**16)):
                    self._selector.unregister(key.fileobj)
                elif key.data is self._stdout or len(key.data) < _KEPT_STDERR:
                    key.data.extend(chunk)

    def read_frame(self, secret: str, seconds: float, max_bytes: int) -> tuple[bytes, str]:
        """What stdout has before the secret, and the rest of the secret's line."""
        output = self.read_until(f"{secret} ".encode(), seconds, max_bytes)
        return output, self.read_until(b"\n", seconds, 8 * max_bytes).decode()

    def status(self) -> int:
        """The exit status, once the output has ended."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(10)
        self.kill()
        return self._process.returncode


@dataclass(frozen=True)
class Finished:
    """`cut` is the limit that stopped it, if one did."""

    stdout: bytes
    stderr: str
    status: int
    cut: Ending | None


def run_to_end(command: CommandLine, seconds: float, max_bytes: int, folder: Path | None = None) -> Finished:
    with Child(command, folder) as child:
        child.stdin.close()
        try:
            child.read_until(None, seconds, max_bytes)
        except Cut as cut:
            return Finished(cut.output, child.stderr, 0 if cut.ending else child.status(), cut.ending)
    raise AssertionError("reading without a marker ends in a cut")


def lines_of(output: bytes) -> tuple[str, ...]:
    lines = output.decode(errors="replace").split("\n")
    return tuple(lines if lines[-1] else lines[:-1])


_CRASH_CAUSES = (
    r"[\w./]+\.(?:cc|h): \d+: error: .*",
    r"si_signo=[^,]*",
    r"Crash when compiling[^\n]*\n[^\n]*",
    r"Unhandled exception:\n.*",
)
# Its message, notes and line of source, down to the carets. Many of them would crowd the frames out of a report.
_WARNING = re.compile(r"^.*\.dart:\d+:\d+: Warning: .*\n(?:.*\n){1,8}? *\^+\n", re.MULTILINE)


def crash(status: int, stderr: str) -> Ending:
    """Its first line is the cause, without addresses; the VM's own report follows."""
    cause = next((match[0] for pattern in _CRASH_CAUSES if (match := re.search(pattern, stderr))), None)
    cause = cause or (f"signal {-status}" if status < 0 else f"exit status {status}")
    headline = re.sub(r"0x[0-9a-f]+|\S*\.dart\S*(?: at character offset \d+)?", "_", " ".join(cause.split()))[
        :200
    ]
    return Ending("crash", f"{headline}\n{_WARNING.sub('', stderr).strip()[:4000]}".strip())
