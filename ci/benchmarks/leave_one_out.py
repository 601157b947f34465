"""Would an unknown bug be hidden? Leaves each known bug out in turn, and gives triage unreduced programs that show it."""

import gzip
import json
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path

import click

from harness.campaign.tally import Tally
from harness.campaign.verdicts import Entry, differences_of
from harness.corpus import SHIPPED
from harness.lab import Lab, Target, monitors_for, written
from harness.pool import process_pool
from harness.records import from_json
from harness.runner.modes import mode_named
from harness.sdk import find_dart
from harness.triage.known import KnownBugs
from harness.triage.pipeline import Triage
from machine.engine import run
from machine.errors import DartconformError
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.walk import room_for_nesting

SPECIMENS_FILE = Path(__file__).with_name("specimens.json.gz")
NEW = "new"


@dataclass(frozen=True)
class Specimen:
    """An unreduced program that shows that bug on that Dart in that mode."""

    bug: str
    origin: str
    dart: str
    mode: str
    program: Program


@cache
def specimens() -> list[Specimen]:
    with room_for_nesting():
        return [
            from_json(Specimen, entry) for entry in json.loads(gzip.decompress(SPECIMENS_FILE.read_bytes()))
        ]


def verdict(specimen: Specimen, lab: Lab, without: tuple[str, ...], reduce_seconds: float = 120) -> str:
    """What a campaign would make of it: `NEW`, or the known bugs that it is taken for."""
    known, program = KnownBugs([SHIPPED], lab, without=without), specimen.program
    target = Target(find_dart(specimen.dart), mode_named(specimen.mode))
    with written([program]) as (source,):
        entry = Entry(specimen.bug, specimen.origin, program, run(program), source)
        differences = differences_of(
            entry, lab.run([source], [target, *monitors_for([target])])[0], known, Tally()
        )
    if not differences:
        raise DartconformError(f"{specimen.origin} no longer shows {specimen.bug}; replace it")
    return (
        " ".join(differences[0].known_as)
        or Triage(known, reduce_seconds).finding(differences[0]).known_as
        or NEW
    )


def _both_verdicts(index: int) -> tuple[str, str]:
    specimen = specimens()[index]
    with Lab() as lab:
        return verdict(specimen, lab, (specimen.bug,)), verdict(specimen, lab, ())


@click.command(help=__doc__)
@click.argument("bugs", nargs=-1)
@click.option("--jobs", default=2, show_default=True)
def main(bugs: tuple[str, ...], jobs: int) -> None:
    chosen = [index for index, specimen in enumerate(specimens()) if not bugs or specimen.bug in bugs]
    hidden, unrecognised = [], []
    with process_pool(jobs) as pool:
        for index, (left_out, kept_in) in zip(chosen, pool.map(_both_verdicts, chosen), strict=True):
            specimen = specimens()[index]
            print(f"{specimen.bug} ({specimen.origin}): left out, {left_out}; kept in, {kept_in}", flush=True)
            if left_out != NEW:
                hidden.append(specimen.bug)
            if kept_in == NEW:
                unrecognised.append(specimen.bug)
    names = {specimens()[index].bug for index in chosen}
    print(
        f"left out: {len(names) - len(set(hidden))} of {len(names)} bugs are new in every program (target: 95%)"
    )
    print(f"left out: {len(chosen) - len(hidden)} of {len(chosen)} programs are new")
    print(f"kept in: {len(chosen) - len(unrecognised)} of {len(chosen)} programs are known")


if __name__ == "__main__":
    # The pool's processes find a function by the name of its module.
    import_module("ci.benchmarks.leave_one_out").main()
