"""Comparing one program's run on the machine with its outcome on each target."""

from dataclasses import dataclass
from pathlib import Path

from harness.campaign.tally import Tally
from harness.compare import explaining_deviations, kind_of_difference
from harness.lab import Target
from harness.triage.finding import Difference
from machine.engine import Run
from machine.kernel.nodes import Program
from machine.outcome import Outcome
from machine.table import Semantics


@dataclass
class Entry:
    """A program that has run on the machine. `file` is set if the tree came from the front end."""

    name: str
    origin: str
    program: Program
    run: Run
    source: Path
    file: Path | None = None


def difference_of(
    entry: Entry, outcomes: dict[Target, Outcome], semantics: Semantics, enable_asserts: bool, tally: Tally
) -> Difference | None:
    """Of the targets that differ, the first that no deviation explains; or else the first."""
    expected = entry.run.outcome
    failing = {
        target: kind
        for target, outcome in outcomes.items()
        if (kind := kind_of_difference(expected, outcome))
    }
    tally.ran.update(target.name for target in outcomes)
    if not failing:
        return None
    tally.differed.update(target.name for target in failing)
    max_steps = 100_000 + 4 * entry.run.steps
    explained = {
        o: explaining_deviations(entry.program, semantics, o, max_steps, enable_asserts)
        for o in {outcomes[target] for target in failing}
    }
    unexplained = [target for target in failing if not explained[outcomes[target]]]
    target = (unexplained or list(failing))[0]
    return Difference(
        entry.name,
        entry.origin,
        failing[target],
        target,
        tuple(other.name for other in unexplained),
        expected,
        outcomes[target],
        explained[outcomes[target]],
        None if entry.file else entry.program,
        entry.file,
    )


def worth_keeping(differences: list[Difference], tally: Tally) -> list[Difference]:
    """Known deviations are counted; one example of each is enough."""
    kept, seen = [], set[str]()
    for difference in differences:
        tally.known.update(difference.deviations)
        if not difference.deviations or difference.deviations[0] not in seen:
            kept.append(difference)
        seen.update(difference.deviations[:1])
    return kept
