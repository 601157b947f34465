"""The limit on the memory that one run of the machine may take."""

import gc
import time

import psutil

from machine.errors import Unsupported

# Below Dart's heap limit, so that a program that the machine can run does not fill Dart's heap.
MAX_BYTES = 512 * 2**20
# Asking the system takes as long as some twenty steps.
_SECONDS_BETWEEN_CHECKS = 0.005


def _resident_bytes() -> int:
    return psutil.Process().memory_info().rss


class MemoryLimit:
    """Counts how far the process has grown since the run began."""

    def __init__(self) -> None:
        self._ceiling, self._last_check = _resident_bytes() + MAX_BYTES, time.monotonic()

    def check(self) -> None:
        if time.monotonic() - self._last_check < _SECONDS_BETWEEN_CHECKS:
            return
        if _resident_bytes() > self._ceiling:
            gc.collect()
            if _resident_bytes() > self._ceiling:
                raise Unsupported(f"a run that takes over {MAX_BYTES >> 20} MiB of memory")
        self._last_check = time.monotonic()
