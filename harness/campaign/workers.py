"""The worker processes, and the tasks that they run."""

import gc
import multiprocessing
import os
import signal
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

from harness.campaign.checking import check_batch
from harness.campaign.fuzzing import fuzz_batch
from harness.campaign.settings import Settings
from harness.campaign.tally import Batch
from harness.corpus import SHIPPED
from harness.lab import Lab
from harness.runner.process import die_with_parent
from harness.triage.finding import Difference, Finding
from harness.triage.grouping import are_duplicates
from harness.triage.known import KnownBugs
from harness.triage.pipeline import Triage
from machine.kernel.type_system.hierarchy import core_library
from machine.variants import semantics_named


def tune_collector() -> None:
    """The machine allocates at every step, and by default the collector would walk the core library for it."""
    core_library()
    gc.freeze()
    gc.set_threshold(50_000)


def _start_worker(scratch: Path | None, parent: int) -> None:
    die_with_parent()
    if os.getppid() != parent:
        os._exit(1)
    # Ctrl-C is for the parent, which stops the workers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if scratch is not None:
        tempfile.tempdir = str(scratch)
    tune_collector()


def new_pool(jobs: int, scratch: Path | None = None) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(
        jobs, multiprocessing.get_context("spawn"), _start_worker, (scratch, os.getpid())
    )


def stop_pool(pool: ProcessPoolExecutor) -> None:
    """At once. Each worker's Dart dies with it."""
    processes = list((pool._processes or {}).values())
    pool.shutdown(wait=False, cancel_futures=True)
    for process in processes:
        process.kill()
    for process in processes:
        process.join()


@cache
def triage_for(settings: Settings) -> Triage:
    lab = Lab(settings.limits, settings.enable_asserts)
    known = KnownBugs([SHIPPED, *settings.corpora], lab, semantics_named(settings.semantics))
    return Triage(known, settings.reduce_seconds)


def run_batch(settings: Settings, start: int, stop: int, deadline: float | None) -> Batch:
    known = triage_for(settings).known
    return (
        check_batch(settings, start, stop, known)
        if settings.files
        else fuzz_batch(settings, start, stop, deadline, known)
    )


def run_triage(settings: Settings, difference: Difference, earlier: Sequence[Finding]) -> Finding:
    """Measuring a signature takes time, so it is done only for a finding unlike the `earlier` ones."""
    triage = triage_for(settings)
    finding = triage.finding(difference)
    if finding.known_as or any(are_duplicates(finding, other) for other in earlier):
        return finding
    return triage.with_signature(finding, difference.file)
