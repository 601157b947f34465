from dataclasses import replace
from pathlib import Path

import pytest

from generators.reduction import reduce
from harness.backends import command_named, in_mode
from harness.bugs.store import case_named, read_case
from harness.compare import first_difference, kind_of_difference, what_differs
from harness.model.difference import Difference
from harness.model.expectation import Prints, Rejection
from harness.model.finding import Finding
from harness.subjects import Text, Tree
from harness.triage.grouping import are_duplicates
from harness.triage.pipeline import Triage
from machine import Ending, Outcome, loads
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from tests.support import comparer_for, difference_on, finally_on_break, op, program, run_trees, show, var

AB = Outcome(("a", "b"))


@pytest.mark.parametrize(
    ("expected", "actual", "kind"),
    [
        (AB, AB, None),
        (AB, Outcome(("a", "c")), "wrong-output"),
        (AB, Outcome(("a",)), "wrong-output"),
        (AB, Outcome(("a",), Ending("error", "TypeError")), "wrong-exception"),
        (
            Outcome((), Ending("error", "TypeError")),
            Outcome((), Ending("value", "TypeError")),
            "wrong-exception",
        ),
        (Outcome((), Ending("error", "TypeError")), Outcome((), Ending("uncaught", "any text")), None),
        (Outcome((), Ending("error", "RangeError")), Outcome((), Ending("error", "ArgumentError")), None),
        (AB, replace(AB, ending=Ending("uncaught")), "wrong-exception"),
        (AB, replace(AB, ending=Ending("crash")), "crash"),
        (AB, Outcome((), Ending("rejected")), "rejected"),
        (AB, Outcome((), Ending("hang")), "hang"),
        (Rejection().outcome, Outcome((), Ending("rejected", "any error")), None),
        (Rejection().outcome, Outcome((), Ending("hang")), "accepted"),
        (Rejection().outcome, Outcome((), Ending("crash", "signal 11")), "crash"),
    ],
)
def test_kinds_of_difference(expected, actual, kind):
    assert kind_of_difference(expected, actual) == kind


def test_the_first_difference_may_be_the_ending():
    difference = first_difference(AB, Outcome(("a",), Ending("value", "1")))
    assert (difference.line, difference.expected, difference.actual) == (2, "b", "<uncaught value: 1>")


def test_a_long_line_is_shown_only_around_its_difference():
    shown = what_differs(Outcome(("a" * 5000 + "b",)), Outcome(("a" * 5000 + "c" * 5000,)), "machine")
    _, machine, dart = shown.splitlines()
    assert machine.split() == ["machine:", "..." + "a" * 100 + "b"]
    assert dart.split() == ["dart:", "..." + "a" * 100 + "c" * 300 + "..."]


def triaged(runner, target):
    tree = program(show("a"), show("b"))
    difference = Difference("p", "a test", Tree(tree), target, Prints(AB), Outcome(("x",)))
    return Triage(comparer_for(runner), reduce_seconds=0).finding(difference)


def test_a_difference_that_does_not_show_alone_is_kept_and_labelled(runner):
    finding = triaged(runner, command_named("steady=echo a; echo b # {file}"))
    assert (finding.kind, finding.confirmed, finding.blame) == ("flaky", "batch-only", "unknown")


@pytest.mark.slow
def test_what_fails_only_under_the_driver_is_reduced_there(old_dart, runner):
    small = loads(Path(__file__).with_name("crash_under_the_driver.json").read_text())
    spare = n.Procedure("spare", n.FunctionNode(show("never called")))
    tree, target = replace(small, procedures=(spare, *small.procedures)), in_mode(old_dart, "optimized")
    finding = Triage(comparer_for(runner), reduce_seconds=15).finding(difference_on(target, tree, runner))
    assert (finding.confirmed, finding.actual.ending.kind) == ("batch-only", "crash")
    assert ("spare" in finding.subject.listing, "spare" in finding.original.listing) == (False, True)


@pytest.mark.parametrize("smallest_alone", ["echo b", "kill -SEGV $$"], ids=["is right", "crashes"])
def test_reduction_is_not_lost_if_its_result_does_otherwise_alone(smallest_alone, runner, monkeypatch):
    tree, *steps = (program(*map(show, texts)) for texts in ("abcd", "abc", "ab", "b"))

    def reduce_under_the_driver(_program, _judge, _seconds, progress):
        for step in steps:
            progress(step)
        return steps[-1]

    monkeypatch.setattr("harness.triage.shrinking.reduced", reduce_under_the_driver)
    backend = command_named(f"""odd=if grep -q "'a'" {{file}}; then echo x; else {smallest_alone}; fi""")
    finding = Triage(comparer_for(runner)).finding(difference_on(backend, tree, runner))
    assert (finding.expected.lines, finding.kind) == (("a", "b"), "wrong-output")


def test_a_difference_that_shows_sometimes_is_flaky(runner, tmp_path):
    finding = triaged(
        runner,
        command_named(f"moody=echo a; rm {tmp_path}/seen && echo b || touch {tmp_path}/seen # {{file}}"),
    )
    assert (finding.kind, finding.confirmed) == ("flaky", "sometimes")


def finding_of(tree, blame="runtime", ending=Ending()):  # noqa: B008
    kind = "crash" if ending.kind == "crash" else "wrong-output"
    backend = command_named("other=run {file}")
    return Finding(kind, blame, "alone", "", backend, "", Tree(tree), Prints(AB), Outcome((), ending))


def test_grouping_goes_by_what_the_reduced_programs_need():
    modulo = finding_of(program(show(op(-1, "%", 2))))
    assert are_duplicates(
        modulo, finding_of(program(n.VariableDeclaration("x", t.NUM, op(0.5, "%", -1)), show(var("x"))))
    )
    assert not are_duplicates(modulo, finding_of(program(show(op(-1, "<<", 2)))))
    assert not are_duplicates(modulo, replace(modulo, blame="optimizer"))
    crashes = [
        finding_of(tree, ending=Ending("crash", "il.cc: 1: error: unreachable"))
        for tree in (modulo.subject.tree, finally_on_break())
    ]
    assert are_duplicates(*crashes)
    assert not are_duplicates(
        crashes[0], finding_of(modulo.subject.tree, ending=Ending("crash", "il.cc: 2: error: other"))
    )


def test_crashes_of_a_compiler_are_grouped_by_its_own_topmost_function():
    def crash_in(function, message):
        frames = f"#0 _Array.single (dart:core/a.dart:1)\n#1 {function} (package:front_end/b.dart:2)"
        return finding_of(program(), ending=Ending("crash", f"Crash when compiling{message}\n{frames}"))

    assert are_duplicates(crash_in("visitA", ": No element"), crash_in("visitA", " _: Too many elements"))
    assert not are_duplicates(crash_in("visitA", ": No element"), crash_in("visitB", ": No element"))


def test_long_texts_are_not_grouped_by_the_helpers_that_they_share():
    def using(helpers, number):
        files = {"repro.dart": f"void main() {{ print({number} % 2); }}", "repro.a.dart": helpers}
        return replace(finding_of(program()), subject=Text(files))

    assert are_duplicates(using("int a = 0;", 1), using("int a = 0;", 2))
    assert not are_duplicates(using("int a = 0;\n" * 100, 1), using("int a = 0;\n" * 100, 2))


def test_only_versions_that_were_run_are_named():
    finding = replace(
        finding_of(program()), versions={"3.0.7": True, "3.10.0": True, "3.4.4": True, "3.11.0": False}
    )
    assert finding.failing_versions == "3.0.7, 3.4.4, 3.10.0"


def test_reduction_finds_the_oldest_language_that_shows_the_bug(old_dart, runner):
    case = read_case(case_named("loop-in-collection-corrupts-operands"))
    tree, target = replace(case.subject.tree, language="3.7"), in_mode(old_dart, "optimized")

    def judge(programs):
        return [outcome != case.expected for outcome in run_trees(runner, programs, target)]

    assert reduce(tree, judge, seconds=0).language == "3.3"
