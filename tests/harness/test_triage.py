from dataclasses import replace

import pytest

from harness import to_dart
from harness.compare import first_difference, kind_of_difference
from harness.lab import Target, command_target
from harness.triage.finding import Difference, Finding
from harness.triage.grouping import KnownBugs, are_duplicates, traits_of
from harness.triage.pipeline import Triage
from machine import SPECIFICATION, Ending, Outcome
from machine.kernel import nodes as n
from machine.kernel import types as t
from tests.support import finally_on_break, op, program, show, var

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
    ],
)
def test_kinds_of_difference(expected, actual, kind):
    assert kind_of_difference(expected, actual) == kind


def test_the_first_difference_may_be_the_ending():
    difference = first_difference(AB, Outcome(("a",), Ending("value", "1")))
    assert (difference.line, difference.expected, difference.actual) == (2, "b", "<uncaught value: 1>")


def triaged(lab, target):
    tree = program(show("a"), show("b"))
    difference = Difference("p", "a test", "wrong-output", target, (), AB, Outcome(("x",)), program=tree)
    return Triage(lab, SPECIFICATION, KnownBugs([]), reduce_seconds=0).finding(difference)


def test_a_difference_that_does_not_show_alone_is_kept_and_labelled(lab):
    finding = triaged(lab, command_target("steady=echo a; echo b # {file}"))
    assert (finding.kind, finding.confirmed, finding.blame) == ("flaky", "batch-only", "unknown")


def test_a_difference_that_shows_sometimes_is_flaky(lab, tmp_path):
    finding = triaged(
        lab, command_target(f"moody=echo a; rm {tmp_path}/seen && echo b || touch {tmp_path}/seen # {{file}}")
    )
    assert (finding.kind, finding.confirmed) == ("flaky", "sometimes")


def finding_of(tree, blame="runtime", ending=Ending()):  # noqa: B008
    kind = "crash" if ending.kind == "crash" else "wrong-output"
    return Finding(
        kind,
        blame,
        "alone",
        "",
        Target(),
        "",
        to_dart(tree),
        AB,
        Outcome((), ending),
        tree,
        traits=traits_of(tree),
    )


def test_grouping_goes_by_what_the_reduced_programs_need():
    modulo = finding_of(program(show(op(-1, "%", 2))))
    assert are_duplicates(
        modulo, finding_of(program(n.VariableDeclaration("x", t.NUM, op(0.5, "%", -1)), show(var("x"))))
    )
    assert not are_duplicates(modulo, finding_of(program(show(op(-1, "<<", 2)))))
    assert not are_duplicates(modulo, replace(modulo, blame="optimizer"))
    crashes = [
        finding_of(tree, ending=Ending("crash", "il.cc: 1: error: unreachable"))
        for tree in (modulo.program, finally_on_break())
    ]
    assert are_duplicates(*crashes)
    assert not are_duplicates(
        crashes[0], finding_of(modulo.program, ending=Ending("crash", "il.cc: 2: error: other"))
    )
