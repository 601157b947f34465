"""C-Reduce on a Dart file, with the predicate of `reduce`. The predicate stays in this process, so its front end is as warm."""

import os
import shlex
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from harness.campaign.work import Worker
from harness.files import scratch_folder
from harness.model.settings import Settings
from harness.pool import tune_collector
from harness.sdk import Dart
from harness.source.files import MAIN
from harness.subjects import Text
from harness.triage.shrinking import Shrinker

# It sends the candidate, and exits with the byte that comes back.
_CLIENT = f"""
import socket, sys
link = socket.socket(socket.AF_UNIX)
link.connect(sys.argv[1])
link.sendall(open("{MAIN}", "rb").read())
link.shutdown(socket.SHUT_WR)
sys.exit(link.recv(1)[0])
"""
_POLL_SECONDS = 0.5


def _smallest(text: str, is_interesting: Callable[[str], bool], seconds: float) -> str:
    with scratch_folder() as folder, socket.socket(socket.AF_UNIX) as server:
        server.bind(address := str(folder / "predicate"))
        server.listen()
        server.settimeout(_POLL_SECONDS)
        (folder / MAIN).write_text(text)
        script = folder / "interesting.sh"
        script.write_text(f"#!/bin/sh\nexec {shlex.join([sys.executable, '-S', '-c', _CLIENT, address])}\n")
        script.chmod(0o755)
        command, deadline = ["creduce", "--not-c", "--n", "1", str(script), MAIN], time.monotonic() + seconds
        with subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, start_new_session=True
        ) as reducer:
            while reducer.poll() is None and time.monotonic() < deadline:
                with suppress(TimeoutError, BrokenPipeError), server.accept()[0] as link:
                    candidate = link.makefile("rb").read().decode(errors="replace")
                    link.sendall(b"\0" if is_interesting(candidate) else b"\1")
            if reducer.poll() is None:
                os.killpg(reducer.pid, signal.SIGKILL)
            elif reducer.returncode:
                sys.exit("C-Reduce failed")
        return (folder / MAIN).read_text()


def creduced(file: Path, dart: Dart, mode: str, seconds: float) -> str:
    """The smallest text that it has found when it ends, or after `seconds`."""
    tune_collector()
    settings = Settings((dart,), (mode,), files=(file,), roots=(file,))
    with (worker := Worker(settings)).runner:
        shrinker = Shrinker(worker.comparer, worker.input.compare(0, 1, worker.comparer).differences[0])

        def is_interesting(text: str) -> bool:
            return shrinker.shown_by(Text({MAIN: text}, language=dart.language)) is not None

        return _smallest(file.read_text(), is_interesting, seconds)
