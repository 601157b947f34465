"""Programs that break one rule."""

from dataclasses import replace

import pytest

from generators import invalid_programs
from generators.choices import SeededChoices
from generators.invalid import RULES, BrokenProgram, broken_program
from harness import ConformanceError, assert_rejected, dart_property
from harness.backends import judges_of, pinned_vm
from harness.inputs.invalid import Validator
from harness.inputs.validity import diagnostics_in
from harness.model.tally import Tally
from harness.subjects import Broken, written
from machine import InvalidProgram
from tests.support import after_the_trial, comparer_for, summary_in

pytestmark = pytest.mark.usefixtures("only_the_pinned_dart")


def with_statements(statements):
    return BrokenProgram("made_up", broken_program(SeededChoices("0"), None, None).host, "", statements)


@pytest.mark.slow
def test_each_rule_has_a_valid_twin_and_between_them_they_provoke_many_errors(runner):
    broken = [Broken(broken_program(SeededChoices(name), None, None, name)) for name in RULES]
    judges = judges_of([pinned_vm()])[0].each
    with written([each.control() for each in broken]) as twins, runner.batch(twins) as batch:
        verdicts = [{said.ending.kind for said in batch.row(twin, judges).values()} for twin in twins]
    assert [name for name, kinds in zip(RULES, verdicts, strict=True) if kinds != {"accepted"}] == []
    with written(broken) as sources, runner.batch(sources) as batch:
        assert len({code for source in sources for code in diagnostics_in(batch.row(source, judges))}) > 200


@pytest.mark.slow
@dart_property(invalid_programs(["classes", "generics"]))
def test_invalid_programs_are_rejected(program):
    assert_rejected(program)


@pytest.mark.slow
def test_the_assertion_fails_on_a_program_that_is_accepted_and_refuses_an_invalid_twin():
    with pytest.raises(ConformanceError, match=r"accepted on .*by the rule made_up"):
        assert_rejected(with_statements("print(«1¦2»);"))
    with pytest.raises(InvalidProgram, match="both front ends reject its twin"):
        assert_rejected(with_statements("int x = «''¦true»;"))


def test_reduction_can_only_edit_the_code_around_the_rule():
    subject = Broken(with_statements("int x = «1¦''»;"))
    reduced = subject.holding(replace(subject.program.host, language="3.0"))
    assert reduced.files == subject.files
    assert ("int x = '';" in reduced.listing, "int x = 1;" in reduced.control().listing) == (True, True)


def test_a_target_that_accepts_everything_is_found_out(cli, pinned, tmp_path):
    options = ("--programs", 3, "--seed", 1, "--no-reduce", "--jobs", 1, "--out", "o")
    result = cli("fuzz", "--invalid", "--target", after_the_trial(pinned, "true"), *options)
    assert result.returncode == 1, result.stdout + result.stderr
    assert {finding["kind"] for finding in summary_in(tmp_path / "o")["findings"]} == {"accepted"}


@pytest.mark.slow
def test_repeats_of_one_bug_in_any_context_are_one_text(runner):
    made = (broken_program(SeededChoices(str(number)), None, None, "mixin_super_type") for number in range(4))
    programs = {f"program {number}": program for number, program in enumerate(made)}
    found = Validator([pinned_vm()], comparer_for(runner), Tally()).differences(programs)
    assert len(found) == 4
    assert len({Broken(program).listing for program in programs.values()}) > 1
    assert len({difference.subject.listing for some in found.values() for difference in some}) == 1
