"""How much of Dart's compiler the generated programs reach, of what co19's valid tests reach, and what they miss."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import click

from ci.benchmarks.embedded_compiler import EmbeddedCompiler, Point
from generators.program import samples
from generators.registry import select_features
from harness.files import scratch_folder, write_json
from harness.pool import tune_collector
from harness.sdk import Dart, find_dart
from harness.subjects import Tree, written

_NOT_A_VALID_PROGRAM = re.compile(
    r"\[cfe\]|\[analyzer\]|dart:(mirrors|io|isolate|ffi|html|js)|enable-experiment|compile-time error|syntax error|@dart"
)
_AT_FAULT = re.compile(r"([\w.]+)\.dart(?::\d+:\d+: Error| at character offset)")
# A crash of the compiler names only one file at a time.
_BATCH = 100
# The newest bundled VM, whose embedded compiler the driver of this benchmark is written against.
_DART = "3.7.3"


def _family(name: str) -> str:
    """A program shares the start of its name with the libraries that it imports."""
    return re.sub(r"(_t\d\d|_lib|\.).*", "", name)


def _clean_batches(files: Sequence[Path], compiler: EmbeddedCompiler) -> list[list[Path]]:
    """Without those at fault. Where the compiler names none of them, halving finds it."""
    pending = [list(files[start : start + _BATCH]) for start in range(0, len(files), _BATCH)]
    clean = []
    while pending:
        batch = pending.pop()
        if (diagnostics := compiler.compile_together(batch)) is None:
            clean.append(batch)
            continue
        faulty = set(map(_family, _AT_FAULT.findall(diagnostics)))
        rest = [file for file in batch if _family(file.stem) not in faulty]
        if len(rest) < len(batch):
            pending.append(rest)
        elif len(batch) > 1:
            pending += [batch[::2], batch[1::2]]
    return clean


def points_reached(files: Sequence[Path], dart: Dart, folder: Path) -> tuple[set[Point], int]:
    """By those that compile, and their number. A first compiler finds them, so that reporting an error counts for nothing."""
    with EmbeddedCompiler(dart, folder) as compiler:
        batches = _clean_batches(files, compiler)
    with EmbeddedCompiler(dart, folder) as compiler:
        for batch in batches or [[]]:
            compiler.compile_together(batch)
        return compiler.points_hit(), sum(map(len, batches))


@dataclass(frozen=True)
class Yardstick:
    """`idle` are the points that an empty program reaches. `functions` has each other point of co19's, with its function."""

    tests: int
    idle: set[Point]
    functions: dict[Point, str]


def _namer(dart: Dart, folder: Path) -> Callable[[Point], str]:
    spans = defaultdict(list)
    with EmbeddedCompiler(dart, folder) as compiler:
        for script, start, end, name in compiler.functions():
            spans[script].append((start, end, name))

    def name_of(point: Point) -> str:
        script, offset = point
        around = [(end - start, name) for start, end, name in spans[script] if start <= offset <= end]
        return min(around, default=(0, "(initializers)"))[1]

    return name_of


def _yardstick(checkout: Path, kept: Path, dart: Dart, folder: Path) -> Yardstick:
    if not kept.exists():
        tests = [
            file
            for part in ("Language", "LanguageFeatures")
            for file in sorted((checkout / part).rglob("*_t[0-9][0-9].dart"))
        ]
        valid = [file for file in tests if not _NOT_A_VALID_PROGRAM.search(file.read_text(errors="replace"))]
        (idle, _), (points, count) = points_reached([], dart, folder), points_reached(valid, dart, folder)
        name_of = _namer(dart, folder)
        named = [(*point, name_of(point)) for point in sorted(points - idle)]
        write_json(kept, {"tests": count, "idle": sorted(idle), "points": named})
    stored = json.loads(kept.read_text())
    functions = {(script, offset): name for script, offset, name in stored["points"]}
    return Yardstick(stored["tests"], {(script, offset) for script, offset in stored["idle"]}, functions)


def _listing(yardstick: Yardstick, ours: set[Point]) -> list[str]:
    """Each script by the points missed in it, and below it each function: missed of those that co19 reaches."""
    totals = Counter((script, name) for (script, _), name in yardstick.functions.items())
    missed: dict[str, Counter[str]] = defaultdict(Counter)
    for point in yardstick.functions.keys() - ours:
        missed[point[0]][yardstick.functions[point]] += 1
    lines = []
    for script, functions in sorted(missed.items(), key=lambda entry: (-entry[1].total(), entry[0])):
        lines.append(f"{functions.total():6} {script}")
        lines += [f"{count:12}/{totals[script, name]:<4} {name}" for name, count in functions.most_common()]
    return lines


@click.command(help=__doc__)
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--programs", "count", default=2000, show_default=True)
@click.option("--seed", default=1, show_default=True)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default=Path("out/reach"),
    show_default=True,
    help="Gets missed.txt, and keeps co19's points for the next run.",
)
def main(checkout: Path, count: int, seed: int, out: Path) -> None:
    tune_collector()
    dart = find_dart(_DART)
    with scratch_folder() as folder:
        yardstick = _yardstick(checkout, out / "co19.json", dart, folder)
        made = samples(seed, select_features(None, dart.release), stop=count, dart_release=dart.release)
        with written([Tree(sample.generated.program) for sample in made]) as sources:
            points, compiled = points_reached(sources, dart, folder)
    ours, theirs = points - yardstick.idle, yardstick.functions.keys()
    listing = _listing(yardstick, ours)
    (out / "missed.txt").write_text("\n".join(listing) + "\n")
    print(*[line for line in listing if "package:" in line][:15], sep="\n")
    print(
        f"{compiled} of {count} programs compile, and reach {len(ours & theirs) / len(theirs):.1%} of the {len(theirs)} "
        f"points of {yardstick.tests} co19 tests (target: 92%), and {len(ours - theirs)} more. "
        f"{out / 'missed.txt'} names the functions."
    )


if __name__ == "__main__":
    main()
