"""What is shown while a campaign runs."""

import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from harness.campaign.progress import Progress
from harness.wording import counted, printable

_PLAIN_INTERVAL_SECONDS = 15
# Long enough that one reduction does not make the time left leap.
_RATE_SECONDS = 600
# Before this much has been seen, a rate would be a guess.
_SHORTEST_RATE_SECONDS = 5
_MAX_ACTIVITIES = 8


def _counts(progress: Progress) -> str:
    tally, known = progress.tally, len(progress.findings) - progress.new_findings
    parts = [
        counted(tally.programs, "program"),
        f"{progress.new_findings} new and {counted(known, 'known finding')}",
    ]
    if progress.waiting:
        parts.append(f"{len(progress.waiting)} in triage")
    if tally.spoiled:
        feature = max(tally.spoiled, key=lambda name: tally.spoiled[name] / tally.made[name])
        parts.append(f"{tally.invalid} invalid (most often with `{feature}`)")
    parts += [f"the mutator `{name}` has gone bad" for name in tally.bad_mutators]
    return ", ".join(parts)


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"


class Pace:
    """The rate of the last ten minutes, and the time left: until `total` programs, or until `seconds` are up."""

    def __init__(self, total: int | None, seconds: float | None) -> None:
        self._total, self._seconds = total, seconds
        self._seen: deque[tuple[float, float]] = deque()

    def note(self, progress: Progress) -> None:
        self._seen.append((progress.seconds, progress.programs_so_far))
        while progress.seconds - self._seen[0][0] > _RATE_SECONDS:
            self._seen.popleft()

    @property
    def share_done(self) -> float | None:
        seconds, programs = self._seen[-1]
        if self._total:
            return programs / self._total
        return seconds / self._seconds if self._seconds else None

    def __str__(self) -> str:
        (began, before), (now, programs) = self._seen[0], self._seen[-1]
        rate = (programs - before) / (now - began) if now - began >= _SHORTEST_RATE_SECONDS else 0
        parts = [f"{60 * rate:.0f} a minute"] if rate > 0 else []
        if self._seconds and now < self._seconds:
            parts.append(f"{_clock(self._seconds - now)} left")
        elif self._total and rate > 0 and programs < self._total:
            parts.append(f"about {_clock((self._total - programs) / rate)} left")
        return ", ".join(parts)


def _activities(progress: Progress) -> list[str]:
    texts = [printable(activity.text) for activity in progress.activities]
    if len(texts) > _MAX_ACTIVITIES:
        return [*texts[: _MAX_ACTIVITIES - 1], f"and {len(texts) - _MAX_ACTIVITIES + 1} more"]
    return texts or ["waiting for a worker"]


def _screen(progress: Progress, pace: Pace, spinner: Spinner) -> RenderableType:
    row = Table.grid(padding=(0, 1))
    share = pace.share_done
    bar = ProgressBar(total=None if share is None else 1, completed=share or 0, width=30)
    row.add_row(spinner, bar, Text(f"{_clock(progress.seconds)}  {pace}", no_wrap=True))
    doing = (Text(f"  {text}", "dim", no_wrap=True, overflow="ellipsis") for text in _activities(progress))
    return Group(row, Text(f"  {_counts(progress)}"), *doing)


class _PlainLines:
    """One at the first verdict, and then one now and then."""

    def __init__(self, pace: Pace) -> None:
        self._pace, self._last, self._has_shown_verdict = pace, time.monotonic(), False

    def __call__(self, progress: Progress) -> None:
        self._pace.note(progress)
        is_first_verdict = progress.tally.programs > 0 and not self._has_shown_verdict
        if is_first_verdict or time.monotonic() - self._last >= _PLAIN_INTERVAL_SECONDS:
            self._last, self._has_shown_verdict = time.monotonic(), progress.tally.programs > 0
            line = "; ".join(filter(None, [_counts(progress), str(self._pace), _activities(progress)[0]]))
            print(f"[{progress.seconds:.0f} s] {line}", file=sys.stderr, flush=True)


@contextmanager
def status_display(total: int | None, seconds: float | None) -> Iterator[Callable[[Progress], None]]:
    """A live display on a terminal; elsewhere plain lines."""
    pace = Pace(total, seconds)
    if not sys.stderr.isatty():
        yield _PlainLines(pace)
        return
    with Live(Spinner("dots", "trying the back ends"), console=Console(stderr=True), transient=True) as live:
        spinner = Spinner("dots")

        def show(progress: Progress) -> None:
            pace.note(progress)
            live.update(_screen(progress, pace, spinner))

        yield show
