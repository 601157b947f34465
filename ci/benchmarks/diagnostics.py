"""Which of the errors that the analyzer gives on co19 some campaigns provoke. Give the folder of `co19_errors` first."""

import json
from pathlib import Path

import click


def _errors_in(campaign: Path) -> set[str]:
    return set(json.loads((campaign / "summary.json").read_text())["diagnostics"])


@click.command(help=__doc__)
@click.argument("co19", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument(
    "campaigns", nargs=-1, required=True, type=click.Path(exists=True, file_okay=False, path_type=Path)
)
def main(co19: Path, campaigns: tuple[Path, ...]) -> None:
    wanted, provoked = _errors_in(co19), {str(campaign): _errors_in(campaign) for campaign in campaigns}
    together = set[str]().union(*provoked.values())
    for name, errors in (provoked | {"together": together}).items():
        print(f"{name}: {len(errors & wanted)} of co19's {len(wanted)}, and {len(errors - wanted)} others")
    print("left:", *sorted(wanted - together))


if __name__ == "__main__":
    main()
