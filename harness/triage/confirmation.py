"""Making a difference show outside its batch."""

from dataclasses import replace
from pathlib import Path

from harness.compare import first_difference, kind_of_difference
from harness.lab import Lab, Target
from harness.runner.modes import more_eager
from harness.triage.finding import headline
from machine.outcome import Outcome


def outcome_alone(source: Path, target: Target, lab: Lab) -> Outcome:
    """What plain `dart FILE` shows. Where that only says that something was uncaught, the driver says what."""
    outcome = lab.run_alone(source, target)
    if outcome.ending.kind == "uncaught" and target.dart is not None and source.suffix == ".dart":
        detailed = lab.run([source], [target])[0][target]
        if detailed.lines == outcome.lines and detailed.ending.kind in ("error", "value"):
            return detailed
    return outcome


def _sign(expected: Outcome, actual: Outcome) -> tuple[str, ...]:
    first = first_difference(expected, actual)
    return (first.expected, first.actual) if actual.ending.is_answer else (headline(expected, actual),)


def goes_wrong_alike(expected: Outcome, outcome: Outcome, actual: Outcome) -> bool:
    """Whether one program's `outcome` first goes wrong as its `actual` one did."""
    return kind_of_difference(expected, outcome) is not None and _sign(expected, outcome) == _sign(
        expected, actual
    )


def eager_target_showing(
    source: Path, expected: Outcome, actual: Outcome, target: Target, lab: Lab
) -> Target | None:
    """A mode in which the program alone goes wrong just as it did in its batch.

    Within a batch the core library is already optimised, which optimising sooner can make up for.
    """
    for mode in more_eager(target.mode):
        outcome = outcome_alone(source, eager := replace(target, mode=mode), lab)
        if goes_wrong_alike(expected, outcome, actual):
            return eager
    return None
