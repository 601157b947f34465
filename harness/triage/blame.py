"""Which part of Dart is at fault, and which installed versions have the fault."""

from dataclasses import replace
from pathlib import Path

from harness.compare import kind_of_difference
from harness.corpus import Blame, Symptom
from harness.emitter.flags import ENABLE_ASSERTS, flags_of
from harness.files import scratch_folder
from harness.lab import Lab, Target
from harness.runner.compiler import compile_file
from harness.runner.modes import PLAIN, UNOPTIMIZED
from harness.sdk import Dart, SdkError, installed
from harness.sdk.dart import probe
from harness.sdk.packages import marked_language
from harness.triage.confirmation import goes_wrong_alike, outcome_alone
from machine.engine import run
from machine.errors import InvalidProgram
from machine.kernel.storage.dill import read_component
from machine.kernel.syntax.language import OLDEST
from machine.outcome import Outcome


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
        try:
            lowered = read_component(dill.read_bytes(), any_known_format=True).program()
        except InvalidProgram:
            return "runtime" if actual.ending.kind == "crash" else "unknown"
    outcome = run(lowered, enable_asserts=ENABLE_ASSERTS in lab.flags_for(source)).outcome
    if outcome == expected:
        return "runtime"
    return (
        "front-end" if outcome.ending.is_answer and kind_of_difference(outcome, actual) is None else "unknown"
    )


def symptom_on(dart: Dart, source: Path, expected: Outcome, target: Target, lab: Lab) -> Symptom | None:
    """In the target's mode. A lab of its own, so that no front end of that version stays running."""
    with Lab(lab.limits, lab.enable_asserts) as other:
        return Symptom.of(expected, outcome_alone(source, replace(target, dart=dart), other))


def other_darts(source: Path, target: Target) -> list[Dart]:
    """The installed ones, as far as they have the mode, and the language that the source names."""
    if target.dart is None or source.suffix != ".dart":
        return []
    language = marked_language(source.read_bytes()) or OLDEST
    darts = [dart for dart in map(probe, installed().values()) if replace(target, dart=dart).is_possible]
    return [dart for dart in darts if dart.version != target.dart.version and dart.language >= language]


def symptoms_by_version(
    source: Path, expected: Outcome, actual: Outcome, target: Target, lab: Lab
) -> dict[str, Symptom | None]:
    """How each installed Dart fails, or None if it does not. One that fails in another way is left out."""
    own = Symptom.of(expected, actual)
    if target.dart is None or own is None:
        return {}
    symptoms: dict[str, Symptom | None] = {target.dart.version: own}
    for dart in other_darts(source, target):
        try:
            symptom = symptom_on(dart, source, expected, target, lab)
        except SdkError:
            # It lacks one of the mode's flags, so it has not run the program.
            continue
        if symptom is None or symptom.could_be(own):
            symptoms[dart.version] = symptom
    return symptoms
