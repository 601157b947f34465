"""Hypothesis properties that hold Dart to the machine."""

import atexit
import functools
import hashlib
import inspect
import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hypothesis
import pytest
from hypothesis.errors import HypothesisException
from hypothesis.strategies import SearchStrategy

from dartconform_pytest import OPTIONS
from generators.reduction import size_of
from harness import corpus
from harness.campaign.fitness import UnfitTarget, try_targets
from harness.campaign.settings import Settings
from harness.campaign.tally import Tally
from harness.campaign.verdicts import Entry, differences_of
from harness.compare import kind_of_difference, what_differs
from harness.emitter import as_listing, to_files
from harness.files import write_atomically
from harness.lab import Lab, Target, monitors_for, written
from harness.openness import running, with_open_questions
from harness.report.terminal import describe_finding, replay_command
from harness.runner.modes import mode_named
from harness.sdk import Dart, find_dart
from harness.triage.finding import Difference
from harness.triage.known import KnownBugs
from harness.triage.pipeline import Triage
from harness.wording import printable
from machine.engine import DEFAULT_MAX_STEPS, run
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage.codec import dumps
from machine.kernel.syntax.language import language_of, spelled, written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.verifier import verify
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics

# Each attempt of Hypothesis is a trip to the VM. After this long the tree reducer, which batches, takes over.
_HYPOTHESIS_SHRINK_SECONDS = 10


class _NotApplicable(DartconformError):
    """The Dart is older than the program's language."""


class ConformanceError(AssertionError):
    """Dart and the machine differ. After a `dart_property` has reduced it, `case` is the file that it left."""

    def __init__(
        self, message: str, difference: Difference, semantics: Semantics, case: Path | None = None
    ) -> None:
        super().__init__(message)
        self.difference, self.semantics, self.case = difference, semantics, case


@functools.cache
def shared_lab() -> Lab:
    atexit.register((lab := Lab()).close)
    return lab


@functools.cache
def _bugs_of_dart() -> KnownBugs:
    return KnownBugs([corpus.SHIPPED], shared_lab())


def _known_bugs(semantics: Semantics) -> KnownBugs:
    return (
        _bugs_of_dart()
        if semantics is SPECIFICATION
        else KnownBugs([corpus.SHIPPED], shared_lab(), semantics)
    )


@functools.cache
def _unfitness(dart: Dart, mode: str) -> str | None:
    """Remembered either way, since Hypothesis goes on to try hundreds of smaller programs."""
    try:
        try_targets(Settings((dart,), (mode,)))
    except UnfitTarget as error:
        return str(error)
    return None


def _fit_target(dart: Dart, mode: str) -> Target:
    if unfitness := _unfitness(dart, mode):
        raise UnfitTarget(unfitness)
    return Target(dart, mode_named(mode))


def assert_conforms(
    program: Program,
    *,
    dart: str | None = None,
    mode: str | None = None,
    semantics: Semantics = SPECIFICATION,
) -> Outcome:
    """Runs the program on the machine and on Dart, and returns the machine's outcome.

    Raises `ConformanceError` if they differ, unless by a bug that the corpus has.
    """
    verify(program)
    result = run(program, semantics)
    if not result.is_prediction:
        raise InvalidProgram(
            f"the machine gives the program no outcome ({result.outcome.ending}), so it cannot be compared"
            + ("" if semantics is SPECIFICATION else "; the given `semantics` may be the cause")
        )
    target, known = _fit_target(find_dart(dart or OPTIONS.dart), mode or OPTIONS.mode), _known_bugs(semantics)
    program = written_for(program, target.release)
    if not target.has_language_of(program):
        raise _NotApplicable(
            f"the program is written in Dart {spelled(language_of(program))}, which Dart {target.implementation} "
            "does not have; choose a later Dart, or pass `dart_version` to `programs`"
        )
    with written([program]) as (source,):
        entry = Entry("property", "a Hypothesis property", program, result, source)
        (outcomes,) = shared_lab().run([source], [target, *monitors_for([target])])
        differences = differences_of(entry, outcomes, known, Tally())
    if not differences or differences[0].known_as:
        return result.outcome
    difference, run_with = differences[0], running(program, DEFAULT_MAX_STEPS, False)
    noted = with_open_questions(
        result, [difference.actual], run_with, semantics, shared_lab().limits.seconds, False
    )
    if semantics is SPECIFICATION and not kind_of_difference(noted.settled, difference.actual):
        raise InvalidProgram(
            f"the program depends on {'; '.join(sorted(noted.unspecified))}, which Dart leaves open, so it cannot be compared"
        )
    if semantics is SPECIFICATION and Triage(known, 30).finding(difference).known_as:
        return result.outcome
    listing = as_listing(to_files(program, "repro"))
    message = f"{difference.kind} on {target.name}\n\n{listing}\n{what_differs(difference.expected, difference.actual, 'machine')}"
    raise ConformanceError(printable(message), difference, semantics)


def _reduced(error: ConformanceError) -> ConformanceError:
    finding = Triage(_known_bugs(error.semantics)).finding(error.difference)
    assert finding.program is not None
    case = corpus.new_case(
        finding.program, finding.origin, None if finding.blame == "machine" else finding.failure
    )
    path = corpus.add_case(OPTIONS.cases_out, case)
    message = describe_finding(finding, "Dart and the machine differ", replay_command(finding, path))
    return ConformanceError(
        f"{message}\nkeep:   dartconform corpus add {path}", error.difference, error.semantics, path
    )


class _Failed(Exception):
    """Stands for the test's own exception within Hypothesis, which would add the whole tree of the program to it."""


class _ShrunkEnough(BaseException):
    """Ends Hypothesis's run. It would go on making smaller programs for minutes, even if none of them were tried."""


def _to_report(error: BaseException, program: Program) -> BaseException:
    if isinstance(error, ConformanceError):
        return _reduced(error)
    text = dumps(program)
    path = OPTIONS.cases_out / "raised" / f"{hashlib.sha256(text.encode()).hexdigest()[:8]}.json"
    write_atomically(path, text)
    error.add_note(f"To see the program: dartconform show --dart {path}")
    return error


def dart_property(programs: SearchStrategy[Program]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Like Hypothesis's `given` for a parameter named `program`, with settings that suit a real VM.

    A `ConformanceError` from the test is shrunk, then reduced, and left as a case for the corpus. Any other exception
    is shrunk, and raised as it is.
    """

    def decorate(test: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(test)
        def run_property(*arguments: Any, **fixtures: Any) -> None:
            __tracebackhide__ = True
            failures: dict[Program, BaseException] = {}
            give_up_at = math.inf

            def attempt(program: Program) -> None:
                __tracebackhide__ = True
                nonlocal give_up_at
                if time.monotonic() > give_up_at:
                    raise _ShrunkEnough
                if program not in failures:
                    try:
                        test(*arguments, program=program, **fixtures)
                    except _NotApplicable:
                        hypothesis.reject()
                    except HypothesisException:
                        raise
                    except (Exception, pytest.fail.Exception) as error:
                        # Shrinking must not slide from one kind of failure to another.
                        if type(error) is type(next(iter(failures.values()), error)):
                            failures[program] = error
                        give_up_at = min(give_up_at, time.monotonic() + _HYPOTHESIS_SHRINK_SECONDS)
                if program in failures:
                    raise _Failed

            # Hypothesis keys its database of failures by the test's own source and name.
            attempt._hypothesis_internal_add_digest = test.__qualname__.encode()  # type: ignore[attr-defined]
            settings = hypothesis.settings(
                max_examples=OPTIONS.programs,
                # With `CI` set, Hypothesis would otherwise try the same programs every night.
                derandomize=False,
                deadline=None,
                report_multiple_bugs=False,
                suppress_health_check=list(hypothesis.HealthCheck),
                phases=[phase for phase in hypothesis.Phase if phase != hypothesis.Phase.explain],
            )
            try:
                settings(hypothesis.given(programs)(attempt))()
            except (_Failed, _ShrunkEnough):
                smallest = min(failures, key=size_of)
            else:
                return
            raise _to_report(failures[smallest], smallest)

        signature = inspect.signature(test)
        fixtures = [parameter for parameter in signature.parameters.values() if parameter.name != "program"]
        run_property.__signature__ = signature.replace(parameters=fixtures)  # type: ignore[attr-defined]
        return run_property

    return decorate
