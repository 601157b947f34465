"""Which of the semantic errors that the analyzer gives on a checkout of dart-lang/co19 some campaigns provoke."""

import json
import subprocess
from pathlib import Path

import click

from ci.benchmarks.co19_errors import tests_of_errors
from harness.files import scratch_folder
from harness.sdk import pinned_dart
from harness.sdk.dart import environment

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _semantic_errors_in(checkout: Path) -> set[str]:
    with scratch_folder() as cache:
        command = [str(pinned_dart().executable), "analyze", "--format=json", f"--cache={cache}"]
        result = subprocess.run(
            [*command, *tests_of_errors(checkout)], capture_output=True, env=environment()
        )
    diagnostics = json.loads(result.stdout)["diagnostics"]
    return {said["code"].lower() for said in diagnostics if said["type"] == "COMPILE_TIME_ERROR"}


def _errors_in(campaign: Path) -> set[str]:
    return set(json.loads((campaign / "summary.json").read_text())["diagnostics"])


@click.command(help=__doc__)
@click.argument("checkout", type=_FOLDER)
@click.argument("campaigns", nargs=-1, required=True, type=_FOLDER)
def main(checkout: Path, campaigns: tuple[Path, ...]) -> None:
    wanted, provoked = (
        _semantic_errors_in(checkout),
        {str(campaign): _errors_in(campaign) for campaign in campaigns},
    )
    together = set[str]().union(*provoked.values())
    for name, errors in (provoked | {"together": together}).items():
        print(f"{name}: {len(errors & wanted)} of co19's {len(wanted)}")
    print("left:", *sorted(wanted - together))


if __name__ == "__main__":
    main()
