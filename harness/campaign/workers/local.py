"""Workers that are processes of this machine."""

import os
import secrets
import shutil
import tempfile
import zlib
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack
from functools import partial
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

from harness.campaign.activity import at_most_every
from harness.campaign.settings import Settings
from harness.campaign.tally import Batch
from harness.campaign.work import Work, corpora_of, new_triage
from harness.campaign.workers.base import Report, Workers
from harness.pool import process_pool
from harness.triage.finding import Finding

_ANNOUNCE_SECONDS = 0.1


class _Process:
    """What a worker's process keeps from one piece of work to the next."""

    def __init__(self, settings: Settings, pipe: Connection) -> None:
        self.settings, self.pipe = settings, pipe
        self.triage = new_triage(settings, corpora_of(settings))


_process: _Process


def _prepare(settings: Settings, scratch: Path, pipe: Connection) -> None:
    global _process
    tempfile.tempdir = str(scratch)
    _process = _Process(settings, pipe)


def _do(ticket: int, work: Work) -> Batch | Finding:
    # The workers share the pipe, which takes a message as short as this in one piece.
    announce = at_most_every(_ANNOUNCE_SECONDS, lambda activity: _process.pipe.send(Report(ticket, activity)))
    return work.do(_process.settings, _process.triage, announce)


class LocalWorkers(Workers):
    """Their scratch folder is named after the campaign's, `out`, so that resuming clears what a killed run has left."""

    def __init__(self, settings: Settings, jobs: int, out: Path) -> None:
        self._settings, self._jobs = settings, jobs
        self._family = f"dartconform-{zlib.crc32(os.fsencode(out.resolve())):08x}-"
        self._scratch = Path(tempfile.gettempdir(), self._family + secrets.token_hex(6))
        self._running: dict[Future[Batch | Finding], int] = {}
        self._resources = ExitStack()
        self._has_scratch = False
        self._open()

    def _open(self) -> None:
        self._announcements, pipe = map(self._resources.enter_context, Pipe(duplex=False))
        prepare = partial(_prepare, self._settings, self._scratch, pipe)
        self._pool = self._resources.enter_context(process_pool(self._jobs, prepare))
        # This starts the processes, which load while the targets are tried.
        self._pool.submit(int)

    def close(self) -> None:
        self._resources.close()
        if self._has_scratch:
            shutil.rmtree(self._scratch, ignore_errors=True)
        self._has_scratch = False

    def has_room(self) -> bool:
        return len(self._running) < self._jobs

    def start(self, ticket: int, work: Work) -> None:
        if not self._has_scratch:
            # Only now is the campaign locked, so that no other run of it can be under way.
            for abandoned in self._scratch.parent.glob(f"{self._family}*"):
                shutil.rmtree(abandoned, ignore_errors=True)
            self._scratch.mkdir(0o700)
            self._has_scratch = True
        try:
            future = self._pool.submit(_do, ticket, work)
        except BrokenExecutor as error:
            future = Future()
            future.set_exception(error)
        self._running[future] = ticket

    def reports(self, seconds: float) -> list[Report]:
        ended = wait(self._running, seconds, FIRST_COMPLETED).done
        if any(isinstance(future.exception(), BrokenExecutor) for future in ended):
            return self._start_afresh()
        reports = []
        while self._announcements.poll():
            reports.append(self._announcements.recv())
        return reports + [Report(self._running.pop(future), future.result()) for future in ended]

    def _start_afresh(self) -> list[Report]:
        """One dead process breaks the pool."""
        lost = [Report(ticket, None) for ticket in self._running.values()]
        self._running.clear()
        self.close()
        self._open()
        return lost
