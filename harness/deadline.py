"""A hard limit on a stretch of work, which stops even a run of Dart that is under way."""

import math
import time
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

# For a reducer's last batch, and for tidying its result.
_GRACE_SECONDS = 10
_deadline = ContextVar("deadline", default=math.inf)


class OutOfTime(Exception):
    pass


def seconds_left() -> float:
    """Raises `OutOfTime` if there are none."""
    if (seconds := _deadline.get() - time.monotonic()) <= 0:
        raise OutOfTime
    return seconds


def cut_off_after(
    seconds: float, judge: Callable[[Sequence[T]], list[bool]]
) -> Callable[[Sequence[T]], list[bool]]:
    """A reducer's judge that turns every candidate away once the time is well up, even those that it has begun on."""
    deadline = time.monotonic() + seconds + _GRACE_SECONDS

    def limited(candidates: Sequence[T]) -> list[bool]:
        token = _deadline.set(deadline)
        try:
            seconds_left()
            return judge(candidates)
        except OutOfTime:
            return [False] * len(candidates)
        finally:
            _deadline.reset(token)

    return limited
