"""Runs `check` on the tests of compile-time errors in a checkout of dart-lang/co19, and tabulates them."""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import click

from ci.benchmarks.co19 import PARTS
from harness.inputs.validity import marked_as_invalid

_PARTS = ("Language", "LanguageFeatures")


def tests_of_errors(checkout: Path) -> dict[str, str]:
    """Each file with its part."""
    return {
        str(file): part
        for part in _PARTS
        for folder in PARTS[part]
        for file in sorted((checkout / folder).rglob("*_t[0-9]*.dart"))
        if "_lib" not in file.name and any(marked_as_invalid(file))
    }


@click.command(help=__doc__)
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--out", type=click.Path(path_type=Path), default=Path("out/co19-errors"), help="Is resumed if it exists."
)
@click.option("--jobs", default=2, show_default=True)
def main(checkout: Path, out: Path, jobs: int) -> None:
    part_of = tests_of_errors(checkout)
    options = ["--resume"] if out.exists() else [*part_of, "--no-reduce"]
    subprocess.run(
        [sys.executable, "-m", "harness", "check", *options, f"--out={out}", f"--jobs={jobs}"], check=False
    )
    results = json.loads((out / "summary.json").read_text())["results"]
    print("| Part | Tests | Rejected as marked | Differ | Not compared |\n|---|---|---|---|---|")
    for part in _PARTS:
        counts = Counter(result["status"] for result in results if part_of[result["file"]] == part)
        rest = counts.total() - counts["agree"] - counts["differ"]
        print(f"| `{part}` | {counts.total()} | {counts['agree']} | {counts['differ']} | {rest} |")
    print(
        "", *(f"{r['status']}: {r['file']} {r['cause']}" for r in results if r["status"] != "agree"), sep="\n"
    )


if __name__ == "__main__":
    main()
