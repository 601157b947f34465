"""How many times as fast as the last release's a campaign is, on one core, beside what Dart itself costs."""

import json
import os
import time

import click

from ci.benchmarks.checkouts import LAST_RELEASE, ROOT, checkout_of, fuzz_on_one_core
from generators.program import SERIES_LENGTH, samples
from generators.registry import select_features
from harness.backends import DEFAULT_MODES, Runner, in_mode
from harness.backends.batching import Unit
from harness.backends.kernel import kernel_of
from harness.files import scratch_folder
from harness.sdk import Dart, pinned_dart
from harness.subjects import Tree, written

_RUN_ALONE = 10
_MODES = {"plain": ("plain",), "default modes": DEFAULT_MODES}


def _darts_own_cost(dart: Dart, modes: tuple[str, ...], seed: int) -> tuple[float, float]:
    """Seconds for a program that compiles: with a process each, and in one batch. No campaign can be faster than that."""
    made = samples(seed, select_features(None, dart.release), stop=SERIES_LENGTH, dart_release=dart.release)
    backends = [in_mode(dart, mode) for mode in modes]
    with written([Tree(sample.generated.program) for sample in made]) as files, Runner() as runner:
        with runner.batch(files) as batch:
            sources = [source for source, unit in kernel_of(batch, dart).items() if isinstance(unit, Unit)]
        start = time.perf_counter()
        for source in sources[:_RUN_ALONE]:
            for backend in backends:
                backend.observe_alone(source, runner)
        middle = time.perf_counter()
        with runner.batch(sources) as batch:
            batch.row(sources[0], backends)
        return (middle - start) / _RUN_ALONE, (time.perf_counter() - middle) / len(sources)


@click.command(help=__doc__)
@click.option("--programs", "count", default=500, show_default=True)
@click.option("--seed", default=1, show_default=True)
@click.option("--core", default=0, show_default=True)
def main(count: int, seed: int, core: int) -> None:
    os.sched_setaffinity(0, {core})
    dart = pinned_dart()
    with checkout_of(LAST_RELEASE) as release:
        for label, modes in _MODES.items():
            options = [
                f"--dart={dart.executable}",
                f"--programs={count}",
                f"--seed={seed}",
                *(f"--mode={m}" for m in modes),
            ]
            costs = []
            for checkout in (release, ROOT):
                with scratch_folder() as out:
                    start = time.perf_counter()
                    fuzz_on_one_core(checkout, core, *options, f"--out={out}")
                    costs.append((time.perf_counter() - start) / count)
                    if not json.loads((out / "summary.json").read_text())["complete"]:
                        raise click.ClickException(f"the campaign in {checkout} failed")
            (then, now), (alone, batched) = costs, _darts_own_cost(dart, modes, seed)
            print(
                f"{label}: {now * 1000:.0f} ms a program, against {then * 1000:.0f} at {LAST_RELEASE}: {then / now:.2f} times "
                f"as fast. Dart by itself takes {batched * 1000:.0f} ms in a batch, and {alone * 1000:.0f} with a process each.",
                flush=True,
            )


if __name__ == "__main__":
    main()
