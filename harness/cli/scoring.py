"""`mutants`."""

import json
from pathlib import Path

import click

from generators.registry import FEATURES, WEB
from harness.cli import options
from harness.files import refuse_to_overwrite, write_json
from harness.scoring import programs_to_notice
from harness.wording import counted
from machine.errors import DartconformError
from machine.variants.mutants import MUTANTS

# No VM is run, so it does not matter that some need a flag. `web` adds nothing, and only narrows the programs.
_EVERY_FEATURE = tuple(name for name in FEATURES if name != WEB)


def _holds_scores(path: Path) -> bool:
    try:
        return not MUTANTS.keys().isdisjoint(json.loads(path.read_bytes()).keys())
    except (OSError, ValueError, AttributeError):
        return False


@click.command()
@click.argument("names", nargs=-1)
@click.option("--seed", type=int, default=0, help="The seed of the programs.")
@click.option(
    "--programs",
    "-n",
    type=options.POSITIVE,
    default=2000,
    help="After how many programs to give up on a fault.",
)
@options.features
@options.jobs
@click.option(
    "--list",
    "only_list",
    is_flag=True,
    help="List the faults, each with the rule or primitive that it replaces.",
)
@click.option(
    "--json", "json_file", type=click.Path(path_type=Path), help="Also write the scores to this file."
)
def mutants(
    names: tuple[str, ...],
    seed: int,
    programs: int,
    features: tuple[str, ...],
    jobs: int,
    only_list: bool,
    json_file: Path | None,
) -> int:
    """Score the generators. Plants each fault in the machine, and counts the programs that it takes to notice.

    Exits with 1 if a fault goes unnoticed.
    """
    if unknown := [name for name in names if name not in MUTANTS]:
        raise DartconformError(f"there is no planted fault `{unknown[0]}`; see `dartconform mutants --list`")
    names = names or tuple(MUTANTS)
    if only_list:
        click.echo("\n".join(f"{name:<40} {MUTANTS[name].entry}" for name in names))
        return 0
    if json_file is not None and not _holds_scores(json_file):
        refuse_to_overwrite([json_file], "choose another --json")
    scores = programs_to_notice(
        names, seed, options.features_for(features or _EVERY_FEATURE, ()), programs, jobs
    )
    for name, score in sorted(scores.items(), key=lambda entry: entry[1] or programs + 1):
        click.echo(f"{name:<40} {score or 'not noticed'}")
    noticed = sorted(filter(None, scores.values()))
    click.echo(
        f"{len(noticed)} of {counted(len(names), 'fault')} noticed within {counted(programs, 'program')}, "
        f"{sum(score <= 50 for score in noticed)} within 50"
    )
    if json_file is not None:
        write_json(json_file, scores)
    return int(len(noticed) < len(names))
