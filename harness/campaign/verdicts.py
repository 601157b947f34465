"""Comparing one program's run on the machine with its outcome on each target."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness.campaign.tally import Tally
from harness.compare import kind_of_difference
from harness.lab import Target
from harness.triage.finding import Difference
from harness.triage.known import KnownBugs
from machine.engine import Run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome

_LANGUAGE_TOO_NEW = re.compile(r"Error: The specified language version.* is too high")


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


def applicable(program: Program, outcomes: dict[Target, Outcome]) -> dict[Target, Outcome]:
    """Without the targets that are older than the program's language. A command has to say so itself."""

    def is_too_old(target: Target, outcome: Outcome) -> bool:
        if not target.has_language_of(program):
            return True
        is_rejected = target.dart is None and outcome.ending.kind == "rejected"
        return is_rejected and _LANGUAGE_TOO_NEW.search(outcome.ending.text) is not None

    return {target: outcome for target, outcome in outcomes.items() if not is_too_old(target, outcome)}


def _distinct(differences: list[Difference]) -> list[Difference]:
    """One for each way in which each implementation goes wrong, since each may be another bug."""
    groups: dict[object, list[Difference]] = {}
    for difference in differences:
        groups.setdefault((difference.target.implementation, difference.actual), []).append(difference)
    return [replace(group[0], failing=tuple(d.target.name for d in group)) for group in groups.values()]


def differences_of(
    entry: Entry, outcomes: dict[Target, Outcome], known: KnownBugs, tally: Tally
) -> list[Difference]:
    """Each is judged; those that no known bug accounts for come first."""
    expected, tree = entry.run.outcome, None if entry.file else entry.program
    tally.ran.update(target.name for target in outcomes)
    found = [
        Difference(
            entry.name, entry.origin, kind, target, (), expected, actual, program=tree, file=entry.file
        )
        for target, actual in outcomes.items()
        if (kind := kind_of_difference(expected, actual))
    ]
    tally.differed.update(difference.target.name for difference in found)
    # What a rejection hides can differ from mode to mode, so those are told apart only afterwards.
    rejections = [known.judge(d) for d in found if d.is_compile_failure]
    others = [
        known.judge(d, entry.program, entry.preceding)
        for d in _distinct([d for d in found if not d.is_compile_failure])
    ]
    judged = sorted([*_distinct(rejections), *others], key=lambda difference: bool(difference.known_as))
    return [replace(d, name=f"{d.name}-{index}" if index else d.name) for index, d in enumerate(judged)]


def worth_keeping(programs: list[list[Difference]], tally: Tally) -> list[Difference]:
    """Takes each program's differences. Known bugs are counted, and one example of each is enough."""
    kept, seen = [], set[str]()
    for differences in programs:
        tally.known.update({name for difference in differences for name in difference.known_as})
        for difference in differences:
            tally.still_there.update(difference.sightings)
            if unseen := [name for name in difference.known_as if name not in seen]:
                kept.append(
                    replace(difference, known_as=tuple(dict.fromkeys([*unseen, *difference.known_as])))
                )
                seen.add(unseen[0])
            elif not difference.known_as:
                kept.append(difference)
    return kept
