import pytest

from harness.campaign.progress import Progress
from harness.campaign.work import BatchWork, TriageWork, Worker
from harness.model.activity import Activity
from harness.model.settings import Settings
from harness.model.tally import Tally
from harness.report.status import Pace
from tests.support import finally_on_break


def at(seconds, programs, *activities):
    return Progress(Settings(()), seconds, Tally(programs=programs), activities=list(activities))


def test_the_pace_counts_batches_under_way_and_not_an_earlier_sitting():
    pace = Pace(1000, None)
    pace.note(at(500, 400))
    assert str(pace) == ""
    pace.note(at(530, 400, Activity("", 100)))
    assert (str(pace), pace.share_done) == ("200 a minute, about 2:30 left", 0.5)


def test_a_timed_campaign_shows_its_own_time_left():
    pace = Pace(None, 7200)
    pace.note(at(60, 0))
    assert str(pace) == "1:59:00 left"


def test_a_batch_moves_by_program_up_to_its_size(dart):
    settings, seen = Settings((dart,), features=("basics",), size=1), []
    worker = Worker(settings, [])
    with worker.runner:
        BatchWork(0, 4, None).do(worker, seen.append)
    shares = [activity.programs for activity in seen]
    assert shares == sorted(shares)
    assert (len(set(shares)), shares[-1]) == (12, 4)


@pytest.mark.slow
def test_a_reduction_shows_its_size_falling(dart, saved):
    files = (saved(finally_on_break()),)
    settings = Settings(
        (dart,), ("plain",), files=files, roots=files, semantics="mutant:finally-skipped-on-break"
    )
    worker, seen = Worker(settings, []), []
    with worker.runner:
        (difference,) = BatchWork(0, 1, None).do(worker, seen.append).differences
        TriageWork(difference, [], settings.reduce_seconds).do(worker, seen.append)
    sizes = [
        activity.text.partition("reducing, ")[2].split() for activity in seen if "reducing" in activity.text
    ]
    assert int(sizes[-1][2]) < int(sizes[-1][0])
