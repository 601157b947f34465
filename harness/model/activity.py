"""What a worker is doing, for the status display."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Activity:
    """`programs` is how much of its batch is done, counting part of a program for each stage that it has passed."""

    text: str
    programs: float = 0


Announce = Callable[[Activity], None]


def silent(_: Activity) -> None:
    pass


def at_most_every(seconds: float, announce: Announce) -> Announce:
    """An activity with a new text is always passed on."""
    last_time, last_text = 0.0, ""

    def throttled(activity: Activity) -> None:
        nonlocal last_time, last_text
        if activity.text != last_text or time.monotonic() - last_time >= seconds:
            last_time, last_text = time.monotonic(), activity.text
            announce(activity)

    return throttled


class BatchMeter:
    """Each program is generated, and then run on each back end. Each of those stages is an equal part of it."""

    def __init__(self, start: int, stop: int, backends: int, announce: Announce) -> None:
        self._name, self._stages, self._announce = f"programs {start} to {stop - 1}", 1 + backends, announce
        self._passed = 0

    def begin(self, stage: str) -> None:
        self._announce(Activity(f"{self._name}: {stage}", self._passed / self._stages))

    def count(self, stage: str) -> None:
        self._passed += 1
        self.begin(stage)
