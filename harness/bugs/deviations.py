"""Bugs that the machine can imitate exactly."""

from collections import Counter
from collections.abc import Sequence

from harness.backends import Backend
from harness.bugs.catalogue import Catalogue
from harness.compare import as_far_as, kind_of_difference
from harness.oracle import Machine
from machine.outcome import Outcome
from machine.variants.deviations import DEVIATIONS, deviating


def explaining_deviations(
    machine: Machine, expected: Outcome, actual: Outcome, among: Sequence[str] = tuple(DEVIATIONS)
) -> tuple[str, ...]:
    """Those with which the machine does exactly what Dart did; none if they do not explain it.

    It takes fewest runs if the likeliest come first.
    """

    def outcome_with(names: Sequence[str]) -> Outcome:
        variant = deviating((DEVIATIONS[name] for name in names), machine.semantics)
        return as_far_as(expected, machine.run(variant).outcome)

    def explains(names: Sequence[str]) -> bool:
        return kind_of_difference(outcome_with(names), actual) is None

    if not actual.ending.is_answer or not among or (with_all := outcome_with(among)) == expected:
        return ()
    # What the machine does not expect in the first place, no deviation from it accounts for.
    if outcome_with(()) != expected:
        return ()
    # This Dart may have mended some of them, so one alone may explain what all together do not.
    if single := next((name for name in among if explains([name])), None):
        return (single,)
    if kind_of_difference(with_all, actual):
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
        catalogue, implementation = (
            self._catalogue,
            f"{backend.implementation} {backend.plainest().component}",
        )
        listed = sorted(filter(catalogue.forms_of, DEVIATIONS), key=lambda name: -self._seen[name])
        while True:
            among = [name for name in listed if (name, implementation) not in self._absent]
            needed = explaining_deviations(machine, expected, actual, among)
            absent = [
                name
                for name in needed
                if not any(
                    backend.plainest().could_have(form.failure) and catalogue.reproduced(form, backend)
                    for form in catalogue.forms_of(name)
                )
            ]
            if not absent:
                self._seen.update(needed)
                return needed
            self._absent.update((name, implementation) for name in absent)
