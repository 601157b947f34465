"""Throughput, the cost of a step, and scaling, each as a ratio taken in this one run."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import click
import psutil

from generators.program import SERIES_LENGTH, samples
from generators.registry import select_features
from harness.files import scratch_folder
from harness.lab import written
from harness.pool import tune_collector
from harness.runner.batch import Runner
from harness.runner.modes import PLAIN
from harness.sdk import Dart, find_dart
from machine.engine import run
from machine.kernel.syntax.nodes import Program

SEED = 1
_FIB_ARGUMENT, _FIB_CALLS = 27, 635_621


def _seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def _fib(n: int) -> int:
    return n if n < 2 else _fib(n - 1) + _fib(n - 2)


def step_cost(programs: list[Program]) -> float:
    """In calls of `_fib`. The two are timed in turns, and the best of each counts."""
    steps = sum(run(program).steps for program in programs)
    turns = [
        (_seconds(lambda: [run(program) for program in programs]), _seconds(lambda: _fib(_FIB_ARGUMENT)))
        for _ in range(3)
    ]
    return (min(machine for machine, _ in turns) / steps) / (min(fib for _, fib in turns) / _FIB_CALLS)


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int


def _resident_bytes(process: psutil.Process) -> int:
    try:
        return sum(member.memory_info().rss for member in (process, *process.children(recursive=True)))
    except psutil.Error:
        return 0


def campaign(count: int, *options: str) -> Cost:
    """Generation to verdict, with start-up and reports. Reduction is left out: its time depends on what is found."""
    with tempfile.TemporaryDirectory() as out:
        command = [
            sys.executable,
            "-m",
            "harness",
            "fuzz",
            f"--seed={SEED}",
            f"--programs={count}",
            "--no-reduce",
            f"--out={out}",
            *options,
        ]
        start, peak = time.perf_counter(), 0
        with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak = max(peak, _resident_bytes(process))
                time.sleep(0.25)
        if process.returncode > 1:
            sys.exit(f"`{' '.join(command)}` failed")
        return Cost(time.perf_counter() - start, peak)


def dart_alone_and_batched(dart: Dart, programs: list[Program]) -> tuple[float, float]:
    """Seconds a program: with one process each, and with one compilation and one run for them all."""
    with written(programs) as sources, scratch_folder() as scratch, Runner(dart) as runner:
        few = sources[:10]
        alone = _seconds(lambda: [runner.run_alone(source) for source in few]) / len(few)
        return alone, _seconds(
            lambda: runner.run_compiled(sources, *runner.compile(sources, scratch), [PLAIN])
        ) / len(sources)


@click.command(help=__doc__)
@click.option(
    "--programs",
    "count",
    default=200,
    show_default=True,
    help="Scaling compares this many with ten times as many.",
)
def main(count: int) -> None:
    tune_collector()
    programs = [
        sample.generated.program
        for sample in islice(samples(SEED, select_features(None, None)), SERIES_LENGTH)
    ]
    print(f"one step: {step_cost(programs[:40]):.1f} calls of fib (target: at most 10)", flush=True)
    alone, batched = dart_alone_and_batched(find_dart(), programs)
    print(f"Dart: {alone * 1000:.0f} ms a program alone, {batched * 1000:.0f} ms batched", flush=True)

    def report(label: str, cost: Cost, programs: int) -> None:
        each = cost.seconds / programs
        ratios = f"{alone / each:.1f} times as fast as alone, {each / batched:.2f} times batched"
        print(
            f"{label}, {programs} programs: {each * 1000:.0f} ms a program, {ratios}, peak {cost.peak_bytes / 2**20:.0f} MiB",
            flush=True,
        )

    report("plain, one job", small := campaign(count, "--jobs=1", "--mode=plain"), count)
    report("plain, one job", large := campaign(10 * count, "--jobs=1", "--mode=plain"), 10 * count)
    print("  (targets: at least 15 times as fast as alone, at most 2.5 times batched, under 1536 MiB)")
    scaling = f"{large.seconds / small.seconds:.1f} times the time, {large.peak_bytes / small.peak_bytes:.2f} times the memory"
    print(f"ten times the programs: {scaling} (targets: at most 11 and 1.2)", flush=True)
    report("plain, two jobs", campaign(count, "--jobs=2", "--mode=plain"), count)
    report("default modes, one job", campaign(count, "--jobs=1"), count)
    report("default modes, two jobs", campaign(count, "--jobs=2"), count)


if __name__ == "__main__":
    main()
