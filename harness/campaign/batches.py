"""Which programs go into which batch. The number of jobs has no say in it."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import count, pairwise

from generators.program import SERIES_LENGTH
from harness.campaign.settings import Settings

Range = tuple[int, int]

_MAX_FILES_IN_BATCH = 150
# The first series is cut at these, so that a verdict comes soon and every worker has something to do.
_FIRST_CUTS = (1, 20, 60)
_SMALLEST_REST = 6


def _series(settings: Settings) -> Iterator[Range]:
    index, shards = settings.shard
    first, step, total = (index - 1) * SERIES_LENGTH, shards * SERIES_LENGTH, settings.programs
    if total is None:
        return ((start, start + SERIES_LENGTH) for start in count(first, step))
    return ((start, min(total, start + SERIES_LENGTH)) for start in range(first, total, step))


def _ranges(settings: Settings) -> Iterator[Range]:
    if settings.files:
        files = len(settings.files)
        step = min(_MAX_FILES_IN_BATCH, max(20, files // 8))
        yield from ((start, min(files, start + step)) for start in range(0, files, step))
        return
    for index, (start, stop) in enumerate(_series(settings)):
        offsets: tuple[int, ...] = ()
        if index == 0:
            offsets = _FIRST_CUTS
        elif stop == settings.programs:
            # So that one worker does not finish long after the others.
            offsets = (SERIES_LENGTH // 2,)
        cuts = [start + offset for offset in offsets if start + offset + _SMALLEST_REST <= stop]
        yield from pairwise([start, *cuts, stop])


def planned_programs(settings: Settings) -> int | None:
    if not settings.files and settings.programs is None:
        return None
    return sum(stop - start for start, stop in _ranges(settings))


def unfinished(settings: Settings, done: Mapping[int, int]) -> Iterator[Range]:
    """`done` maps starts to stops. A deadline or an earlier release may have cut those batches elsewhere."""
    finished = sorted(done.items())
    stops = [stop for _, stop in finished]
    for start, stop in _ranges(settings):
        for done_start, done_stop in finished[bisect_right(stops, start) :]:
            if done_start >= stop:
                break
            if start < done_start:
                yield start, done_start
            start = done_stop
        if start < stop:
            yield start, stop
