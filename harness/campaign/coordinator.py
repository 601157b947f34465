"""Hands batches and differences to the workers, and records what comes back."""

import shutil
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from generators.program import SERIES_LENGTH
from harness.campaign.fitness import UnfitTarget, try_targets
from harness.campaign.folder import CampaignFolder, Header, Triaged
from harness.campaign.progress import Progress, Waiting
from harness.campaign.schedule import next_to_examine
from harness.campaign.settings import Settings
from harness.campaign.workers import new_pool, run_batch, run_triage, stop_pool
from harness.report.files import write_reports
from harness.triage.finding import Difference, Finding, sighting
from harness.triage.grouping import are_duplicates
from machine.errors import DartconformError

_MAX_ATTEMPTS = 3
_MAX_FILES_IN_BATCH = 150

Task = tuple[int, int] | Waiting
Watcher = Callable[[Progress], None]


def _ranges(settings: Settings) -> Iterator[tuple[int, int]]:
    if settings.files:
        files = len(settings.files)
        step = min(_MAX_FILES_IN_BATCH, max(20, files // 8))
        return ((start, min(files, start + step)) for start in range(0, files, step))
    index, shards = settings.shard
    first, step, total = (index - 1) * SERIES_LENGTH, shards * SERIES_LENGTH, settings.programs
    if total is None:
        return ((start, start + SERIES_LENGTH) for start in count(first, step))
    return ((start, min(total, start + SERIES_LENGTH)) for start in range(first, total, step))


def planned_programs(settings: Settings) -> int | None:
    if not settings.files and settings.programs is None:
        return None
    return sum(stop - start for start, stop in _ranges(settings))


@dataclass(frozen=True)
class _Plan:
    """Batches are started until `deadline`, and differences examined until `last_call`; both are times of day."""

    runs_batches: bool
    is_thorough: bool
    deadline: float | None
    last_call: float | None


def _has_passed(moment: float | None) -> bool:
    return moment is not None and time.time() > moment


def _campaign_plan(progress: Progress) -> _Plan:
    settings = progress.settings
    if settings.seconds is None:
        return _Plan(True, bool(settings.files), None, None)
    deadline = time.time() - progress.seconds + settings.seconds
    return _Plan(True, False, deadline, deadline + settings.seconds / 10 + 2 * settings.reduce_seconds)


class _Coordinator:
    def __init__(
        self, folder: CampaignFolder, progress: Progress, plan: _Plan, jobs: int, watch: Watcher
    ) -> None:
        self.folder, self.progress, self.plan, self.jobs, self.watch = folder, progress, plan, jobs, watch
        self.settings = progress.settings
        self.started = time.time() - progress.seconds
        self.ranges = self._unfinished() if plan.runs_batches else iter(())
        self.retries: list[Task] = []
        self.attempts: Counter[Task] = Counter()
        self.running: dict[Future[Any], Task] = {}
        self.scratch = folder.state.absolute() / "scratch"

    def _unfinished(self) -> Iterator[tuple[int, int]]:
        for start, stop in _ranges(self.settings):
            while start in self.progress.done:
                start = self.progress.done[start]
            if start < stop:
                yield start, stop

    def _difference(self, waiting: Waiting) -> Difference:
        return self.folder.differences(waiting.batch)[waiting.name]

    def _file_under(
        self, waiting: Waiting, finding: str, is_reduced: bool, still_there: str | None = None
    ) -> None:
        record = Triaged(waiting.name, waiting.symptom, finding, is_reduced, still_there)
        self.folder.add_triaged(record)
        self.progress.triaged.append(record)
        self.progress.waiting.remove(waiting)

    def _file_known(self) -> None:
        """A known bug needs only one example among the findings."""
        listed = {finding.known_as: name for name, finding in self.progress.findings.items()}
        under_way = [*self.running.values(), *self.retries]
        for waiting in list(self.progress.waiting):
            if waiting.known_as and waiting.known_as in listed and waiting not in under_way:
                self._file_under(waiting, listed[waiting.known_as], is_reduced=False)

    def _next_task(self) -> Task | None:
        if self.retries:
            return self.retries.pop()
        self._file_known()
        busy = {task for task in self.running.values() if isinstance(task, Waiting)}
        if waiting := next_to_examine(
            self.progress, busy, self.plan.is_thorough, _has_passed(self.plan.last_call)
        ):
            return waiting
        if _has_passed(self.plan.deadline) and (self.progress.done or self.running):
            return None
        return next(self.ranges, None)

    def _record(self, task: Task, result: Any) -> None:
        progress = self.progress
        if isinstance(task, Waiting):
            self._record_finding(task, result)
        else:
            self.folder.add_batch(result)
            progress.add(result)
        self.save_header()

    def _record_finding(self, waiting: Waiting, finding: Finding) -> None:
        findings = self.progress.findings
        name = next((name for name, other in findings.items() if are_duplicates(finding, other)), None)
        if name is None:
            name = f"{len(findings) + 1:03}-{finding.known_as or finding.kind}"
            self.folder.put_finding(name, finding, self._difference(waiting).file)
            findings[name] = replace(finding, original=None)
        still_there = (
            sighting(finding.known_as, finding.target)
            if finding.known_as and finding.is_still_there
            else None
        )
        self._file_under(waiting, name, True, still_there)

    def save_header(self) -> None:
        self.progress.seconds = time.time() - self.started
        self.folder.write_header(
            Header(self.settings, self.progress.seconds, self.progress.is_complete, self.progress.fault)
        )

    def _work(self) -> None:
        """Until all is done, or a worker dies."""
        pool = new_pool(self.jobs, self.scratch)
        try:
            while True:
                while len(self.running) < self.jobs and (task := self._next_task()) is not None:
                    self.retries.append(task)
                    future: Future[Any]
                    if isinstance(task, Waiting):
                        future = pool.submit(
                            run_triage,
                            self.settings,
                            self._difference(task),
                            list(self.progress.findings.values()),
                        )
                    else:
                        future = pool.submit(run_batch, self.settings, *task, self.plan.deadline)
                    self.running[future] = self.retries.pop()
                if not self.running:
                    return
                for future in wait(self.running, timeout=1, return_when=FIRST_COMPLETED).done:
                    self._record(self.running[future], future.result())
                    del self.running[future]
                self.progress.seconds = time.time() - self.started
                self.watch(self.progress)
        finally:
            stop_pool(pool)

    def run(self) -> None:
        try:
            self._work_to_the_end()
        except UnfitTarget as error:
            self.progress.fault = str(error)
            raise
        else:
            if self.plan.runs_batches:
                self.progress.is_complete, self.progress.fault = True, None
        finally:
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.save_header()

    def _work_to_the_end(self) -> None:
        while True:
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.scratch.mkdir(parents=True)
            try:
                return self._work()
            except BrokenProcessPool:
                self.retries += self.running.values()
                self.running.clear()
                self.attempts.update(self.retries)
                if max(self.attempts.values(), default=0) >= _MAX_ATTEMPTS:
                    raise DartconformError(
                        "workers keep dying on the same programs; free some memory or lower --jobs, then go on with --resume"
                    ) from None


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    out.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(out / ".lock", timeout=0).acquire()
    except Timeout:
        raise DartconformError(
            f"a campaign is running in {out}; wait for it, or choose another --out"
        ) from None
    with lock:
        yield


def _conduct(
    folder: CampaignFolder, progress: Progress, plan: _Plan | None, jobs: int, watch: Watcher
) -> Progress:
    """The reports are written however it ends. Without a plan, that is all."""
    try:
        if plan is not None:
            _Coordinator(folder, progress, plan, jobs, watch).run()
    finally:
        write_reports(folder.path, [(folder.path, progress)])
    return progress


def run_campaign(
    out: Path, settings: Settings | None, jobs: int = 1, watch: Watcher = lambda _: None
) -> Progress:
    """Starts a campaign in `out`, or without `settings` resumes the one there."""
    folder = CampaignFolder(out)
    header = folder.header() if settings is None else Header(settings)
    if not header.is_complete:
        try_targets(header.settings)
    with _locked(out):
        if settings is not None:
            if folder.header_file.exists() or (out / "findings").exists():
                raise DartconformError(
                    f"{out} already holds a campaign; go on with it with --resume, or choose another --out"
                )
            folder.write_header(header)
        progress = Progress.read(folder)
        return _conduct(
            folder, progress, None if progress.is_complete else _campaign_plan(progress), jobs, watch
        )


def examine_rest(
    out: Path, seconds: float | None, jobs: int = 1, watch: Watcher = lambda _: None
) -> Progress:
    """Triage for each difference that the campaign in `out` has left unexamined."""
    folder = CampaignFolder(out)
    try_targets(folder.header().settings)
    with _locked(out):
        plan = _Plan(False, True, None, None if seconds is None else time.time() + seconds)
        return _conduct(folder, Progress.read(folder), plan, jobs, watch)
