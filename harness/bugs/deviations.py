"""Bugs that the machine can imitate exactly."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from harness.backends import Backend
from harness.bugs.catalogue import Catalogue
from harness.compare import as_far_as, kind_of_difference
from harness.oracle import Machine
from machine.outcome import Outcome
from machine.variants.deviations import DEVIATIONS, deviating

_OF_THE_VM = tuple(
    name for name, deviation in DEVIATIONS.items() if deviation.blame in ("front-end", "runtime")
)
_WORD = re.compile(r"-?\d[\d.]*e[+-]\d+|-?[\w.]+|.")


def _is_between(one: Outcome, other: Outcome, actual: Outcome) -> bool:
    """Whether each word and number of it is that of the one or of the other."""
    if one.ending.kind == "open":
        actual = Outcome(actual.lines[: len(one.lines)], one.ending)
    if all(kind_of_difference(Outcome(actual.lines, each.ending), actual) for each in (one, other)):
        return False
    ones, others, own = (_WORD.findall("\r".join(outcome.lines)) for outcome in (one, other, actual))
    is_aligned = len(ones) == len(others) == len(own)
    return is_aligned and all(word in pair for word, *pair in zip(own, ones, others, strict=True))


def explaining_deviations(
    machine: Machine, expected: Outcome, actual: Outcome, among: Sequence[str] = _OF_THE_VM
) -> tuple[str, ...]:
    """Those with which the machine does exactly what Dart did; none if they do not explain it.

    It takes fewest runs if the likeliest come first.
    """

    @cache
    def outcome_with(*names: str) -> Outcome:
        variant = deviating((DEVIATIONS[name] for name in names), machine.semantics)
        return as_far_as(expected, machine.run(variant).outcome)

    def explains(names: Sequence[str]) -> bool:
        if kind_of_difference(outcome_with(*names), actual) is None:
            return True
        steady = [name for name in names if not DEVIATIONS[name].is_erratic]
        return len(steady) < len(names) and _is_between(outcome_with(*steady), outcome_with(*names), actual)

    if not actual.ending.is_answer or not among or outcome_with(*among) == expected:
        return ()
    # What the machine does not expect in the first place, no deviation from it accounts for.
    if outcome_with() != expected:
        return ()
    # This Dart may have mended some of them, so one alone may explain what all together do not.
    if single := next((name for name in among if explains([name])), None):
        return (single,)
    if not explains(among):
        return ()
    needed = list(among)
    for name in among:
        if explains(rest := [other for other in needed if other != name]):
            needed = rest
    return tuple(needed)


class Deviations:
    """One counts only on an implementation that fails a case of its name."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue, self._seen = catalogue, Counter[str]()
        self._absent: set[tuple[str, str]] = set()

    def explaining(
        self, machine: Machine, expected: Outcome, actual: Outcome, backend: Backend
    ) -> tuple[str, ...]:
        catalogue, plainest = self._catalogue, backend.plainest()
        implementation = f"{backend.implementation} {plainest.component}"
        forms = {
            name: [f for f in catalogue.forms_of(name) if plainest.could_have(f.failure)]
            for name in DEVIATIONS
        }
        listed = sorted(filter(forms.get, forms), key=lambda name: -self._seen[name])
        while True:
            among = [name for name in listed if (name, implementation) not in self._absent]
            needed = explaining_deviations(machine, expected, actual, among)
            absent = [
                name
                for name in needed
                if not any(catalogue.reproduced(form, backend) for form in forms[name])
            ]
            if not absent:
                self._seen.update(needed)
                return needed
            self._absent.update((name, implementation) for name in absent)
