"""Programs that break one rule, which is `fuzz --invalid`."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from generators.choices import SeededChoices
from generators.invalid import BrokenProgram, broken_program
from generators.program import generate
from harness.backends import Backend, judges_of
from harness.inputs.base import SeededInput
from harness.inputs.validity import diagnostics_in
from harness.model.activity import Activity, Announce, silent
from harness.model.difference import Difference
from harness.model.expectation import Expectation, Prints, Rejection
from harness.model.tally import BatchResult, Tally
from harness.sdk.dart import oldest_release
from harness.subjects import Broken, Subject, Tree, written
from harness.triage.comparing import Comparer, Entry, worth_keeping
from machine.kernel.syntax.language import written_for
from machine.outcome import Outcome

_VALID = Prints(Outcome(()))


@dataclass(frozen=True)
class Validator:
    """Holds the front end and the analyzer of each Dart among the back ends to what is valid. A command is asked too."""

    backends: Sequence[Backend]
    comparer: Comparer
    tally: Tally

    @property
    def _judges(self) -> list[Backend]:
        return [judge for judges in judges_of(self.backends) for judge in judges.each]

    def _differences(
        self,
        subjects: dict[str, Subject],
        label: str,
        expectation: Expectation,
        backends: list[Backend],
        tally: Tally,
    ) -> dict[str, list[Difference]]:
        """By origin, for those that go wrong."""
        found = {}
        with (
            written(list(subjects.values())) as sources,
            self.comparer.oracle.runner.batch(sources) as batch,
        ):
            for (origin, subject), source in zip(subjects.items(), sources, strict=True):
                name = f"{label}-{hashlib.sha256(origin.encode()).hexdigest()[:12]}"
                entry = Entry(name, origin, subject, source, batch, expectation)
                row = batch.row(source, backends)
                tally.diagnostics.update(diagnostics_in(row))
                if (differences := self.comparer.differences(entry, row, tally)) is not None:
                    found[origin] = differences
        return found

    def _invalid_twins(self, programs: dict[str, BrokenProgram]) -> dict[str, list[Difference]]:
        twins = {origin: Broken(program).control() for origin, program in programs.items()}
        return self._differences(twins, "twin", _VALID, self._judges, Tally())

    def differences(self, programs: dict[str, BrokenProgram]) -> dict[str, list[Difference]]:
        """A program whose twin is not accepted says nothing of its rule. If its host is at fault, that is reported instead."""
        found = self._invalid_twins(programs)
        hosts: dict[str, Subject] = {origin: Tree(programs[origin].host) for origin in found}
        of_hosts = self._differences(hosts, "host", _VALID, self._judges, Tally())
        usable: dict[str, Subject] = {
            origin: Broken(program) for origin, program in programs.items() if origin not in found
        }
        found |= of_hosts
        for origin, differences in found.items():
            rejections = [
                d.actual.ending.text for d in differences if d.kind == "rejected" and not d.known_as
            ]
            if origin not in of_hosts and len(rejections) == len(self._judges) > 1:
                found[origin] = []
                self.tally.invalid += 1
                self.tally.problems.append(
                    f"{origin}: both front ends reject its twin: {rejections[0][:300]}"
                )
        asked = [*self._judges, *(backend for backend in self.backends if backend.version is None)]
        return found | self._plainest(
            programs, self._differences(usable, "broken", Rejection(basis="rule"), asked, self.tally)
        )

    def _plainest(
        self, programs: dict[str, BrokenProgram], found: dict[str, list[Difference]]
    ) -> dict[str, list[Difference]]:
        """A back end that accepts a program's plainest form too is reported with that."""
        plainest = {
            origin: plain
            for origin, differences in found.items()
            if any(d.kind == "accepted" for d in differences) and (plain := programs[origin].plainest())
        }
        again = replace(self, tally=Tally()).differences(plainest) if plainest else {}
        alike: dict[object, Difference] = {
            (d.origin, d.backend, d.kind): d for some in again.values() for d in some if d.kind == "accepted"
        }
        return {
            origin: [alike.get((d.origin, d.backend, d.kind), d) for d in some]
            for origin, some in found.items()
        }


class InvalidPrograms(SeededInput):
    def compare(
        self,
        start: int,
        stop: int,
        comparer: Comparer,
        deadline: float | None = None,
        announce: Announce = silent,
    ) -> BatchResult:
        settings, tally, programs = self.settings, Tally(), dict[str, BrokenProgram]()
        release = oldest_release(settings.all_darts)
        announce(Activity(f"invalid programs {start} to {stop - 1}"))
        with tally.timing("generating"):
            for number in range(start, stop):
                choices = SeededChoices(f"{settings.seed}/{number}")
                # A larger host would only make it slower.
                host = written_for(generate(choices, settings.features, 1, None, release).program, release)
                program = broken_program(choices, host, release)
                programs[f"seed {settings.seed}, invalid program {number}: {program.rule}"] = program
                if deadline is not None and time.time() > deadline:
                    break
        with tally.timing("the front ends"):
            found = Validator(settings.backends(start), comparer, tally).differences(programs)
        tally.programs, tally.agreed = len(programs), len(programs) - len(found)
        return BatchResult(start, start + len(programs), tally, worth_keeping(list(found.values()), tally))
