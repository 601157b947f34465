"""Which part of Dart is at fault, and which installed versions have the fault."""

from pathlib import Path

from harness.backends import Backend, Runner
from harness.backends.versions import excuse, observed_once, on_other_darts, sibling_of
from harness.compare import first_difference, kind_of_difference
from harness.model.expectation import Expectation
from harness.sdk import pinned_dart
from harness.signature import Blame, Symptom, goes_wrong_alike
from machine.outcome import Outcome


def _accounts_for(expected: Outcome, below: Outcome, actual: Outcome) -> bool:
    """A bug that reads garbage goes wrong at the same line each time, but not always with the same text."""
    if below.ending.kind == "unsound":
        return True
    # Of a program's several errors, each way of compiling it may give another first.
    if below.ending.kind == actual.ending.kind == "rejected":
        return True
    if below.ending.is_answer and actual.ending.is_answer and kind_of_difference(expected, below):
        return first_difference(expected, below).line == first_difference(expected, actual).line
    return goes_wrong_alike(expected, below, actual)


def _by_sibling(source: Path, expected: Outcome, actual: Outcome, backend: Backend, runner: Runner) -> Blame:
    """What goes wrong alike on the VM and on a web compiler lies in what they share."""
    if (sibling := sibling_of(backend, source)) is None:
        return "unknown"
    outcome = observed_once(source, sibling, runner)
    if kind_of_difference(expected, outcome) is None:
        return backend.blame
    return "front-end" if goes_wrong_alike(expected, outcome, actual) else "unknown"


def blame(source: Path, expectation: Expectation, actual: Outcome, backend: Backend, runner: Runner) -> Blame:
    """That of the lowest back end, down the chain of baselines, that still shows the fault."""
    expected = expectation.outcome
    # With other numbers, the baseline's output says nothing here. Triage has moved what is inherited there already.
    while (baseline := backend.baseline()) and baseline.semantics is backend.semantics:
        below = baseline.observe_alone(source, runner)
        if below.ending.kind == "unchecked":
            # Its Kernel cannot be run, so a Dart that goes wrong alike is the best evidence left.
            pinned = backend.on(pinned_dart())
            if (
                not pinned
                or pinned == backend
                or not _accounts_for(expected, observed_once(source, pinned, runner), actual)
            ):
                is_crash = actual.ending.kind == "crash"
                return backend.blame if is_crash else _by_sibling(source, expected, actual, backend, runner)
            baseline = pinned
        elif not _accounts_for(expected, below, actual):
            break
        backend = baseline
    return backend.blame


def symptoms_by_version(
    source: Path, expected: Outcome, actual: Outcome, backend: Backend, runner: Runner
) -> dict[str, Symptom | None]:
    """How each installed Dart fails, or None if it does not.

    One is left out if it fails in another way, if the file means something else there, or if its monitor stopped early.
    """
    own = Symptom.of(expected, actual)
    if backend.version is None or own is None:
        return {}
    heard = {
        other: said
        for other, said in on_other_darts(source, backend, runner).items()
        if said.ending.kind != "unchecked"
    }
    right = [other for other, outcome in heard.items() if not kind_of_difference(expected, outcome)]
    symptoms: dict[str, Symptom | None] = {backend.implementation: own}
    for other, outcome in heard.items():
        if (symptom := Symptom.of(expected, outcome)) is None:
            symptoms[other.implementation] = None
            continue
        is_alike = symptom.could_be(own) and (
            not outcome.ending.is_answer or goes_wrong_alike(expected, outcome, actual)
        )
        if is_alike and not excuse(source, other, outcome, right[-1] if right else backend, runner):
            symptoms[other.implementation] = symptom
    return symptoms
