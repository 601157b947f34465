"""How a campaign's time and memory grow with its programs, its jobs and its workers, watched from outside."""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import click
import psutil
from distributed import LocalCluster

SEED = 1
_SAMPLE_SECONDS = 0.25


@dataclass(frozen=True)
class _Sample:
    seconds: float
    resident_bytes: int
    tasks: int
    coordinator_seconds: float


@dataclass(frozen=True)
class Cost:
    """`coordinator_seconds` is the processor time of the main process for each task, its idling included.

    `busy_cores` is the machine's processor time, over the time that it took.
    """

    seconds: float
    programs: int
    peak_bytes: int
    first_verdict_seconds: float
    tasks: int
    coordinator_seconds: float
    busy_cores: float

    @property
    def each(self) -> float:
        return self.seconds / self.programs


def _sample(process: psutil.Process, out: Path, start: float) -> _Sample:
    resident = sum(member.memory_info().rss for member in (process, *process.children(recursive=True)))
    tasks = len([*out.glob("state/batch-*.json"), *out.glob("findings/*/finding.json")])
    return _Sample(time.perf_counter() - start, resident, tasks, sum(process.cpu_times()[:2]))


def _busy_seconds() -> float:
    """Of the whole machine, since a process that is killed is not counted among its parent's children."""
    times = psutil.cpu_times()
    return float(times.user + times.system)


def campaign(count: int, *options: str) -> Cost:
    """From start-up to reports, with triage. Only reduction is left out: its time depends on what is found."""
    with tempfile.TemporaryDirectory() as out:
        arguments = [f"--seed={SEED}", f"--programs={count}", "--no-reduce", f"--out={out}", *options]
        command = [sys.executable, "-m", "harness", "fuzz", *arguments]
        start, used, samples = time.perf_counter(), _busy_seconds(), []
        with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                try:
                    samples.append(_sample(process, Path(out), start))
                except psutil.Error:
                    continue
                time.sleep(_SAMPLE_SECONDS)
        seconds = time.perf_counter() - start
        if not json.loads(Path(out, "summary.json").read_text())["complete"]:
            sys.exit(f"`{' '.join(command)}` failed")
    first, *_ = (sample for sample in samples if sample.tasks)
    last = next(sample for sample in samples if sample.tasks == samples[-1].tasks)
    per_task = (last.coordinator_seconds - first.coordinator_seconds) / max(1, last.tasks - first.tasks)
    peak = max(sample.resident_bytes for sample in samples)
    return Cost(seconds, count, peak, first.seconds, last.tasks, per_task, (_busy_seconds() - used) / seconds)


def _measured(label: str, count: int, *options: str) -> Cost:
    cost = campaign(count, *options)
    print(
        f"{label}, {count} programs: {cost.each * 1000:.0f} ms a program, peak {cost.peak_bytes / 2**20:.0f} MiB, "
        f"first verdict after {cost.first_verdict_seconds:.1f} s, {cost.busy_cores:.2f} cores busy",
        flush=True,
    )
    return cost


@click.command(help=__doc__)
@click.option(
    "--programs", "count", default=1000, show_default=True, help="Memory is compared with a tenth of these."
)
def main(count: int) -> None:
    _measured("plain, one job", count // 10, "--jobs=1", "--mode=plain")
    _measured("plain, one job", count, "--jobs=1", "--mode=plain")
    _measured("plain, two jobs", count, "--jobs=2", "--mode=plain")
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        cost = _measured(
            "plain, two workers", count, "--mode=plain", f"--cluster={cluster.scheduler_address}"
        )
    task = 2 * cost.seconds / cost.tasks
    print(
        f"a task: {task:.1f} s of a worker's time and {cost.coordinator_seconds * 1000:.0f} ms of the coordinator's, "
        f"so it can feed {task / cost.coordinator_seconds:.0f} workers"
    )


if __name__ == "__main__":
    main()
