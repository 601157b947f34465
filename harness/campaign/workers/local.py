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

from harness.campaign.work import Work, Worker
from harness.campaign.workers.base import Report, Workers
from harness.model.activity import at_most_every
from harness.model.finding import Finding
from harness.model.settings import Settings
from harness.model.tally import BatchResult
from harness.pool import process_pool

_ANNOUNCE_SECONDS = 0.1


# Those of a worker's process.
_worker: Worker
_pipe: Connection


def _prepare(settings: Settings, scratch: Path, pipe: Connection) -> None:
    global _worker, _pipe
    tempfile.tempdir = str(scratch)
    _worker, _pipe = Worker(settings), pipe


def _do(ticket: int, work: Work) -> BatchResult | Finding:
    # The workers share the pipe, which takes a message as short as this in one piece.
    announce = at_most_every(_ANNOUNCE_SECONDS, lambda activity: _pipe.send(Report(ticket, activity)))
    return work.do(_worker, announce)


class LocalWorkers(Workers):
    """Their scratch folder is named after the campaign's, `out`, so that resuming clears what a killed run has left."""

    def __init__(self, settings: Settings, jobs: int, out: Path) -> None:
        self._settings, self._jobs = settings, jobs
        self._family = f"dartconform-{zlib.crc32(os.fsencode(out.resolve())):08x}-"
        self._scratch = Path(tempfile.gettempdir(), self._family + secrets.token_hex(6))
        self._running: dict[Future[BatchResult | Finding], int] = {}
        self._resources = ExitStack()
        self._has_scratch = False
        self._open()

    def _open(self) -> None:
        self._announcements, pipe = map(self._resources.enter_context, Pipe(duplex=False))
        prepare = partial(_prepare, self._settings, self._scratch, pipe)
        self._pool = self._resources.enter_context(process_pool(self._jobs, prepare))
        # This starts the processes, which load while the back ends are tried.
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
