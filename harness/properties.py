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
from generators.invalid import BrokenProgram
from generators.reduction import size_of
from harness.backends import Backend, Runner, in_mode, modes_of, with_monitors
from harness.bugs.known import KnownBugs
from harness.bugs.store import SHIPPED, add_case, new_case
from harness.compare import kind_of_difference, what_differs
from harness.files import write_atomically
from harness.inputs.invalid import Validator
from harness.inputs.sanity import UnusableBackend, try_backends
from harness.model.difference import Difference
from harness.model.expectation import Prints
from harness.model.settings import Settings
from harness.model.tally import Tally
from harness.oracle import Oracle
from harness.report.terminal import describe_finding, replay_command
from harness.sdk import Dart, find_dart
from harness.subjects import Broken, Tree, written
from harness.triage.comparing import Comparer, Entry
from harness.triage.pipeline import Triage
from harness.wording import printable
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage.codec import dumps
from machine.kernel.syntax.language import written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.verifier import verify
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics

# Each attempt of Hypothesis is a trip to the VM. After this long the tree reducer, which batches, takes over.
_HYPOTHESIS_SHRINK_SECONDS = 10
# Some known bugs are recognised only once they are reduced.
_RECOGNITION_SECONDS = 60


class _NotApplicable(DartconformError):
    """The back end cannot run such a program."""


class ConformanceError(AssertionError):
    """Dart and the machine differ. After a `dart_property` has reduced it, `case` is the file that it left."""

    def __init__(
        self, message: str, difference: Difference, semantics: Semantics, case: Path | None = None
    ) -> None:
        super().__init__(message)
        self.difference, self.semantics, self.case = difference, semantics, case


@functools.cache
def shared_runner() -> Runner:
    atexit.register((runner := Runner()).close)
    return runner


@functools.cache
def _default_comparer() -> Comparer:
    return Comparer(KnownBugs([SHIPPED], Oracle(shared_runner())))


def _comparer(semantics: Semantics) -> Comparer:
    if semantics is SPECIFICATION:
        return _default_comparer()
    return Comparer(KnownBugs([SHIPPED], Oracle(shared_runner(), semantics)))


@functools.cache
def _why_unusable(dart: Dart, mode: str) -> str | None:
    """Remembered either way, since Hypothesis goes on to try hundreds of smaller programs."""
    try:
        try_backends(Settings((dart,), (mode,)))
    except UnusableBackend as error:
        return str(error)
    return None


def _usable_backend(dart: Dart, mode: str) -> Backend:
    if reason := _why_unusable(dart, mode):
        raise UnusableBackend(reason)
    return in_mode(dart, mode)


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
    found, outcomes, reasons = find_dart(dart or OPTIONS.dart), [], []
    for name in modes_of(found, [mode or OPTIONS.mode]):
        try:
            outcomes.append(_held_to_the_machine(program, _usable_backend(found, name), semantics))
        except _NotApplicable as reason:
            reasons.append(reason)
    if not outcomes:
        raise reasons[0]
    return outcomes[0]


def _held_to_the_machine(program: Program, backend: Backend, semantics: Semantics) -> Outcome:
    comparer = _comparer(semantics)
    subject, runner = Tree(written_for(program, backend.release)), shared_runner()
    machine = comparer.oracle.machine(subject.program, backend)
    result, is_on_the_web = machine.run(), machine.semantics is not semantics
    if not result.is_prediction and not is_on_the_web:
        raise InvalidProgram(
            f"the machine gives the program no outcome ({result.outcome.ending}), so it cannot be compared"
            + ("" if semantics is SPECIFICATION else "; the given `semantics` may be the cause")
        )
    with written([subject]) as (source,), runner.batch([source]) as batch:
        if reason := backend.why_unsupported(source):
            raise _NotApplicable(
                f"{backend.name} cannot run the program: {reason}. `programs` takes a `dart_version`, and the feature `+web`"
            )
        row = batch.row(source, with_monitors([backend]))
        expectation = comparer.settled(machine, result, row) if is_on_the_web else Prints(result.outcome)
        entry = Entry("property", "a Hypothesis property", subject, source, batch, expectation, machine)
        differences = comparer.differences(entry, row, Tally())
    if not differences or (difference := differences[0]).known_as:
        return result.outcome
    if semantics is SPECIFICATION:
        noted = machine.with_open_questions(result, [difference.actual], runner.limits.seconds)
        if (
            not is_on_the_web
            and noted.unspecified
            and not kind_of_difference(noted.settled, difference.actual)
        ):
            raise InvalidProgram(
                f"the program depends on {'; '.join(sorted(noted.unspecified))}, which Dart leaves open, so it cannot be compared"
            )
        if Triage(comparer, _RECOGNITION_SECONDS).finding(difference).known_as:
            return result.outcome
    shown = what_differs(difference.expected, difference.actual, "machine")
    message = f"{difference.kind} on {backend.name}\n\n{difference.subject.listing}\n{shown}"
    raise ConformanceError(printable(message), difference, semantics)


def assert_rejected(program: BrokenProgram, *, dart: str | None = None) -> None:
    """Raises `ConformanceError` unless the front end and the analyzer reject the program and accept its twin.

    A bug that the corpus has is let pass.
    """
    backend, comparer, tally = (
        _usable_backend(find_dart(dart or OPTIONS.dart), "plain"),
        _default_comparer(),
        Tally(),
    )
    with written([Broken(program)]) as (source,):
        if reason := backend.why_unsupported(source):
            raise _NotApplicable(
                f"{backend.name} cannot compile the program: {reason}. `invalid_programs` takes a `dart_version`"
            )
    origin = f"a Hypothesis property: {program.rule}"
    differences = Validator([backend], comparer, tally).differences({origin: program}).get(origin, [])
    if tally.invalid:
        raise InvalidProgram(tally.problems[0])
    for difference in differences:
        if (
            not difference.known_as
            and not Triage(comparer, _RECOGNITION_SECONDS).finding(difference).known_as
        ):
            shown = what_differs(difference.expected, difference.actual, "expected")
            message = f"{difference.kind} on {difference.backend.name}, by the rule {program.rule}"
            raise ConformanceError(
                printable(f"{message}\n\n{difference.subject.listing}\n{shown}"), difference, SPECIFICATION
            )


def _reduced(error: ConformanceError) -> ConformanceError:
    finding = Triage(_comparer(error.semantics)).finding(error.difference)
    failure = None if finding.blame == "machine" else finding.failure
    path = add_case(OPTIONS.cases_out, new_case(finding.subject, finding.origin, failure, finding.expected))
    message = describe_finding(finding, "Dart and the machine differ", replay_command(finding, path))
    return ConformanceError(
        f"{message}\nkeep:   dartconform corpus add {path}", error.difference, error.semantics, path
    )


class _Failed(Exception):
    """Stands for the test's own exception within Hypothesis, which would add the whole tree of the program to it."""


class _ShrunkEnough(BaseException):
    """Ends Hypothesis's run. It would go on making smaller programs for minutes, even if none of them were tried."""


def _to_report(error: BaseException, program: Program | BrokenProgram) -> BaseException:
    if isinstance(error, ConformanceError):
        return _reduced(error)
    if isinstance(program, BrokenProgram):
        error.add_note(printable(Broken(program).listing))
        return error
    text = dumps(program)
    path = OPTIONS.cases_out / "raised" / f"{hashlib.sha256(text.encode()).hexdigest()[:8]}.json"
    write_atomically(path, text)
    error.add_note(f"To see the program: dartconform show --dart {path}")
    return error


def _size(program: Program | BrokenProgram) -> tuple[int, int]:
    return size_of(program.host if isinstance(program, BrokenProgram) else program)


def dart_property(
    programs: SearchStrategy[Program | BrokenProgram],
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Like Hypothesis's `given` for a parameter named `program`, with settings that suit a real VM.

    A `ConformanceError` from the test is shrunk, then reduced, and left as a case for the corpus. Any other exception
    is shrunk, and raised as it is.
    """

    def decorate(test: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(test)
        def run_property(*arguments: Any, **fixtures: Any) -> None:
            __tracebackhide__ = True
            failures: dict[Program | BrokenProgram, BaseException] = {}
            give_up_at = math.inf

            def attempt(program: Program | BrokenProgram) -> None:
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
                smallest = min(failures, key=_size)
            else:
                return
            raise _to_report(failures[smallest], smallest)

        signature = inspect.signature(test)
        fixtures = [parameter for parameter in signature.parameters.values() if parameter.name != "program"]
        run_property.__signature__ = signature.replace(parameters=fixtures)  # type: ignore[attr-defined]
        return run_property

    return decorate
