"""Which part of Dart is at fault, and which installed versions have the fault."""

from dataclasses import replace
from pathlib import Path

from harness.compare import kind_of_difference
from harness.corpus import Blame
from harness.files import scratch_folder
from harness.lab import Lab, Target
from harness.runner.compiler import compile_file
from harness.runner.modes import Mode
from harness.sdk import installed
from harness.sdk.dart import probe
from harness.triage.confirmation import outcome_alone
from machine.engine import run
from machine.errors import InvalidProgram
from machine.kernel.dill import read_component
from machine.outcome import Outcome

_UNOPTIMIZED = Mode("unoptimized", ("--optimization-counter-threshold=-1",))


def blame(source: Path, expected: Outcome, actual: Outcome, target: Target, lab: Lab) -> Blame:
    """`expected` is what the specification says of the source."""
    if target.dart is None:
        return "unknown"
    with scratch_folder() as scratch:
        dill = source if source.suffix == ".dill" else scratch / "blamed.dill"
        if dill != source and compile_file(target.dart, source, dill, lab.limits) is not None:
            return "front-end"
        unoptimized = lab.run_alone(dill, replace(target, mode=_UNOPTIMIZED))
        if kind_of_difference(expected, unoptimized) is None and (
            unoptimized.ending.kind != "uncaught" or target.mode.flags
        ):
            return "optimizer"
        try:
            lowered = read_component(dill.read_bytes(), any_known_format=True).program()
        except InvalidProgram:
            return "runtime" if actual.ending.kind == "crash" else "unknown"
    outcome = run(lowered, enable_asserts=lab.enable_asserts).outcome
    if outcome == expected:
        return "runtime"
    return (
        "front-end" if outcome.ending.is_answer and kind_of_difference(outcome, actual) is None else "unknown"
    )


def versions_showing(
    source: Path, expected: Outcome, actual: Outcome, target: Target, lab: Lab
) -> dict[str, bool]:
    """For each installed Dart that compiles the program, whether it too gets it wrong."""
    if target.dart is None:
        return {}
    versions = {}
    for dart in map(probe, installed().values() if source.suffix == ".dart" else ()):
        if dart.version != target.dart.version:
            # A lab of its own, so that no front end of that version stays running.
            with Lab(lab.limits, lab.enable_asserts) as other:
                outcome = outcome_alone(source, replace(target, dart=dart), other)
            if outcome.ending.kind != "rejected" or actual.ending.kind == "rejected":
                versions[dart.version] = kind_of_difference(expected, outcome) is not None
    return versions | {target.dart.version: True}
