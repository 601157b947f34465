"""A back end that nothing else in the harness has heard of gets comparison, reduction and blame."""

from dataclasses import dataclass

import pytest

from harness.backends.vm import Vm
from harness.campaign.work import Worker
from harness.inputs.files import GivenFiles
from harness.model.settings import Settings
from harness.triage.pipeline import Triage
from machine import Outcome
from machine.variants.mutants import MUTANTS
from tests.support import finally_on_break, op, program, show


@dataclass(frozen=True)
class Shouting(Vm):
    """The real VM with one more stage, which has a fault."""

    component = "shouting"
    blame = "aot"
    mode: str = "shouting"

    def observe_alone(self, source, runner):
        return self._spoiled(Vm(self.dart).observe_alone(source, runner))

    def observe(self, batch):
        return ((source, self._spoiled(said)) for source, said in batch.outcomes(Vm(self.dart)).items())

    def _spoiled(self, outcome):
        return Outcome(tuple(line.replace("end", "END") for line in outcome.lines), outcome.ending)

    def baseline(self):
        return Vm(self.dart)


@dataclass(frozen=True)
class WithoutFinally(Vm):
    semantics = MUTANTS["finally-skipped-on-break"].semantics
    mode: str = "without-finally"


def compared(file, backends):
    worker = Worker(Settings((), files=(file,), roots=(file,)), [])
    return GivenFiles(worker.settings).compare_on(backends, 0, 1, worker.comparer), worker


@pytest.mark.slow
def test_its_own_fault_is_reduced_and_blamed_on_it(pinned, saved):
    batch, worker = compared(saved(finally_on_break()), [Shouting(pinned)])
    finding = Triage(worker.comparer).finding(*batch.differences)
    assert (finding.blame, finding.backend, finding.actual.lines) == ("aot", Shouting(pinned), ("END",))


def test_what_it_inherits_is_examined_on_its_baseline(pinned, saved):
    batch, _ = compared(saved(program(show(op(2**53 + 1, ">", 2.0**53)))), [Shouting(pinned)])
    assert [(d.backend, d.failing) for d in batch.differences] == [(Vm(pinned), (Shouting(pinned).name,))]


def test_each_back_end_is_held_to_its_own_semantics(pinned, saved):
    batch, _ = compared(saved(finally_on_break()), [Vm(pinned), WithoutFinally(pinned)])
    (difference,) = batch.differences
    assert (difference.backend, difference.expected.lines) == (WithoutFinally(pinned), ("start", "end"))
    assert [result.status for result in batch.tally.results] == ["differ"]
