"""Comparing one program's run on the machine with its outcome on each target."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness.campaign.tally import Tally
from harness.compare import Kind, kind_of_difference
from harness.lab import Lab, Target
from harness.runner.modes import PLAIN
from harness.triage.confirmation import goes_wrong_alike
from harness.triage.finding import SPECIFIED, Difference, Reference
from harness.triage.known import KnownBugs
from machine.engine import Run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome

_LANGUAGE_TOO_NEW = re.compile(r"Error: The specified language version.* is too high")


@dataclass
class Entry:
    """A program with the `run` that is expected of it. `file` is set if any tree came from the front end.

    `preceding` are the sources that Dart ran before it in the same process.
    """

    name: str
    origin: str
    program: Program | None
    run: Run
    source: Path
    file: Path | None = None
    preceding: Sequence[Path] = ()
    reference: Reference = SPECIFIED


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
    return [
        replace(group[0], failing=tuple(dict.fromkeys(d.target.name for d in group)))
        for group in groups.values()
    ]


def _without_the_pipeline(difference: Difference, source: Path, lab: Lab) -> Difference:
    """What a release build only inherits is examined in plain mode, which is several times as fast."""
    if not difference.target.mode.is_release or difference.target.mode.monitor:
        return difference
    plain = replace(difference.target, mode=PLAIN)
    actual = lab.run([source], [plain])[0][plain]
    is_same = actual == difference.actual or (
        not actual.ending.is_answer and goes_wrong_alike(difference.expected, actual, difference.actual)
    )
    return replace(difference, target=plain, actual=actual) if is_same else difference


def _has_differed(target: Target, expected: Outcome, actual: Outcome) -> Kind | None:
    """A monitor leaves a failure to compile to the mode that it goes with."""
    kind = kind_of_difference(expected, actual)
    return kind if kind == "unsound" or not target.mode.monitor else None


def _without_effects_of_claims(differences: list[Difference]) -> list[Difference]:
    """A newly broken claim says more exactly what is wrong than the output that it may spoil."""
    unsound = [d.target for d in differences if d.kind == "unsound" and not d.known_as]

    def is_effect(difference: Difference) -> bool:
        target = difference.target
        return not target.mode.monitor and any(
            cause.dart == target.dart and (target.mode.is_release or not cause.mode.is_release)
            for cause in unsound
        )

    return [difference for difference in differences if difference.known_as or not is_effect(difference)]


def differences_of(
    entry: Entry, outcomes: dict[Target, Outcome], known: KnownBugs, tally: Tally
) -> list[Difference]:
    """Each is judged; those that no known bug accounts for come first."""
    expected, tree = entry.run.outcome, None if entry.file else entry.program
    tally.ran.update(target.name for target in outcomes if not target.mode.monitor)
    found = [
        Difference(
            entry.name,
            entry.origin,
            kind,
            target,
            (),
            expected,
            actual,
            (),
            tree,
            entry.file,
            reference=entry.reference,
        )
        for target, actual in outcomes.items()
        if (kind := _has_differed(target, expected, actual))
    ]
    tally.differed.update({difference.target.name for difference in found})
    found = [_without_the_pipeline(difference, entry.source, known.lab) for difference in found]
    # What a rejection hides can differ from mode to mode, so those are told apart only afterwards.
    rejections = [known.judge(d) for d in found if d.is_compile_failure]
    others = [
        known.judge(d, entry.program, entry.preceding)
        for d in _distinct([d for d in found if not d.is_compile_failure])
    ]
    judged = _without_effects_of_claims([*_distinct(rejections), *others])
    judged.sort(key=lambda difference: bool(difference.known_as))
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
