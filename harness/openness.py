"""Whether a difference on a program that someone else wrote lies in what Dart leaves open."""

import re
from collections.abc import Iterable
from functools import partial

from harness.compare import first_difference, kind_of_difference
from machine.engine import Run, run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Ending, Outcome
from machine.table import Semantics
from machine.variants import open_questions as questions

_OVERFLOWS = (Ending("error", "StackOverflowError"), Ending("uncaught", "Stack Overflow"))


def has_overflowed(outcome: Outcome) -> bool:
    return outcome.ending in _OVERFLOWS


def _looks_like_an_overflow(expected: Outcome, actual: Outcome, shallow: Outcome) -> bool:
    """A program that catches one says what it says on a shallow stack, but for the depth that it has counted."""
    without_numbers = partial(re.sub, r"\d+", "")
    line = without_numbers(first_difference(expected, actual).actual)
    after_overflow = shallow.lines[first_difference(expected, shallow).line - 1 :]
    return has_overflowed(actual) or line in map(without_numbers, after_overflow)


def with_open_questions(
    result: Run,
    outcomes: Iterable[Outcome],
    run_with: questions.RunWith,
    semantics: Semantics,
    seconds: float,
    is_from_kernel: bool,
) -> Run:
    """The machine's run, with each question noted that could account for one of Dart's `outcomes`.

    Each question takes another run, so they are asked only if Dart differs. `seconds` is Dart's time limit.
    """
    ran = (outcome for outcome in outcomes if outcome.ending.kind not in ("crash", "rejected", "unsound"))
    if not (differing := [outcome for outcome in ran if kind_of_difference(result.settled, outcome)]):
        return result
    result = questions.with_questions_noted(result, semantics, run_with, is_from_kernel)
    shallow = run_with(questions.with_shallow_stack(semantics))
    is_deep = questions.STACK_DEPTH in shallow.unspecified
    if is_deep and any(_looks_like_an_overflow(result.outcome, each, shallow.outcome) for each in differing):
        result = questions.with_question_noted(result, questions.STACK_DEPTH, shallow)
    if result.seconds_waited >= seconds and any(outcome.ending.kind == "hang" for outcome in differing):
        # Timers are late in real time, so only what is due well within the limit must have been printed.
        cut = run_with(questions.with_time_limit(semantics, seconds / 2))
        wait = f"waiting {result.seconds_waited:g} s, which is longer than --timeout"
        result = questions.with_question_noted(result, wait, cut)
    return result


def running(program: Program, max_steps: int, enable_asserts: bool) -> questions.RunWith:
    return partial(run, program, max_steps=max_steps, enable_asserts=enable_asserts)
