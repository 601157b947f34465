"""Telling whether two findings are one bug.

What is left of a program after reduction is what the bug needs, so two with one cause share their
rarer rules and constructs. This is a heuristic: it may split one bug, or join two that need the same things.
It never makes a finding known.
"""

from harness.model.difference import Difference
from harness.model.finding import Finding
from harness.signature import are_compatible, cause_of, family
from harness.subjects.resemblance import need_the_same_constructs


def _names_its_cause(headline: str) -> bool:
    """An assertion or a diagnostic does; a bare signal does not."""
    return bool(headline) and not headline.startswith(("si_signo", "signal", "exit status"))


def _fail_alike(one: Finding, other: Finding) -> bool:
    return (
        family(one.kind) == family(other.kind)
        and are_compatible(one.blame, other.blame)
        and cause_of(one.actual) == cause_of(other.actual)
    )


def _effect(finding: Finding) -> object:
    """Which errors differ; or else whether there are more lines, fewer, other ones, or the same in another order."""
    expected, actual = finding.expected, finding.actual
    if expected.ending != actual.ending:
        endings = expected.ending, actual.ending
        return [ending.text if ending.kind == "error" else ending.kind for ending in endings]
    if sorted(expected.lines) == sorted(actual.lines):
        return "order"
    if len(actual.lines) == len(expected.lines):
        return "other lines"
    return "more lines" if len(actual.lines) > len(expected.lines) else "fewer lines"


def is_repeat(difference: Difference, finding: Finding) -> bool:
    """Whether it is sure to be grouped with that new finding, so that reducing it would add nothing."""
    is_alike = difference.backend == finding.backend and cause_of(difference.actual) == cause_of(
        finding.actual
    )
    return is_alike and not finding.known_as and _names_its_cause(finding.headline)


def are_duplicates(one: Finding, other: Finding) -> bool:
    if one.known_as or other.known_as:
        return one.known_as == other.known_as
    if not _fail_alike(one, other):
        return False
    if _names_its_cause(one.headline):
        return True
    have_run = one.actual.ending.is_answer and other.actual.ending.is_answer
    return need_the_same_constructs(one.subject, other.subject, have_run, _effect(one) == _effect(other))
