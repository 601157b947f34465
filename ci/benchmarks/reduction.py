"""How small and how quickly planted faults are reduced against the real VM, and whether one fault makes one group."""

import statistics
import time
from collections.abc import Iterator, Sequence
from importlib import import_module
from itertools import combinations, islice

import click

from ci.benchmarks.planted import PROGRAMS_FOR_EACH_FAULT, pool_of, showing
from generators.program import Sample
from harness.backends import Runner, in_mode
from harness.bugs.known import KnownBugs
from harness.compare import kind_of_difference
from harness.model.difference import Difference
from harness.model.expectation import Prints
from harness.model.finding import Finding
from harness.oracle import Oracle
from harness.pool import process_pool
from harness.sdk import find_dart
from harness.subjects import Tree, written
from harness.triage.comparing import Comparer
from harness.triage.grouping import are_duplicates
from harness.triage.pipeline import Triage
from machine.variants.mutants import MUTANTS


def _triaged(fault: str, pool: Sequence[Sample], runner: Runner) -> Iterator[tuple[str, Finding, float]]:
    """The programs that show it and that Dart gets right, each on its own."""
    backend, comparer = (
        in_mode(find_dart()),
        Comparer(KnownBugs([], Oracle(runner, MUTANTS[fault].semantics))),
    )
    for sample, faulty in showing(fault, pool):
        with written([subject := Tree(sample.generated.program)]) as sources:
            (actual,), start = runner.run(sources, backend), time.perf_counter()
        if actual == sample.run.outcome and kind_of_difference(faulty, actual):
            finding = Triage(comparer).finding(
                Difference(fault, fault, subject, backend, Prints(faulty), actual)
            )
            seconds = time.perf_counter() - start
            print(f"{fault}: {finding.subject.lines} lines in {seconds:.0f} s", flush=True)
            yield fault, finding, seconds


def reduce_faults(names: list[str], seed: int, searched: int) -> list[tuple[str, Finding, float]]:
    pool = pool_of(seed, searched)
    with Runner() as runner:
        return [
            result
            for name in names
            for result in islice(_triaged(name, pool, runner), PROGRAMS_FOR_EACH_FAULT)
        ]


@click.command(help=__doc__)
@click.option("--every", default=1, show_default=True, help="Take every N-th fault.")
@click.option("--seed", default=4, show_default=True)
@click.option(
    "--programs",
    "searched",
    default=3000,
    show_default=True,
    help="How many programs to look for each fault in.",
)
@click.option("--jobs", default=2, show_default=True)
def main(every: int, seed: int, searched: int, jobs: int) -> None:
    names = list(MUTANTS)[::every]
    with process_pool(jobs) as pool:
        futures = [pool.submit(reduce_faults, names[job::jobs], seed, searched) for job in range(jobs)]
        results = [result for future in futures for result in future.result()]
    if not results:
        raise click.ClickException("no program shows any of those faults; raise --programs")
    pairs = [(one[0], other[0], are_duplicates(one[1], other[1])) for one, other in combinations(results, 2)]
    same = [grouped for fault, other, grouped in pairs if fault == other]
    different = [grouped for fault, other, grouped in pairs if fault != other]
    split = [fault for fault, other, grouped in pairs if fault == other and not grouped]
    print(
        f"{len(results)} programs of {len({name for name, _, _ in results})} faults, out of {len(names)} faults tried"
    )
    print(f"median: {statistics.median(finding.subject.lines for _, finding, _ in results):.0f} lines")
    print(f"median: {statistics.median(seconds for _, _, seconds in results):.0f} s")
    print(f"largest: {max(finding.subject.lines for _, finding, _ in results)} lines")
    print(f"one fault, one group: {sum(same)} of {len(same)}")
    print(f"split: {', '.join(split)}")
    print(f"two faults, wrongly one group: {sum(different)} of {len(different)} pairs")


if __name__ == "__main__":
    # The pool's processes find a function by the name of its module.
    import_module("ci.benchmarks.reduction").main()
