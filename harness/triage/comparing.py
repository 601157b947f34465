"""Holding one program's outcome on each back end to what is expected of it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from harness.backends import Backend, Batch, Row, others_with_its_parser
from harness.bugs.known import KnownBugs
from harness.compare import first_difference
from harness.model.difference import Difference, bug_on
from harness.model.expectation import Expectation, Prints
from harness.model.tally import Tally
from harness.oracle import Machine, Oracle
from harness.sdk import Dart
from harness.signature import goes_wrong_alike
from harness.subjects import Subject, written
from machine.engine import Run
from machine.outcome import Outcome

# A program may fail to compile for several known reasons, each of which hides the next.
_MOST_CURES = 3
_PLACE = re.compile(r"\.dart:(\d+:\d+): Error: ")


@dataclass(frozen=True)
class Entry:
    """A subject in its batch, where it is the file `source`. `machine` has what the machine ran, if it could."""

    name: str
    origin: str
    subject: Subject
    source: Path
    batch: Batch
    expectation: Expectation
    machine: Machine | None = None


def is_regression(expectation: Expectation, actual: Outcome, on_baseline: Outcome) -> bool:
    """Whether the baseline is right, at least up to and including the line at which the other goes wrong."""
    if expectation.mismatch(on_baseline) is None:
        return True
    own, its = (first_difference(expectation.outcome, outcome).line for outcome in (actual, on_baseline))
    return own < its and on_baseline.ending.kind != "unsound"


def _distinct(differences: list[Difference]) -> list[Difference]:
    """One for each way in which each implementation goes wrong, since each may be another bug."""
    groups: dict[object, list[Difference]] = {}
    for difference in differences:
        groups.setdefault(
            (difference.backend.plainest().component, difference.backend.implementation, difference.actual),
            [],
        ).append(difference)
    return [
        replace(group[0], failing=tuple(dict.fromkeys(name for d in group for name in d.failing)))
        for group in groups.values()
    ]


def _is_effect_of(claim: Difference, difference: Difference) -> bool:
    """A newly broken claim says more exactly what is wrong than the output that it may spoil."""
    if claim.kind != "unsound" or difference.kind == "unsound" or claim.known_as or difference.known_as:
        return False
    is_same_build = claim.backend.implementation == difference.backend.implementation
    return is_same_build and claim.backend.blame in ("front-end", difference.backend.blame)


def _in_the_parser(difference: Difference, entry: Entry) -> Difference | None:
    """The front end, the analyzer and the formatter share a parser. An error that all give is examined on the VM."""
    if difference.kind != "rejected" or not (others := others_with_its_parser(difference.backend)):
        return None
    on_the_vm, formatted = (entry.batch.outcome(entry.source, other) for other in others)
    said = [outcome.ending for outcome in (formatted, difference.actual, on_the_vm)]
    places = [_PLACE.findall(ending.text) if ending.kind == "rejected" else [] for ending in said]
    expectation = entry.expectation.on(others[0])
    if places[0] and all(places[0][0] in own for own in places) and expectation.mismatch(on_the_vm):
        return replace(difference, backend=others[0], expectation=expectation, actual=on_the_vm)
    return None


@dataclass(frozen=True)
class Comparer:
    """With a `baseline`, only what that Dart gets right is a difference."""

    known: KnownBugs
    baseline: Dart | None = None

    @property
    def oracle(self) -> Oracle:
        return self.known.oracle

    def on_baseline(self, backend: Backend) -> Backend | None:
        return backend.on(self.baseline) if self.baseline else None

    def as_inherited(
        self, difference: Difference, actual: Outcome, machine: Machine | None
    ) -> Difference | None:
        """On its baseline, which ended as `actual`. None unless that is wrong too, by its own semantics."""
        baseline, expectation = difference.backend.baseline(), difference.expectation
        assert baseline is not None
        if machine and (moved := self.oracle.moved(machine, baseline)) is not machine:
            expectation = replace(expectation, outcome=moved.run().settled)
        inherited = replace(difference, backend=baseline, expectation=expectation, actual=actual)
        return inherited if expectation.mismatch(actual) else None

    def _where_it_starts(self, difference: Difference, entry: Entry) -> Difference:
        """What a back end only inherits is examined on its baseline."""
        difference = _in_the_parser(difference, entry) or difference
        while (baseline := difference.backend.baseline()) and not baseline.is_for_blame_only:
            actual = entry.batch.outcome(entry.source, baseline)
            if actual != difference.actual and (
                actual.ending.is_answer
                or not goes_wrong_alike(difference.expected, actual, difference.actual)
            ):
                break
            if (inherited := self.as_inherited(difference, actual, entry.machine)) is None:
                break
            difference = inherited
        return difference

    def _is_shared(self, difference: Difference, entry: Entry) -> bool:
        if (old := self.on_baseline(difference.backend)) is None:
            return False
        if old.tries == 1:
            return not is_regression(
                difference.expectation, difference.actual, entry.batch.outcome(entry.source, old)
            )
        # Such a bug may need the programs before it, or spare a run.
        outcomes = [entry.batch.outcomes(old)[entry.source]]
        outcomes += [
            entry.batch.only([entry.source]).outcome(entry.source, old) for _ in range(old.tries - 1)
        ]
        return not all(
            is_regression(difference.expectation, difference.actual, outcome) for outcome in outcomes
        )

    def differences(self, entry: Entry, row: Row, tally: Tally) -> list[Difference] | None:
        """Those that no known bug accounts for come first. None if the program is right on every back end."""
        tally.ran.update(backend.name for backend in row if not backend.is_monitor)
        if not (found := self._found(entry, row)):
            return None
        tally.differed.update({difference.backend.name for difference in found})
        own = [difference for difference in found if not self._is_shared(difference, entry)]
        tally.shared_with_baseline += not own
        judged = sorted(self._judged(own, entry, list(row), _MOST_CURES), key=lambda d: bool(d.known_as))
        return [replace(d, name=f"{d.name}-{index}" if index else d.name) for index, d in enumerate(judged)]

    def _found(self, entry: Entry, row: Row) -> list[Difference]:
        held = ((backend, entry.expectation.on(backend), actual) for backend, actual in row.items())
        return [
            Difference(entry.name, entry.origin, entry.subject, backend, expectation, actual, (backend.name,))
            for backend, expectation, actual in held
            if expectation.mismatch(actual)
        ]

    def _judged(
        self, found: list[Difference], entry: Entry, backends: list[Backend], cures: int
    ) -> list[Difference]:
        preceding, judged = entry.batch.sources[: entry.batch.sources.index(entry.source)], []
        for difference in _distinct([self._where_it_starts(difference, entry) for difference in found]):
            machine = entry.machine and self.oracle.moved(entry.machine, difference.backend)
            verdict, cured = self.known.recognise(difference, machine, preceding)
            judged.append(verdict)
            if cured is not None and cures:
                own = [
                    backend
                    for backend in backends
                    if backend.implementation == verdict.backend.implementation
                    and (verdict.backend.semantics or backend == verdict.backend)
                ]
                judged += self._behind_the_rejection(cured, entry, own, cures - 1)
        return [d for d in judged if not any(_is_effect_of(claim, d) for claim in judged)]

    def _behind_the_rejection(
        self, cured: Subject, entry: Entry, backends: list[Backend], cures: int
    ) -> list[Difference]:
        """A known failure to compile hides what the program would do, so the cured program is compared in its place."""
        with written([cured]) as (source,), self.oracle.runner.batch([source]) as batch:
            (program,) = cured.programs([cured], batch)
            assert program is not None
            judged = []
            for row in self.oracle.by_semantics(batch.row(source, backends)):
                machine = self.oracle.machine(program, next(iter(row)))
                own = Entry(
                    entry.name,
                    entry.origin,
                    cured,
                    source,
                    batch,
                    self.settled(machine, machine.run(), row),
                    machine,
                )
                judged += self._judged(self._found(own, row), own, list(row), cures)
            return judged

    def settled(self, machine: Machine, result: Run, row: Row) -> Expectation:
        """Of a generated program. It looks at nothing that the specification leaves open, but the web leaves more."""
        if machine.semantics is not self.oracle.variant:
            result = machine.with_open_questions(result, row.values(), self.oracle.runner.limits.seconds)
        return Prints(result.settled)


def worth_keeping(programs: list[list[Difference]], tally: Tally) -> list[Difference]:
    """Takes each program's differences. Known bugs are counted, and one example of each is enough."""
    kept, seen = [], set[str]()
    for differences in programs:
        tally.known.update({name for difference in differences for name in difference.known_as})
        for difference in differences:
            tally.still_there.update(bug_on(name, difference.backend) for name in difference.still_there)
            if unseen := [name for name in difference.known_as if name not in seen]:
                kept.append(
                    replace(difference, known_as=tuple(dict.fromkeys([*unseen, *difference.known_as])))
                )
                seen.add(unseen[0])
            elif not difference.known_as:
                kept.append(difference)
    return kept
