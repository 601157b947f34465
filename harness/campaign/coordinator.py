"""Hands batches and differences to the workers, and records what comes back."""

import shutil
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from generators.program import SERIES_LENGTH
from harness.campaign.folder import CampaignFolder, Header, Triaged
from harness.campaign.progress import Progress, Waiting
from harness.campaign.settings import Settings
from harness.campaign.workers import new_pool, run_batch, run_triage, stop_pool
from harness.report.files import write_reports
from harness.triage.finding import Difference, Finding
from harness.triage.grouping import are_duplicates, is_failed_assertion
from machine.errors import DartconformError

_MAX_ATTEMPTS = 3
_MAX_FILES_IN_BATCH = 150
# Of a symptom's differences that turn out to be duplicates, this many are all reduced; then ever fewer.
_PATIENCE = 4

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


class _Coordinator:
    def __init__(self, folder: CampaignFolder, progress: Progress, jobs: int, watch: Watcher) -> None:
        self.folder, self.progress, self.jobs, self.watch = folder, progress, jobs, watch
        self.settings = progress.settings
        self.started = time.time() - progress.seconds
        self.deadline = None if self.settings.seconds is None else self.started + self.settings.seconds
        self.ranges = self._unfinished()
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
        return next(d for d in self.folder.batch(waiting.batch).differences if d.name == waiting.name)

    def _file_under(self, waiting: Waiting, finding: str, is_reduced: bool) -> None:
        record = Triaged(waiting.name, waiting.symptom, finding, is_reduced)
        self.folder.add_triaged(len(self.progress.triaged), record)
        self.progress.triaged.append(record)
        self.progress.waiting.remove(waiting)

    def _presumed_finding(self, waiting: Waiting) -> str | None:
        """The finding to count it under without reducing it, so that a frequent bug does not use up the night."""
        if waiting.known_as:
            return next(
                (name for name, f in self.progress.findings.items() if f.known_as == waiting.known_as), None
            )
        records = [record for record in self.progress.triaged if record.symptom == waiting.symptom]
        names = [record.finding for record in records]
        since_news = len(names) - 1 - max((names.index(name) for name in set(names)), default=0)
        is_certain = bool(names) and is_failed_assertion(self.progress.findings[names[-1]].failure)
        is_due = not is_certain and (since_news < _PATIENCE or since_news % int(since_news**0.5 + 1) == 0)
        is_late = self.deadline is not None and time.time() > self.deadline and since_news >= 1
        return names[-1] if names and not self.settings.files and (is_late or not is_due) else None

    def _next_task(self) -> Task | None:
        if self.retries:
            return self.retries.pop()
        busy = {task.known_as or task.name for task in self.running.values() if isinstance(task, Waiting)}
        seen = Counter(record.symptom for record in self.progress.triaged)
        # A symptom not met before is the likeliest to be news.
        for waiting in sorted(self.progress.waiting, key=lambda waiting: seen[waiting.symptom]):
            if (waiting.known_as or waiting.name) not in busy:
                if (presumed := self._presumed_finding(waiting)) is None:
                    return waiting
                self._file_under(waiting, presumed, is_reduced=False)
        is_late = self.deadline is not None and time.time() > self.deadline
        return None if is_late and (self.progress.done or self.running) else next(self.ranges, None)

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
        self._file_under(waiting, name, is_reduced=True)

    def save_header(self) -> None:
        self.progress.seconds = time.time() - self.started
        self.folder.write_header(Header(self.settings, self.progress.seconds, self.progress.is_complete))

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
                        future = pool.submit(run_batch, self.settings, *task, self.deadline)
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
        while not self.progress.is_complete:
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.scratch.mkdir(parents=True)
            try:
                self._work()
                self.progress.is_complete = True
            except BrokenProcessPool:
                self.retries += self.running.values()
                self.running.clear()
                self.attempts.update(self.retries)
                if max(self.attempts.values(), default=0) >= _MAX_ATTEMPTS:
                    raise DartconformError(
                        "workers keep dying on the same programs; free some memory or lower --jobs, then go on with --resume"
                    ) from None


def run_campaign(
    out: Path, settings: Settings | None, jobs: int = 1, watch: Watcher = lambda _: None
) -> Progress:
    """Starts a campaign in `out`, or without `settings` resumes the one there. The reports are written however it ends."""
    folder = CampaignFolder(out)
    if settings is None:
        folder.header()
    out.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(out / ".lock", timeout=0).acquire()
    except Timeout:
        raise DartconformError(
            f"a campaign is running in {out}; wait for it, or choose another --out"
        ) from None
    with lock:
        if settings is not None:
            if folder.header_file.exists() or (out / "findings").exists():
                raise DartconformError(
                    f"{out} already holds a campaign; go on with it with --resume, or choose another --out"
                )
            folder.write_header(Header(settings))
        coordinator = _Coordinator(folder, Progress.read(folder), jobs, watch)
        try:
            coordinator.run()
        finally:
            shutil.rmtree(coordinator.scratch, ignore_errors=True)
            coordinator.save_header()
            write_reports(out, [(out, coordinator.progress)])
        return coordinator.progress
