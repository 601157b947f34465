"""Running a case again, and holding what Dart does against what the case says."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from harness.backends import ALL, Backend, Runner, backend_for_case, in_mode, modes_of, semantics_of
from harness.backends.base import TRIES
from harness.bugs.store import Case, read_case, read_failure, write_case
from harness.compare import first_difference, kind_of_difference, what_differs
from harness.sdk import Dart
from harness.signature import Failure, Symptom
from harness.subjects import Subject, written
from machine.outcome import Ending, Outcome
from machine.semantics import SPECIFICATION

# These decide what is optimised, and with what. That can hide any bug, so a cure by them rules none out.
INCIDENTAL = frozenset(["Inlining", "OSR"])


@dataclass(frozen=True)
class Replay:
    """A bug is "still there" on a version that the case does not list."""

    status: Literal["passes", "fails", "fails as expected", "still there", "now passes", "not applicable"]
    detail: str = ""


def last_word(failure: Failure, backend: Backend) -> bool | None:
    """Whether the case is recorded to fail on that build, or else on the nearest version at or before it."""
    return failure.versions.get(backend.implementation, failure.last_word_on(backend.version or ""))


def is_listed(failure: Failure, backend: Backend) -> bool:
    return not failure.versions.keys().isdisjoint([backend.implementation, backend.version])


def outcome_of(case: Case, like: Backend, runner: Runner, on_like: bool = False) -> Outcome:
    """A bug's case runs on its own back end, within the implementation of `like`. Any other runs `on_like` itself."""
    failure = case.failure
    if (backend := backend_for_case(failure, like) if failure and not on_like else like) is None:
        return Outcome(
            (),
            Ending("unsupported", f"Dart {like.implementation} lacks the tool that has this bug"),
        )
    with written([case.subject.in_language(like.release)]) as (source,):
        (actual,) = runner.run([source], backend)
        symptom = Symptom.of(case.expected, actual)
        if failure is None or actual.ending.kind == "unsupported":
            return actual
        if symptom and failure.is_shown_by(symptom, backend.implementation):
            return actual
        if not symptom and backend.tries == 1 and last_word(failure, backend) is False:
            return actual
        # Some bugs show only when the program is the whole of its process.
        alone = backend.observe_alone(source, runner)
    return alone if kind_of_difference(case.expected, alone) else actual


def replay(path: Path, backend: Backend, runner: Runner) -> Replay:
    """Runs any stored tree on the machine and the stored source on Dart, against the stored outcome."""
    case = read_case(path)
    outcome = (
        None
        if case.expected.ending.kind == "rejected"
        else case.subject.prediction(semantics_of(case.failure))
    )
    if outcome and outcome != case.expected:
        difference = first_difference(case.expected, outcome)
        return Replay(
            "fails",
            f"the machine now gives {difference.actual!r} for {difference.expected!r}, at line {difference.line}",
        )
    if case.failure is None and backend.semantics and backend.semantics is not SPECIFICATION:
        case = replace(case, expected=case.subject.settled(backend.semantics))
    actual, failure = outcome_of(case, backend, runner), case.failure
    if actual.ending.kind in ("unsupported", "unchecked"):
        return Replay("not applicable", actual.ending.text)
    remedy = f"`dartconform corpus record {path.stem}` notes that in the case"
    if (symptom := Symptom.of(case.expected, actual)) is None:
        if failure and failure.kind != "flaky" and last_word(failure, backend):
            return Replay("now passes", f"Dart {backend.implementation} no longer has this bug; {remedy}")
        return Replay("passes")
    detail = what_differs(case.expected, actual, "expected")
    if failure is None or last_word(failure, backend) is False:
        return Replay("fails", detail)
    if not failure.is_shown_by(symptom, backend.implementation):
        return Replay(
            "fails", f"not in the way that the case records. If it is the same bug, {remedy}.\n{detail}"
        )
    return Replay("fails as expected" if is_listed(failure, backend) else "still there", detail)


def replay_in_modes(path: Path, dart: Dart, mode: str, runner: Runner) -> Replay:
    """With the mode `all`, a case that must pass must do so in each."""
    modes = ["plain"] if mode == ALL and read_failure(path) else modes_of(dart, [mode])
    replays = {name: replay(path, in_mode(dart, name), runner) for name in modes}
    failed = (
        replace(r, detail=f"in the mode {name}: {r.detail}")
        for name, r in replays.items()
        if r.status == "fails"
    )
    return next(failed, replays[modes[0]]) if len(modes) > 1 else replays[modes[0]]


def record(path: Path, backend: Backend, runner: Runner, accepts_news: bool = False) -> str | None:
    """Notes in a case of a bug whether this Dart fails it, and how, and says so. None if the case does not apply."""
    case = read_case(path)
    if case.failure is None or (actual := outcome_of(case, backend, runner)).ending.kind == "unsupported":
        return None
    if actual.ending.kind == "unchecked":
        return f"was left alone, since {actual.ending}"
    symptom = Symptom.of(case.expected, actual)
    if symptom and not accepts_news and not case.failure.is_shown_by(symptom, backend.implementation):
        return "fails in another way, so it was left alone; name it to record that"
    failure = case.failure.seen_on(backend.implementation, symptom)
    if symptom and failure.blame == "optimizer" and failure.cured_by is None:
        failure = replace(failure, cured_by=passes_curing_case(case, backend, runner))
    write_case(path, replace(case, failure=failure))
    return f"{'fails' if symptom else 'passes'} on {backend.implementation}"


def curing_passes(
    subject: Subject, backend: Backend, runner: Runner, is_right: Callable[[Outcome], bool]
) -> tuple[str, ...] | None:
    """Those whose switching off, one at a time, makes the program right. None if it is right to begin with."""
    with written([subject]) as (source,), runner.batch([source]) as batch:

        def is_right_without(*passes: str) -> bool:
            return is_right(batch.last_outcome_without(backend, passes))

        if is_right_without():
            return None
        curing = {name for name in backend.switches if all(is_right_without(name) for _ in range(TRIES))}
    return tuple(sorted(curing - INCIDENTAL or curing))


def passes_curing_case(case: Case, like: Backend, runner: Runner) -> tuple[str, ...] | None:
    assert case.failure is not None
    backend, subject = backend_for_case(case.failure, like) or like, case.subject.in_language(like.release)
    return curing_passes(
        subject, backend, runner, lambda actual: not kind_of_difference(case.expected, actual)
    )
