"""Running a case again, and holding what Dart does against what the case says."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from harness.compare import first_difference, kind_of_difference, what_differs
from harness.corpus.passes import curing_passes
from harness.corpus.signature import Symptom
from harness.corpus.store import Case, read_case, write_case
from harness.lab import Lab, Target
from harness.runner.modes import PLAIN, Mode
from harness.sdk import Dart
from harness.sdk.packages import marked_language
from harness.source.files import as_utf8, in_language, read_files, written_files
from machine.engine import run
from machine.errors import DartconformError
from machine.kernel.syntax.language import language_of, spelled, written_for
from machine.outcome import Outcome


@dataclass(frozen=True)
class Replay:
    """A bug is "still there" on a version that the case does not list."""

    status: Literal["passes", "fails", "fails as expected", "still there", "now passes", "not applicable"]
    detail: str = ""


def in_mode_of(case: Case, target: Target) -> Target:
    """A case that must pass has no mode of its own."""
    if target.dart is None:
        return target
    return Target(target.dart, case.failure.mode) if case.failure else target


@contextmanager
def source_of(path: Path, case: Case, target: Target) -> Iterator[Path]:
    """The stored source. One that names no language is given the case's."""
    stored = path.with_suffix(".dart")
    if not stored.is_file():
        raise DartconformError(f"{stored} is missing; write it again with `dartconform show --dart {path}`")
    with as_utf8(stored) as source:
        if marked_language(source.read_bytes()):
            yield source
            return
    language = (
        language_of(written_for(case.program, target.release)) if case.program else case.needed_language
    )
    with written_files([in_language(read_files(stored), language)]) as (source,):
        yield source


def outcome_of(path: Path, case: Case, target: Target, lab: Lab) -> Outcome:
    """In the case's own mode."""
    target = in_mode_of(case, target)
    with source_of(path, case, target) as source:
        actual = lab.run([source], [target])[0][target]
        symptom = Symptom.of(case.expected, actual)
        if (
            case.failure is None
            or target.dart is None
            or (symptom and case.failure.is_shown_by(symptom, target.dart))
        ):
            return actual
        if target.mode == PLAIN and not symptom and case.failure.versions.get(target.dart.version) is False:
            return actual
        # Some bugs show only when the program is the whole of its process.
        alone = lab.run_alone(source, target.warm)
    return alone if kind_of_difference(case.expected, alone) else actual


def replay(path: Path, dart: Dart, lab: Lab, mode: Mode = PLAIN) -> Replay:
    """Runs any stored tree on the machine and the stored source on Dart, against the stored outcome."""
    case = read_case(path)
    if case.program and (outcome := run(case.program).outcome) != case.expected:
        difference = first_difference(case.expected, outcome)
        return Replay(
            "fails",
            f"the machine now gives {difference.actual!r} for {difference.expected!r}, at line {difference.line}",
        )
    if not case.is_for(Target(dart)):
        return Replay("not applicable", f"it is written in Dart {spelled(case.needed_language)}")
    if not in_mode_of(case, Target(dart, mode)).is_possible:
        return Replay("not applicable", f"Dart {dart.version} has no release build, or no Kernel, for it")
    actual, failure = outcome_of(path, case, Target(dart, mode), lab), case.failure
    if failure and actual.ending.kind == "unchecked":
        return Replay("not applicable", str(actual.ending))
    remedy = f"`dartconform corpus record {path.stem}` notes that in the case"
    if (symptom := Symptom.of(case.expected, actual)) is None:
        if failure and failure.kind != "flaky" and failure.last_word_on(dart.version):
            return Replay("now passes", f"Dart {dart.version} no longer has this bug; {remedy}")
        return Replay("passes")
    detail = what_differs(case.expected, actual, "expected")
    if failure is None or failure.last_word_on(dart.version) is False:
        return Replay("fails", detail)
    if not failure.is_shown_by(symptom, dart):
        return Replay(
            "fails", f"not in the way that the case records. If it is the same bug, {remedy}.\n{detail}"
        )
    return Replay("fails as expected" if dart.version in failure.versions else "still there", detail)


def record(path: Path, dart: Dart, lab: Lab, accepts_news: bool = False) -> str | None:
    """Notes in a case of a bug whether this Dart fails it, and how, and says so. None if the case does not apply."""
    case = read_case(path)
    target = in_mode_of(case, Target(dart))
    if case.failure is None or not case.is_for(target) or not target.is_possible:
        return None
    actual = outcome_of(path, case, Target(dart), lab)
    if actual.ending.kind == "unchecked":
        return f"was left alone, since {actual.ending}"
    symptom = Symptom.of(case.expected, actual)
    if symptom and not accepts_news and not case.failure.is_shown_by(symptom, dart):
        return "fails in another way, so it was left alone; name it to record that"
    failure = case.failure.seen_on(dart.version, symptom)
    if symptom and failure.blame == "optimizer" and failure.cured_by is None:
        failure = replace(failure, cured_by=passes_curing(path, case, Target(dart), lab))
    write_case(path, replace(case, failure=failure))
    return f"{'fails' if symptom else 'passes'} on {dart.version}"


def passes_curing(path: Path, case: Case, target: Target, lab: Lab) -> tuple[str, ...] | None:
    with source_of(path, case, target) as source:
        return curing_passes(
            source,
            in_mode_of(case, target),
            lab,
            lambda actual: kind_of_difference(case.expected, actual) is None,
        )
