"""Which part of Dart is at fault, and which installed versions have the fault."""

from dataclasses import replace
from pathlib import Path

from harness.compare import as_far_as, kind_of_difference
from harness.corpus import Blame, Symptom
from harness.emitter.flags import ENABLE_ASSERTS, flags_of
from harness.files import scratch_folder
from harness.lab import Lab, Target
from harness.runner.compiler import compile_file
from harness.runner.modes import PLAIN, UNOPTIMIZED
from harness.sdk import pinned_dart
from harness.triage.confirmation import goes_wrong_alike, outcome_alone
from harness.triage.witnesses import excuse, outcome_on, testimony
from machine.engine import run
from machine.errors import InvalidProgram
from machine.kernel.storage.dill import read_component
from machine.outcome import Outcome
from machine.variants.monitors import MonitoredComponent


def blame(source: Path, expected: Outcome, actual: Outcome, target: Target, lab: Lab) -> Blame:
    """`expected` is what the specification says of the source."""
    if target.dart is None:
        return "unknown"
    if target.mode.monitor:
        return "aot" if target.mode.is_release else "front-end"
    if target.mode.is_release:
        plain = replace(target, mode=PLAIN)
        is_inherited = goes_wrong_alike(expected, outcome_alone(source, plain, lab), actual)
        return blame(source, expected, actual, plain, lab) if is_inherited else "aot"
    with scratch_folder() as scratch:
        dill = source if source.suffix == ".dill" else scratch / "blamed.dill"
        if dill != source and compile_file(target.dart, source, dill, lab.limits) is not None:
            return "front-end"
        unoptimized = lab.run_alone(dill, replace(target, mode=UNOPTIMIZED.with_flags(flags_of(source))))
        if kind_of_difference(expected, unoptimized) is None and (
            unoptimized.ending.kind != "uncaught" or target.mode.flags
        ):
            return "optimizer"
        kernel, has_asserts = dill.read_bytes(), ENABLE_ASSERTS in lab.flags_for(source)
    try:
        lowered = read_component(kernel).program()
    except InvalidProgram:
        return _blame_on_pinned(source, expected, actual, target, lab)
    if MonitoredComponent(kernel, "types").run(enable_asserts=has_asserts).broken:
        return "front-end"
    outcome = run(lowered, enable_asserts=has_asserts).outcome
    if as_far_as(expected, outcome) == expected or (
        actual.ending.kind == "crash" and outcome.ending.kind != "stuck"
    ):
        return "runtime"
    outcome = as_far_as(expected, outcome)
    is_usable = outcome.ending.is_answer or outcome.ending.kind == "open"
    does_as_dart = is_usable and kind_of_difference(outcome, actual) is None
    return "front-end" if does_as_dart or outcome.ending.kind == "stuck" else "unknown"


def _blame_on_pinned(source: Path, expected: Outcome, actual: Outcome, target: Target, lab: Lab) -> Blame:
    """Where Kernel cannot be read, a Dart that goes wrong alike is the best evidence left."""
    pinned = replace(target, dart=pinned_dart())
    if pinned == target or not goes_wrong_alike(expected, outcome_on(pinned, source, lab), actual):
        return "runtime" if actual.ending.kind == "crash" else "unknown"
    return blame(source, expected, actual, pinned, lab)


def symptoms_by_version(
    source: Path, expected: Outcome, actual: Outcome, target: Target, lab: Lab
) -> dict[str, Symptom | None]:
    """How each installed Dart fails, or None if it does not.

    One is left out if it fails in another way, if the file means something else there, or if its monitor stopped early.
    """
    own = Symptom.of(expected, actual)
    if target.dart is None or own is None:
        return {}
    heard = {
        dart: said for dart, said in testimony(source, target, lab).items() if said.ending.kind != "unchecked"
    }
    right = [dart for dart, outcome in heard.items() if not kind_of_difference(expected, outcome)]
    witness = max(right, key=lambda dart: dart.release, default=target.dart)
    symptoms: dict[str, Symptom | None] = {target.dart.version: own}
    for dart, outcome in heard.items():
        symptom = Symptom.of(expected, outcome)
        if symptom is None:
            symptoms[dart.version] = None
            continue
        is_alike = goes_wrong_alike(expected, outcome, actual) if outcome.ending.is_answer else True
        if not (is_alike and symptom.could_be(own)):
            continue
        if target.mode.monitor or not excuse(source, dart, outcome, witness, lab):
            symptoms[dart.version] = symptom
    return symptoms
