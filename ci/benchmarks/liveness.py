"""How large generated programs are, how much of them runs, and how much of that the VM optimises."""

import re
import statistics
from itertools import islice

import click

from generators.program import samples
from generators.registry import select_features
from harness.backends import Runner
from harness.backends.batching import Unit
from harness.backends.kernel import kernel_of
from harness.backends.vm import Vm
from harness.backends.vm_flags import OPTIMIZED
from harness.process import run_to_end
from harness.sdk import Dart, find_dart
from harness.subjects import Tree, written

# `--trace-compiler` names each function as it is first run, and again if it is optimised.
_TRACING = (*OPTIMIZED, "--trace-compiler", "--trace-deoptimization")
_COMPILED = re.compile(
    r"Compiling (optimized |osr )?function\s*: '(file:\S*/p(\d+)\.dart_[^']*)' @ token (\w+)"
)
_DEOPTIMIZED = re.compile(r"Deoptimizing[^\n]*'file:\S*/p(\d+)\.dart_")


def _trace_of(unit: Unit, dart: Dart, runner: Runner) -> str:
    process = Vm(dart, flags=_TRACING).process(unit.output, unit.sources[0], runner)
    count = len(unit.sources)
    result = run_to_end([*process, "end", *map(str, range(count))], 60 + count, 2**29)
    return result.stdout.decode(errors="replace") + result.stderr


@click.command(help=__doc__)
@click.option("--programs", "count", default=100, show_default=True)
@click.option("--seed", default=1, show_default=True)
def main(count: int, seed: int) -> None:
    dart = find_dart()
    made = list(islice(samples(seed, select_features(None, None)), count))
    with (
        written([Tree(sample.generated.program) for sample in made]) as sources,
        Runner() as runner,
        runner.batch(sources) as batch,
    ):
        lines = [source.read_text().count("\n") for source in sources]
        units = {unit for unit in kernel_of(batch, dart).values() if isinstance(unit, Unit)}
        trace = "".join(_trace_of(unit, dart, runner) for unit in units)
    # The VM also makes forwarders and dispatchers, which are no generated functions.
    compiled = [
        match
        for match in _COMPILED.finditer(trace)
        if not re.search(r"dyn:|_init:", match[2]) and match[4].isdigit()
    ]
    ran = {(match[2], match[4]) for match in compiled}
    optimized = {(match[2], match[4]) for match in compiled if match[1]}
    print(f"median program: {statistics.median(lines):.0f} lines")
    print(
        f"median share of statements that run: {statistics.median(s.coverage.statements_run / s.coverage.statements for s in made):.0%}"
    )
    print(
        f"functions that run and get optimised: {len(optimized)} of {len(ran)}, {len(optimized) / len(ran):.0%}"
    )
    print(f"programs with a deoptimisation: {len(set(_DEOPTIMIZED.findall(trace))) / count:.0%}")


if __name__ == "__main__":
    main()
