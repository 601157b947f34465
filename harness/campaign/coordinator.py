"""Hands batches and differences to the workers, and records what comes back."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from harness.campaign.folder import CampaignFolder, Header, Triaged
from harness.campaign.progress import Progress, Waiting
from harness.campaign.schedule import next_to_examine
from harness.campaign.work import BatchWork, TriageWork, Work
from harness.campaign.workers.base import Report, Workers
from harness.inputs import Range, input_of
from harness.inputs.sanity import FEWEST_GENERATED, UnusableBackend
from harness.model.activity import Activity
from harness.model.difference import Difference, bug_on
from harness.model.finding import Finding
from harness.model.tally import BatchResult
from harness.triage.grouping import are_duplicates
from machine.errors import DartconformError

_MAX_ATTEMPTS = 3
_REFRESH_SECONDS = 0.2
# A reduction gets this long even when the time is up, since a known bug is often recognised only once it is reduced.
LATE_SECONDS = 30
# A smaller batch spends most of its time on starting Dart.
_SMALLEST_BATCH = 5

Task = Range | Waiting
Watcher = Callable[[Progress], None]


@dataclass(frozen=True)
class Plan:
    """Batches are started until `deadline`, and differences examined until `last_call`; both are times of day."""

    runs_batches: bool
    is_thorough: bool
    deadline: float | None
    last_call: float | None


def _has_passed(moment: float | None) -> bool:
    return moment is not None and time.time() > moment


class Coordinator:
    def __init__(
        self,
        folder: CampaignFolder,
        progress: Progress,
        plan: Plan,
        workers: Workers,
        watch: Watcher,
        add_finding: Callable[[Path, Finding], None],
    ) -> None:
        self.folder, self.progress, self.plan = folder, progress, plan
        self.workers, self.watch, self.add_finding = workers, watch, add_finding
        self.settings = progress.settings
        self.started = time.time() - progress.seconds
        self.ranges = (
            input_of(self.settings).unfinished(dict(progress.done)) if plan.runs_batches else iter(())
        )
        self.upcoming = next(self.ranges, None)
        self.retries: list[Task] = []
        self.attempts: Counter[Task] = Counter()
        self.tickets = count()
        self.running: dict[int, Task] = {}
        self.start_times: dict[Task, float] = {}
        self.activities: dict[int, Activity] = {}
        self.seconds_a_program: float | None = None

    def _difference(self, waiting: Waiting) -> Difference:
        return self.folder.differences(waiting.batch)[waiting.name]

    def _file_under(
        self, waiting: Waiting, finding: str, is_reduced: bool, still_there: str | None = None
    ) -> None:
        now = time.time()
        seconds = now - self.start_times.pop(waiting, now)
        record = Triaged(waiting.name, waiting.symptom, finding, is_reduced, still_there, round(seconds, 2))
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

    def _next_batch(self) -> Range | None:
        """Near the deadline it is cut to what fits, at the pace of the last batch."""
        if self.plan.deadline is None or self.upcoming is None or not (self.progress.done or self.running):
            return self.upcoming
        (start, stop), seconds = self.upcoming, self.plan.deadline - time.time()
        fitting = int(seconds / self.seconds_a_program) if self.seconds_a_program else stop - start
        if seconds <= 0 or fitting < min(_SMALLEST_BATCH, stop - start):
            return None
        return start, min(stop, start + fitting)

    def _has_too_few_programs(self) -> bool:
        """The first batch is too small to tell an unusable back end from a bug, so its difference waits for the next."""
        is_batch_coming = self._next_batch() or any(isinstance(task, tuple) for task in self.running.values())
        return self.progress.tally.programs < FEWEST_GENERATED and bool(is_batch_coming)

    def _next_task(self) -> Task | None:
        """It stays the next until it is started."""
        if self.retries:
            return self.retries[-1]
        if self._has_too_few_programs():
            return self._next_batch()
        self._file_known()
        busy = {task for task in self.running.values() if isinstance(task, Waiting)}
        is_late = _has_passed(self.plan.last_call)
        return next_to_examine(self.progress, busy, self.plan.is_thorough, is_late) or self._next_batch()

    def _work_for(self, task: Task) -> Work:
        if isinstance(task, Waiting):
            seconds, last_call = self.settings.reduce_seconds, self.plan.last_call
            if last_call is not None:
                seconds = min(seconds, max(last_call - time.time(), LATE_SECONDS))
            return TriageWork(self._difference(task), list(self.progress.findings.values()), seconds)
        return BatchWork(*task, None if self.plan.deadline is None else self.plan.deadline - time.time())

    def _start(self, task: Task) -> None:
        if task in self.retries:
            self.retries.remove(task)
        elif isinstance(task, tuple) and self.upcoming:
            rest = task[1], self.upcoming[1]
            self.upcoming = rest if rest[0] < rest[1] else next(self.ranges, None)
        self.start_times[task] = time.time()
        ticket = next(self.tickets)
        self.running[ticket], self.activities[ticket] = task, Activity("starting")
        self.workers.start(ticket, self._work_for(task))

    def _take(self, report: Report) -> None:
        if report.ticket not in self.running:
            return
        if isinstance(report.news, Activity):
            self.activities[report.ticket] = report.news
            return
        task = self.running.pop(report.ticket)
        del self.activities[report.ticket]
        if report.news is None:
            self._try_again(task)
        elif isinstance(report.news, BatchResult):
            seconds = time.time() - self.start_times.pop(task)
            # The first batch is one program, and its time is all start-up.
            if report.news.tally.programs >= _SMALLEST_BATCH:
                self.seconds_a_program = seconds / report.news.tally.programs
            self.folder.add_batch(report.news)
            self.progress.add(report.news)
        else:
            assert isinstance(task, Waiting)
            self._record_finding(task, report.news)
        self.save_header()

    def _try_again(self, task: Task) -> None:
        self.attempts[task] += 1
        if self.attempts[task] >= _MAX_ATTEMPTS:
            raise DartconformError(
                "workers keep dying on the same programs; free some memory or lower --jobs, then go on with --resume"
            )
        self.retries.append(task)

    def _record_finding(self, waiting: Waiting, finding: Finding) -> None:
        findings = self.progress.findings
        name = next((name for name, other in findings.items() if are_duplicates(finding, other)), None)
        if name is None:
            name = f"{len(findings) + 1:03}-{finding.known_as or finding.kind}"
            self.add_finding(self.folder.path / "findings" / name, finding)
            findings[name] = replace(finding, original=None)
        still_there = (
            bug_on(finding.known_as, finding.backend) if finding.known_as and finding.is_still_there else None
        )
        self._file_under(waiting, name, True, still_there)

    def save_header(self) -> None:
        self.progress.seconds = time.time() - self.started
        self.folder.write_header(
            Header(self.settings, self.progress.seconds, self.progress.is_complete, self.progress.fault)
        )

    def _work_to_the_end(self) -> None:
        while True:
            while self.workers.has_room() and (task := self._next_task()) is not None:
                self._start(task)
            if not self.running and self._next_task() is None:
                return
            self._show()
            for report in self.workers.reports(_REFRESH_SECONDS):
                self._take(report)

    def _show(self) -> None:
        self.progress.seconds = time.time() - self.started
        self.progress.activities = list(self.activities.values())
        self.watch(self.progress)

    def run(self) -> None:
        try:
            self._work_to_the_end()
        except UnusableBackend as error:
            self.progress.fault = str(error)
            raise
        else:
            if self.plan.runs_batches:
                self.progress.is_complete, self.progress.fault = True, None
        finally:
            self.save_header()
