"""Telling whether two findings are one bug.

What is left of a program after reduction is what the bug needs, so two with one cause share their
rarer rules and constructs. This is a heuristic: it may split one bug, or join two that need the same things.
It never makes a finding known.
"""

from harness.corpus.signature import are_compatible, family
from harness.source.files import words_of
from harness.triage.finding import Finding
from harness.triage.likeness import need_the_same
from harness.triage.traits import are_alike


def _names_its_cause(headline: str) -> bool:
    """An assertion or a diagnostic does; a bare signal does not."""
    return bool(headline) and not headline.startswith(("si_signo", "signal", "exit status"))


def _fail_alike(one: Finding, other: Finding) -> bool:
    return (
        family(one.kind) == family(other.kind)
        and are_compatible(one.blame, other.blame)
        and one.headline == other.headline
    )


def are_duplicates(one: Finding, other: Finding) -> bool:
    if one.known_as or other.known_as:
        return one.known_as == other.known_as
    if not _fail_alike(one, other):
        return False
    if _names_its_cause(one.headline):
        return True
    if one.program is None or other.program is None:
        return words_of(one.files) == words_of(other.files)
    if family(one.kind) == "wrong-output":
        return need_the_same(one, other)
    # What crashes need not even run.
    return are_alike(one.traits, other.traits)
