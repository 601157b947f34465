"""Processes for work on the machine and on Dart."""

import gc
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from loky import ProcessPoolExecutor

from harness.process import die_with_parent
from machine.kernel.type_system.hierarchy import core_library


def tune_collector() -> None:
    """The machine allocates at every step, and by default the collector would walk the core library for it."""
    core_library()
    gc.freeze()
    gc.set_threshold(50_000)


def _start_process(parent: int, prepare: Callable[[], None] | None) -> None:
    die_with_parent()
    if os.getppid() != parent:
        os._exit(1)
    # Ctrl-C is for the parent, which stops the pool itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_collector()
    if prepare is not None:
        prepare()


@contextmanager
def process_pool(jobs: int, prepare: Callable[[], None] | None = None) -> Iterator[Executor]:
    """Leaving the block kills the processes at once, and each one's Dart dies with it."""
    pool = ProcessPoolExecutor(jobs, initializer=_start_process, initargs=(os.getpid(), prepare))
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)
