"""How many times as fast as the first release's the machine is, on programs that the first release stored."""

import hashlib
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from ci.benchmarks.checkouts import ROOT, checkout_of

FIRST_RELEASE = "b6632b6"
_PROGRAMS, _TURNS = 200, 3

# It uses only public names, so that it runs on both. The collector is set as both set it in campaigns.
_TIMER = """
import gc, json, pathlib, sys, time
from machine import loads, run
files = sorted(pathlib.Path(sys.argv[1]).glob("*.json"))
run(loads(files[0].read_text()))
programs = [loads(file.read_text()) for file in files]
gc.freeze()
gc.set_threshold(50_000)
start = time.process_time()
runs = [run(program) for program in programs]
print(json.dumps([time.process_time() - start, sum(r.steps for r in runs), ascii([r.outcome for r in runs])]))
"""


@dataclass(frozen=True, order=True)
class Timing:
    """For the average program."""

    seconds: float
    steps: int
    outcomes: str


def _python_in(checkout: Path, *arguments: str) -> str:
    return subprocess.run(
        [sys.executable, *arguments], cwd=checkout, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def _timing(checkout: Path, programs: Path) -> Timing:
    seconds, steps, outcomes = json.loads(_python_in(checkout, "-c", _TIMER, str(programs)))
    return Timing(seconds / _PROGRAMS, steps // _PROGRAMS, hashlib.sha256(outcomes.encode()).hexdigest())


def then_and_now() -> tuple[Timing, Timing]:
    """The two are timed in turns, each time in a new process, and the best of each counts."""
    with checkout_of(FIRST_RELEASE) as release:
        programs = release / "programs"
        _python_in(
            release, "-m", "harness", "generate", "--seed=1", f"--count={_PROGRAMS}", f"--out={programs}"
        )
        turns = [(_timing(release, programs), _timing(ROOT, programs)) for _ in range(_TURNS)]
    then, now = (min(timings) for timings in zip(*turns, strict=True))
    if then.outcomes != now.outcomes:
        sys.exit("the two machines give other outcomes, so their times cannot be compared")
    return then, now


if __name__ == "__main__":
    before, after = then_and_now()
    print(
        f"{after.seconds * 1000:.1f} ms and {after.steps} steps a program, against {before.seconds * 1000:.1f} ms "
        f"and {before.steps} at {FIRST_RELEASE}: {before.seconds / after.seconds:.2f} times as fast"
    )
