"""Would an unknown bug be hidden? Leaves each known bug out in turn, and gives triage unreduced programs that show it."""

import gzip
import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from importlib import import_module
from pathlib import Path

import click

from harness.backends import Runner, in_mode, with_monitors
from harness.bugs.catalogue import read_forms
from harness.bugs.known import KnownBugs
from harness.bugs.store import SHIPPED
from harness.campaign.folder import read_record, write_record
from harness.files import scratch_folder
from harness.model.difference import Difference
from harness.model.expectation import Prints
from harness.model.finding import Finding
from harness.model.tally import Tally
from harness.oracle import Oracle
from harness.pool import process_pool
from harness.sdk import find_dart
from harness.storage import from_json
from harness.subjects import Tree, written
from harness.triage.comparing import Comparer, Entry
from harness.triage.pipeline import Triage
from machine.errors import DartconformError
from machine.kernel.storage.codec import dumps
from machine.kernel.syntax.nodes import Program
from machine.variants.deviations import DEVIATIONS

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
def specimens(file: Path = SPECIMENS_FILE) -> list[Specimen]:
    return [from_json(entry, Specimen) for entry in json.loads(gzip.decompress(file.read_bytes()))]


@dataclass(frozen=True)
class RememberingTriage(Triage):
    """Only deviations have a say in a reduction, so the two verdicts on a program can share one. It is kept in `folder`."""

    folder: Path = field(default_factory=Path)

    def examined(self, difference: Difference, seconds: float) -> Finding:
        assert difference.subject.tree is not None
        text = f"{difference.backend.name} {dumps(difference.subject.tree)}"
        if not (path := self.folder / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json").exists():
            write_record(path, replace(super().examined(difference, seconds), original=None))
        return read_record(path, Finding)


def differences_in(specimen: Specimen, comparer: Comparer) -> list[Difference]:
    backend, subject = in_mode(find_dart(specimen.dart), specimen.mode), Tree(specimen.program)
    machine = comparer.oracle.machine(specimen.program, backend)
    with written([subject]) as (source,), comparer.oracle.runner.batch([source]) as batch:
        entry = Entry(
            specimen.bug, specimen.origin, subject, source, batch, Prints(machine.run().outcome), machine
        )
        if not (
            differences := comparer.differences(entry, batch.row(source, with_monitors([backend])), Tally())
        ):
            raise DartconformError(f"{specimen.origin} no longer shows {specimen.bug}; replace it")
    return differences


def verdict(specimen: Specimen, triage: Triage) -> tuple[str, bool]:
    """What a campaign would make of it: `NEW`, or the known bugs that it is taken for. And whether that needs no reduction."""
    differences = differences_in(specimen, triage.comparer)
    names = [name for d in differences for name in d.known_as or [triage.finding(d).known_as or NEW]]
    return NEW if NEW in names else " ".join(names), all(difference.known_as for difference in differences)


def _both_verdicts(reductions: Path, index: int) -> list[tuple[str, bool]]:
    specimen = specimens()[index]
    with Runner() as runner:
        corpora = (KnownBugs([SHIPPED], Oracle(runner), without) for without in ([specimen.bug], []))
        return [verdict(specimen, RememberingTriage(Comparer(known), folder=reductions)) for known in corpora]


def _report(chosen: Sequence[Specimen], verdicts: Sequence[list[tuple[str, bool]]]) -> None:
    forms = read_forms([SHIPPED])
    bug_of = {form.name: form.bug for form in forms}
    pairs = list(zip(chosen, verdicts, strict=True))
    hidden = [specimen.bug for specimen, (left_out, _) in pairs if left_out[0] != NEW]
    kept = [
        (specimen.bug, list(map(bug_of.get, kept_in[0].split())), kept_in[1])
        for specimen, (_, kept_in) in pairs
    ]
    names, bugs = {specimen.bug for specimen in chosen}, set(bug_of.values())
    print(f"left out: {len(names - set(hidden))} of {len(names)} bugs are new in every program")
    print(f"left out: {len(chosen) - len(hidden)} of {len(chosen)} programs are new")
    print(
        f"kept in: {sum(bug in taken for bug, taken, _ in kept)} of {len(chosen)} programs are known as their bug"
    )
    print(
        f"kept in: {sum(bug in taken and at_once for bug, taken, at_once in kept)} of those without reduction"
    )
    print(f"{len(bugs - set(map(bug_of.get, DEVIATIONS)))} of {len(bugs)} bugs have no Python of their own")


@click.command(help=__doc__)
@click.argument("bugs", nargs=-1)
@click.option("--jobs", default=2, show_default=True)
@click.option(
    "--reductions",
    type=click.Path(path_type=Path),
    help="A folder that keeps them, while the reducer stays the same.",
)
def main(bugs: tuple[str, ...], jobs: int, reductions: Path | None) -> None:
    chosen = {
        index: specimen for index, specimen in enumerate(specimens()) if not bugs or specimen.bug in bugs
    }
    verdicts = []
    with scratch_folder() as scratch, process_pool(jobs) as pool:
        results = pool.map(partial(_both_verdicts, reductions or scratch), chosen)
        for specimen, both in zip(chosen.values(), results, strict=True):
            left_out, kept_in = (name + " at once" * at_once for name, at_once in both)
            print(f"{specimen.bug} ({specimen.origin}): left out, {left_out}; kept in, {kept_in}", flush=True)
            verdicts.append(both)
    _report(list(chosen.values()), verdicts)


if __name__ == "__main__":
    # The pool's processes find a function by the name of its module.
    import_module("ci.benchmarks.leave_one_out").main()
