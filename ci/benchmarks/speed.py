"""Throughput, the machine's speed, scaling and the first verdict, each as a ratio taken in this one run."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import click
from distributed import LocalCluster

from ci.benchmarks.campaign_cost import SEED, Cost, campaign
from ci.benchmarks.machine_speed import FIRST_RELEASE, then_and_now
from generators.program import SERIES_LENGTH, samples
from generators.registry import select_features
from harness.files import scratch_folder
from harness.lab import written
from harness.pool import tune_collector
from harness.runner.batch import Runner
from harness.runner.modes import OPTIMIZED, PLAIN
from harness.sdk import Dart, find_dart

_RUN_ALONE = 20
_WARMING_COMPILATIONS = 3


def _seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def _alone(dart: Dart, sources: Sequence[Path]) -> tuple[float, float]:
    """Seconds a program, plain and in both modes. The flags are kept from the front end, which they would slow."""
    with Runner(dart) as runner:
        plain, optimized = (
            sum(_seconds(partial(runner.run_alone, source, mode)) for source in sources) / len(sources)
            for mode in (PLAIN, OPTIMIZED)
        )
    return plain, plain + optimized


def _batched(dart: Dart, sources: Sequence[Path]) -> tuple[float, float]:
    """The same for the programs that compile, in one batch from a warm front end. No campaign can be faster."""
    with scratch_folder() as scratch, Runner(dart) as runner:
        for _ in range(_WARMING_COMPILATIONS):
            build = runner.compile(sources, scratch)
            sources = [source for source in sources if source not in build.failures]
        compiling = _seconds(partial(runner.compile, sources, scratch))
        plain, optimized = (_seconds(partial(runner.run_build, build, mode)) for mode in (PLAIN, OPTIMIZED))
    return (compiling + plain) / len(sources), (compiling + plain + optimized) / len(sources)


def _measured(label: str, count: int, alone: float, *options: str) -> Cost:
    cost = campaign(count, *options)
    print(
        f"{label}, {count} programs: {cost.each * 1000:.0f} ms a program, {alone / cost.each:.1f} times as fast as "
        f"alone, peak {cost.peak_bytes / 2**20:.0f} MiB, first verdict after {cost.first_verdict_seconds:.1f} s, "
        f"{cost.busy_cores:.2f} cores busy",
        flush=True,
    )
    return cost


def _on_a_cluster(count: int, alone: float) -> None:
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        cost = _measured(
            "plain, two workers", count, alone, "--mode=plain", f"--cluster={cluster.scheduler_address}"
        )
    task = 2 * cost.seconds / cost.tasks
    print(
        f"a task: {task:.1f} s of a worker's time and {cost.coordinator_seconds * 1000:.0f} ms of the coordinator's, "
        f"so it can feed {task / cost.coordinator_seconds:.0f} workers"
    )


@click.command(help=__doc__)
@click.option(
    "--programs", "count", default=1000, show_default=True, help="Memory is compared with a tenth of these."
)
def main(count: int) -> None:
    then, now = then_and_now()
    print(
        f"the machine: {now.seconds * 1000:.1f} ms and {now.steps} steps a program, against {then.seconds * 1000:.1f} ms "
        f"and {then.steps} at {FIRST_RELEASE}: {then.seconds / now.seconds:.2f} times as fast (target: 3)",
        flush=True,
    )
    tune_collector()
    dart = find_dart()
    made = samples(SEED, select_features(None, dart.release), dart_release=dart.release)
    with written([sample.generated.program for sample in islice(made, SERIES_LENGTH)]) as sources:
        alone, batched = _alone(dart, sources[:_RUN_ALONE]), _batched(dart, sources)
    for label, slow, fast in zip(("plain", "default modes"), alone, batched, strict=True):
        limit = f"the limit is {slow / fast:.1f} times as fast as alone"
        print(
            f"Dart, {label}: {slow * 1000:.0f} ms a program alone, {fast * 1000:.0f} ms batched; {limit}",
            flush=True,
        )

    few = _measured("plain, one job", count // 10, alone[0], "--jobs=1", "--mode=plain")
    plain = _measured("plain, one job (target: 30 times)", count, alone[0], "--jobs=1", "--mode=plain")
    print(
        f"ten times the programs: {plain.peak_bytes / few.peak_bytes:.2f} times the memory (target: 1.2, and 1536 MiB)"
    )
    release = _measured("aot, one job, with both monitors", count, alone[0], "--jobs=1", "--mode=aot")
    print(f"aot: {release.seconds / plain.seconds:.1f} times the cost of plain (target: 5)", flush=True)
    one = _measured("default modes, one job (target: 18 times)", count, alone[1], "--jobs=1")
    two = _measured("default modes, two jobs (target: 10 s)", count, alone[1], "--jobs=2")
    print(f"two jobs: {one.seconds / two.seconds:.2f} times one (target: 1.8)", flush=True)
    _on_a_cluster(count, alone[0])


if __name__ == "__main__":
    main()
