"""How many distinct bugs of the corpus a commit finds again in half an hour of one core, on fixed seeds."""

import json
from pathlib import Path

import click

from ci.benchmarks.checkouts import checkout_of, fuzz_on_one_core
from harness.sdk import pinned_dart

_SEEDS = (101, 102, 103)


@click.command(help=__doc__)
@click.argument("commit")
@click.option("--out", type=click.Path(path_type=Path), required=True, help="A folder for the campaigns.")
@click.option("--minutes", default=30.0, show_default=True)
@click.option("--core", default=0, show_default=True, help="Keep it free of other work.")
def main(commit: str, out: Path, minutes: float, core: int) -> None:
    summaries = []
    with checkout_of(commit) as checkout:
        for seed in _SEEDS:
            folder = out.absolute() / str(seed)
            options = [f"--dart={pinned_dart().executable}", f"--time={minutes / len(_SEEDS)}m"]
            fuzz_on_one_core(checkout, core, *options, f"--seed={seed}", f"--out={folder}")
            summaries.append(json.loads((folder / "summary.json").read_text()))
    findings = [finding for summary in summaries for finding in summary["findings"]]
    bugs = sorted({finding["known_as"] for finding in findings if finding["known"]})
    programs, seconds, unexamined = (
        sum(summary[key] for summary in summaries) for key in ("programs", "seconds", "unexamined")
    )
    print(*bugs, sep="\n")
    print(
        f"{commit}: {len(bugs)} distinct known bugs in {programs} programs and {seconds / 60:.1f} minutes; "
        f"{sum(not finding['known'] for finding in findings)} new findings, {unexamined} unexamined"
    )


if __name__ == "__main__":
    main()
