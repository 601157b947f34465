"""How much of what the release pipeline proves of a program alone it still proves in a batch, and what each size costs."""

import re
import time
from collections import Counter
from itertools import islice
from pathlib import Path

import click

from generators.program import samples
from generators.registry import select_features
from harness.backends import Runner
from harness.backends.batching import Unit, build_all
from harness.backends.front_end import library_of
from harness.backends.kernel import kernel_of
from harness.backends.release import TypeFlow
from harness.sdk import pinned_dart
from harness.subjects import Tree, written
from machine.variants.monitors import MonitoredComponent

_SIZES = (1, 10, 25, 50, 100)
_LIBRARY_PREFIX = re.compile(r"[\w#]+::|@[\w#]+")

Facts = set[tuple[Path, int, str, str]]
"""Each is a program, an offset in its source, a kind of claim and the claim."""


def _facts(dill: Path, sources: list[Path]) -> Facts:
    monitored = MonitoredComponent(dill.read_bytes(), "analysis")
    return {
        (source, claim.offset, claim.kind, _LIBRARY_PREFIX.sub("", str(claim.assertion)))
        for source in sources
        for claim in monitored.claims(library_of(source, monitored.component))
    }


def _shares(alone: Facts, kept: Facts) -> str:
    def by_kind(facts: Facts) -> Counter[str]:
        return Counter("constant" if "constant" in claim else kind for _, _, kind, claim in facts)

    whole, part = by_kind(alone), by_kind(alone & kept)
    kinds = ", ".join(f"{kind} {part[kind] / count:.0%}" for kind, count in sorted(whole.items()))
    return f"{len(alone & kept) / len(alone):.1%} of {len(alone)} claims ({kinds})"


@click.command(help=__doc__)
@click.option("--programs", "count", default=10, show_default=True, help="Those whose claims are compared.")
def main(count: int) -> None:
    dart = pinned_dart()
    made = islice(
        samples(1, select_features(None, dart.release), dart_release=dart.release), max(_SIZES) + 10
    )
    with (
        written([Tree(sample.generated.program) for sample in made]) as files,
        Runner() as runner,
        runner.batch(files) as batch,
    ):
        sources = [source for source in files if isinstance(kernel_of(batch, dart)[source], Unit)]
        measured, others, dill = sources[:count], sources[count:], batch.folder / "alone.dill"
        alone: Facts = set()
        for source in measured:
            if TypeFlow(dart).compile_alone(source, dill, runner) is None:
                alone |= _facts(dill, [source])
        for size in _SIZES:
            groups = [[*measured[start : start + size], *others][:size] for start in range(0, count, size)]
            start = time.perf_counter()
            builds = [
                build_all([group], batch.folder, TypeFlow(dart).compiler(runner).compile) for group in groups
            ]
            each = (time.perf_counter() - start) / (size * len(groups))
            units = {unit for build in builds for unit in build.values() if isinstance(unit, Unit)}
            kept = set().union(
                *(_facts(unit.output, [s for s in unit.sources if s in measured]) for unit in units)
            )
            print(f"{size} in a batch: {each * 1000:.0f} ms a program, {_shares(alone, kept)}", flush=True)


if __name__ == "__main__":
    main()
