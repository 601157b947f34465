"""Buries each reproducer in 300 lines of generated code, and has `reduce` dig it out.

Each FOLDER has NAME.dart files and an `index.tsv`. Its columns are `name`, and either `run_with`, the options of `check`,
or `wrong_on` and `vm_flags`.
"""

import csv
import json
import shlex
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import click

from ci.benchmarks.burying import interleaved
from ci.benchmarks.creduce import creduced
from generators.program import samples
from generators.registry import select_features
from harness.backends import Backend, Runner, in_mode
from harness.compare import kind_of_difference
from harness.emitter import to_dart
from harness.sdk import find_dart
from harness.source.files import MAIN, words_of
from harness.subjects import Tree, written

_LINES = 300
_CREDUCE_SECONDS = 120
_FEATURES = ("basics", "classes", "closures", "exceptions", "patterns", "extensions", "generics")


def _options(row: dict[str, str]) -> tuple[str, str]:
    if "run_with" in row:
        words = shlex.split(row["run_with"])
        given = dict(zip(words[::2], words[1::2], strict=True))
        return given["--dart"], given.get("--mode", "plain")
    return row["wrong_on"].split(",")[-1], row["vm_flags"].replace("none", "plain")


def _fillers(backend: Backend, seed: int) -> Iterator[str]:
    """Programs of about the right size, which the back end gets right."""
    with Runner() as runner:
        for sample in samples(seed, select_features(_FEATURES, (3, 0)), size=5, dart_release=(3, 0)):
            text = to_dart(sample.generated.program)
            if _LINES <= text.count("\n") <= 1.2 * _LINES and "\nextension " in text and " case " in text:
                with written([Tree(sample.generated.program)]) as sources:
                    (actual,) = runner.run(sources, backend)
                if kind_of_difference(sample.run.outcome, actual) is None:
                    yield text


def _reduced(file: Path, options: list[str], out: Path) -> dict[str, object] | None:
    command = [sys.executable, "-m", "harness", "reduce", str(file), *options, f"--out={out}"]
    if subprocess.run(command, capture_output=True, check=False).returncode != 0:
        return None
    finding = json.loads((out / "finding.json").read_text())
    failing = [version for version, fails in finding["versions"].items() if fails]
    return {
        "bug": (finding["kind"], finding["blame"], failing),
        "text": finding["text"],
    }


def _size(text: str) -> str:
    """Tokens are the fairer measure, since C-Reduce joins and splits lines."""
    return f"{len(text.splitlines())} lines, {len(words_of({MAIN: text}))} tokens"


@click.command(help=__doc__)
@click.argument(
    "folders", nargs=-1, required=True, type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@click.option("--out", type=click.Path(path_type=Path), default=Path("out/buried"), show_default=True)
@click.option("--only", multiple=True, metavar="NAME")
@click.option(
    "--creduce", multiple=True, metavar="NAME", help="Also give this one to C-Reduce, for two minutes."
)
def main(folders: tuple[Path, ...], out: Path, only: tuple[str, ...], creduce: tuple[str, ...]) -> None:
    out.mkdir(parents=True)
    rows = [
        (folder / f"{row['name']}.dart", row)
        for folder in folders
        for row in csv.DictReader((folder / "index.tsv").read_text().splitlines(), delimiter="\t")
    ]
    sizes = []
    print("| Program | Reducer | Buried | Reduced | Seconds | Same bug |\n|---|---|---|---|---|---|")
    for seed, (file, row) in enumerate(rows):
        if only and file.stem not in only:
            continue
        version, mode = _options(row)
        options = [f"--dart={version}", f"--mode={mode}"]
        if (alone := _reduced(file, [*options, "--no-reduce"], out / f"{file.stem}-alone")) is None:
            print(f"| `{file.stem}` | It gives no finding | | | | |", flush=True)
            continue
        text = interleaved(file.read_text(), next(_fillers(in_mode(find_dart(version), mode), seed)))
        (out / file.name).write_text(text)
        start = time.perf_counter()
        # That leaves time within two minutes for confirming and blaming it.
        dug = _reduced(out / file.name, [*options, "--reduce-time=90s"], out / file.stem) or {}
        seconds, small = time.perf_counter() - start, str(dug.get("text", text))
        sizes.append(small.count("\n"))
        same = "yes" if dug.get("bug") == alone["bug"] else f"{alone['bug']}, then {dug.get('bug')}"
        print(
            f"| `{file.stem}` | `reduce` | {_size(text)} | {_size(small)} | {seconds:.0f} | {same} |",
            flush=True,
        )
        if file.stem in creduce:
            start = time.perf_counter()
            small = creduced((out / file.name).absolute(), find_dart(version), mode, _CREDUCE_SECONDS)
            print(f"| | C-Reduce | | {_size(small)} | {time.perf_counter() - start:.0f} | |", flush=True)
    print(f"\nmedian: {statistics.median(sizes):g} lines")


if __name__ == "__main__":
    main()
