"""Runs `check` on a checkout of dart-lang/co19, and tabulates the run-time tests that pass in that mode."""

import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import click

# Every feature that is released in the pinned SDK. Null-aware elements are under `Control-flow-collections`.
_FEATURES = """Abstract-external-fields Class-modifiers Constant-update-2018 Constructor-tear-offs Control-flow-collections
    Digit-separators Enhanced-Enum Extension-methods Extension-types FinalizationRegistry Generic-functions-as-type-args
    Horizontal-inference Instantiate-to-bound Named-arguments-anywhere Patterns Private-fields-promotion Private-named-parameters
    Records Set-literals Simple-bounds Spread-collections Static-access-shorthand Super-bounded-types Super-mixins Super-parameters
    Triple-Shift Wildcards int-to-double nnbd regression"""
PARTS = {
    "Language": ["Language"],
    "LanguageFeatures": [f"LanguageFeatures/{name}" for name in _FEATURES.split()],
    # Sound flow analysis, from 3.9, has its tests here.
    "TypeSystem/flow-analysis": ["TypeSystem/flow-analysis"],
    "LibTest": [
        f"LibTest/core/{name}"
        for name in ("int", "double", "String", "List", "Map", "Set", "Iterable", "StringBuffer")
    ],
}
LIBRARIES = {
    f"LibTest/{name}": [f"LibTest/{name}"]
    for name in ("core", "async", "collection", "math", "convert", "typed_data")
} | {"numbers": [f"LibTest/core/{name}" for name in ("int", "double")]}
_LEFT_OUT = re.compile(rb"""import\s+['"]dart:(mirrors|io|isolate|ffi|html)""")


@click.command(help=__doc__)
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default=Path("out/co19"),
    show_default=True,
    help="Is resumed if it exists.",
)
@click.option("--mode", default="plain", show_default=True)
@click.option("--jobs", default=2, show_default=True)
@click.option("--part", "parts", type=click.Choice([*PARTS, *LIBRARIES]), multiple=True, default=list(PARTS))
def main(checkout: Path, out: Path, mode: str, jobs: int, parts: tuple[str, ...]) -> None:
    within = {part: [checkout / folder for folder in (PARTS | LIBRARIES)[part]] for part in parts}
    folders = [str(folder) for part in parts for folder in within[part]]
    options = (
        ["--resume"] if out.exists() else [*folders, "--enable-asserts", f"--mode={mode}", "--no-reduce"]
    )
    subprocess.run(
        [sys.executable, "-m", "harness", "check", *options, f"--out={out}", f"--jobs={jobs}"], check=False
    )
    results = json.loads((out / "summary.json").read_text())["results"]
    print(
        "| Part | Tests | Agree | Differ | Unsupported | Share that agrees | Others that fail there |\n|---|---|---|---|---|---|---|"
    )
    rest: Counter[str] = Counter()
    for part in parts:
        own = [
            result
            for result in results
            if not set(within[part]).isdisjoint(Path(result["file"]).parents)
            and not _LEFT_OUT.search(Path(result["file"]).read_bytes())
        ]
        counted = [result for result in own if result["dart_ending"] in ("normal", "accepted")]
        failing = [result for result in own if result["status"] == "differ" and result not in counted]
        counts = Counter(result["status"] for result in counted)
        print(
            f"| `{part}` | {len(counted)} | {counts['agree']} | {counts['differ']} | {counts['unsupported']} "
            f"| {counts['agree'] / len(counted):.1%} | {len(failing)} |"
        )
        rest.update(f"{r['status']}: {r['cause'] or r['file']}" for r in counted if r["status"] != "agree")
        rest.update(f"fails there: {result['cause'] or result['file']}" for result in failing)
    print("", *(f"{count:>4} {cause}" for cause, count in rest.most_common()), sep="\n")


if __name__ == "__main__":
    main()
