"""Work is sized by the time that is left. The clock is a fake one, except where a process must be stopped."""

import sys
from types import SimpleNamespace

from generators.reduction import engine, reduce
from harness import deadline
from harness.campaign import coordinator
from harness.campaign.folder import CampaignFolder
from harness.campaign.progress import Progress
from harness.campaign.workers.base import Report, Workers
from harness.model.settings import Settings
from harness.model.tally import BatchResult, Tally
from harness.process import run_to_end
from tests.support import program, show


class Clock:
    now = 0

    def install(self, monkeypatch, module):
        monkeypatch.setattr(
            module, "time", SimpleNamespace(time=lambda: self.now, monotonic=lambda: self.now)
        )
        return self


class SlowWorker(Workers):
    """It takes two seconds over each program."""

    def __init__(self, clock):
        self.clock, self.task = clock, None

    def has_room(self):
        return self.task is None

    def start(self, ticket, work):
        self.task = ticket, work

    def reports(self, seconds):
        (ticket, work), self.task = self.task, None
        self.clock.now += 2 * (work.stop - work.start)
        return [
            Report(ticket, BatchResult(work.start, work.stop, Tally(programs=work.stop - work.start), []))
        ]

    def close(self):
        pass


def test_the_last_batch_of_a_campaign_is_what_fits(tmp_path, monkeypatch):
    clock, progress = Clock().install(monkeypatch, coordinator), Progress(Settings((), seconds=300))
    plan = coordinator.Plan(True, False, 300, 330)
    coordinator.Coordinator(
        CampaignFolder(tmp_path), progress, plan, SlowWorker(clock), lambda _: None, None
    ).run()
    assert (clock.now, progress.tally.programs) == (300, 150)


def test_a_reducers_batch_takes_half_of_what_is_left(monkeypatch):
    clock, sizes = Clock().install(monkeypatch, engine), []

    def slow(candidates):
        clock.now += 4 * len(candidates)
        sizes.append(len(candidates))
        return [False] * len(candidates)

    reduce(program(*map(show, range(40))), slow, 400)
    # The first, of 40 candidates, goes by their size alone.
    assert sizes[:2] == [40, (400 - 40 * 4) / 2 / 4]


def test_a_run_that_outlasts_a_reduction_is_stopped(monkeypatch):
    monkeypatch.setattr(deadline, "_GRACE_SECONDS", 0)
    endless = [sys.executable, "-c", "import time; time.sleep(1000)"]
    judge = deadline.cut_off_after(0.2, lambda candidates: [bool(run_to_end(endless, 30, 100))])
    assert judge([0]) == [False]
