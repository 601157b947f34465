from dataclasses import replace

import pytest

from harness.corpus import SHIPPED, read_case
from harness.lab import Target
from harness.runner.modes import Mode, mode_named
from harness.triage.finding import Difference
from harness.triage.grouping import KnownBugs
from harness.triage.pipeline import Triage
from harness.triage.workarounds import WORKAROUNDS, curing_workarounds
from machine import SPECIFICATION, run
from tests.support import generated

FORMS = {name: workaround for workaround in WORKAROUNDS for name in workaround.cases}


def failing(name, dart, lab):
    case = read_case(SHIPPED / f"{name}.json", checked=False)
    target = Target(dart, Mode("stored", case.failure.flags))
    return case, target, lab.run_programs([case.program], target)[0]


@pytest.mark.parametrize("name", FORMS)
def test_each_form_of_a_bug_is_cured_by_its_own_workaround_first(name, pinned, lab):
    case, target, actual = failing(name, pinned, lab)
    assert curing_workarounds(case.program, case.expected, actual, target, lab)[:1] == [FORMS[name]]


def test_a_second_fault_in_the_program_is_not_taken_for_the_known_one(pinned, lab):
    case, target, actual = failing("nested-catch-slots", pinned, lab)
    wanted = replace(case.expected, lines=(*case.expected.lines, "a line that Dart leaves out"))
    assert curing_workarounds(case.program, wanted, actual, target, lab) == []


def test_nothing_is_cured_where_nothing_fails(pinned, lab):
    case, _, actual = failing("nested-catch-slots", pinned, lab)
    patient = Target(pinned, mode_named("--optimization-counter-threshold=100000"))
    assert curing_workarounds(case.program, case.expected, actual, patient, lab) == []


def test_a_difference_of_its_batch_is_shown_alone_by_optimising_sooner(pinned, lab):
    case, _, actual = failing("check-hoisted-above-assignment", pinned, lab)
    patient = Target(
        pinned, mode_named("--optimization-counter-threshold=100000 --no-background-compilation")
    )
    difference = Difference(
        "p", "a test", "wrong-output", patient, (), case.expected, actual, program=case.program
    )
    finding = Triage(lab, SPECIFICATION, KnownBugs([]), reduce_seconds=0).finding(difference)
    assert (finding.confirmed, finding.known_as) == ("alone", "check-hoisted-above-assignment")
    assert "100000" not in finding.command


def test_a_rewrite_keeps_the_meaning_of_generated_programs():
    rewritten = [
        (sample, made)
        for sample in generated(30, seed=4, size=3)
        for workaround in WORKAROUNDS
        if (made := workaround.applied_to(sample.generated.program))
    ]
    assert len(rewritten) >= 30
    assert [sample.number for sample, made in rewritten if run(made).outcome != sample.run.outcome] == []
