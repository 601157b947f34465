"""Comparing one program's run on the machine with its outcome on each target."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from harness.campaign.tally import Tally
from harness.compare import explaining_deviations, kind_of_difference
from harness.lab import Lab, Target
from harness.triage.finding import Difference
from harness.triage.workarounds import curing_workarounds
from machine.engine import Run
from machine.kernel.nodes import Program
from machine.outcome import Outcome
from machine.table import Semantics


@dataclass
class Entry:
    """A program that has run on the machine. `file` is set if the tree came from the front end.

    `preceding` are the sources that Dart ran before it in the same process.
    """

    name: str
    origin: str
    program: Program
    run: Run
    source: Path
    file: Path | None = None
    preceding: Sequence[Path] = ()


def difference_of(
    entry: Entry, outcomes: dict[Target, Outcome], semantics: Semantics, lab: Lab, tally: Tally
) -> Difference | None:
    """Of the targets that differ, the first that no known bug accounts for; or else the first."""
    expected, max_steps = entry.run.outcome, 100_000 + 4 * entry.run.steps
    tree = None if entry.file else entry.program
    tally.ran.update(target.name for target in outcomes)

    @cache
    def deviations(actual: Outcome) -> tuple[str, ...]:
        return explaining_deviations(
            entry.program, semantics, expected, actual, max_steps, lab.enable_asserts
        )

    @cache
    def cure(target: Target, actual: Outcome) -> str | None:
        cures = (
            curing_workarounds(
                tree, expected, actual, target, lab, lambda o: bool(deviations(o)), entry.preceding
            )
            if tree
            else []
        )
        # A difference that several rewrites cure may only be fragile, so it is reduced first.
        return cures[0].name if len(cures) == 1 else None

    differences: list[Difference] = []
    for target, actual in outcomes.items():
        if (kind := kind_of_difference(expected, actual)) is None:
            continue
        tally.differed[target.name] += 1
        workaround = (
            None if deviations(actual) else cure(target.plain if kind == "rejected" else target, actual)
        )
        differences.append(
            Difference(
                entry.name,
                entry.origin,
                kind,
                target,
                (),
                expected,
                actual,
                deviations(actual),
                tree,
                entry.file,
                workaround,
            )
        )
    if unknown := [difference for difference in differences if not difference.known_causes]:
        return replace(unknown[0], failing=tuple(difference.target.name for difference in unknown))
    return next(iter(differences), None)


def worth_keeping(differences: list[Difference], tally: Tally) -> list[Difference]:
    """Known bugs are counted; one example of each is enough."""
    kept, seen = [], set[str]()
    for difference in differences:
        causes = difference.known_causes
        tally.known.update(causes)
        if not causes or causes[0] not in seen:
            kept.append(difference)
        seen.update(causes[:1])
    return kept
