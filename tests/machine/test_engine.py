import sys

import pytest

from machine import SPECIFICATION, DartconformError, Ending, Outcome, run
from machine.configurations import Breaking
from machine.engine import Machine
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.tracing import Tracer
from tests.support import block, call, countdown, finally_on_break, lift, op, program, show, throw, var


def test_a_deep_call_needs_no_python_recursion(monkeypatch):
    run(program())
    monkeypatch.setattr(sys, "setrecursionlimit", None)
    assert sys.getrecursionlimit() < 5000
    assert run(countdown(5000)).outcome == Outcome(("5000",))


def test_endless_recursion_overflows_the_stack():
    assert run(countdown(10**9)).outcome.ending == Ending("error", "StackOverflowError")


def test_the_step_budget_ends_a_runaway_program():
    result = run(program(show("before"), n.WhileStatement(lift(True), block())), max_steps=500)
    assert (result.outcome.lines, result.outcome.ending.kind, result.steps) == (
        ("before",),
        "out-of-steps",
        500,
    )


@pytest.mark.parametrize(
    "ill_formed", [n.IfStatement(lift(1), block()), show(var("unbound")), n.ExpressionStatement(n.Rethrow())]
)
def test_a_stuck_machine_is_no_exception_that_dart_could_catch(ill_formed):
    result = run(program(n.TryCatch(block(ill_formed), (n.Catch(show("caught")),))))
    assert (result.outcome.lines, result.outcome.ending.kind, result.is_prediction) == ((), "stuck", False)


def test_an_uncaught_value_is_told_by_its_text_and_an_error_by_its_type():
    assert run(program(throw(1.0))).outcome.ending == Ending("value", "1.0")
    assert run(program(show(op(n.ListLiteral(t.INT), "[]", 0)))).outcome.ending == Ending(
        "error", "RangeError"
    )


def test_what_is_not_modelled_is_named():
    assert run(program(show(call("core::UriData.parse", "a")))).outcome.ending == Ending(
        "unsupported", "core::UriData.parse"
    )


def test_looking_at_something_unspecified_is_noted():
    assert run(program(show(n.InstanceGet(lift("a"), "hashCode")))).unspecified == {"a hash code"}
    assert not run(program(show(n.SetLiteral(t.DOUBLE, (lift(0.5),))))).unspecified


def test_a_string_that_doubles_for_ever_does_not_exhaust_memory():
    double = n.ExpressionStatement(n.VariableSet("s", op(var("s"), "+", var("s"))))
    doubling = program(n.VariableDeclaration("s", t.STRING, lift("a")), n.WhileStatement(lift(True), double))
    assert run(doubling).outcome.ending.kind == "unsupported"


def test_step_goes_from_configuration_to_configuration():
    machine = Machine(program(show(1)))
    configuration = SPECIFICATION.start(machine.store)
    while not machine.store.output:
        configuration = machine.step(configuration)
    assert machine.store.output == ["1"]


def test_all_nine_kinds_of_configuration_have_rules():
    kinds = "eval evalList exec cont acont scont throw breakCont switchCont"
    assert {rule.kind for rule in SPECIFICATION.rules.values()} == set(kinds.split())


def test_an_override_changes_the_variant_only():
    variant = SPECIFICATION.override({"finally_break": lambda kb: Breaking(kb.kb)})
    assert run(finally_on_break(), variant).outcome.lines == ("start", "end")
    assert run(finally_on_break()).outcome.lines == ("start", "finally", "end")


def test_overriding_an_unknown_rule_names_the_nearest():
    with pytest.raises(DartconformError, match="finally_break"):
        SPECIFICATION.override({"finaly_break": print})


def test_a_trace_leaves_out_the_library_unless_asked():
    brief, whole = [], []
    result = run(program(show(n.InstanceGet(lift(2), "isEven"))), observer=Tracer(brief.append))
    run(program(show(n.InstanceGet(lift(2), "isEven"))), observer=Tracer(whole.append, with_library=True))
    assert len(brief) < len(whole) == result.steps
    assert ("cont", "print_k", "PrintK <- true") in [(step.kind, step.rule, step.focus) for step in whole]


@pytest.mark.parametrize("changes", [False, True])
def test_repeat_prints_what_a_loop_would(changes):
    counter = n.Field("count", t.core_type("List", t.INT), n.ListLiteral(t.INT))
    step = n.ExpressionStatement(op(n.StaticGet("count"), "add", 1)) if changes else block()
    body = block(step, show(n.InstanceGet(n.StaticGet("count"), "length")))
    few, many = (run(program(s.RepeatStatement(count, body), fields=(counter,))) for count in (5, 50))
    assert many.outcome.lines == tuple(str(turn * changes) for turn in range(1, 51))
    assert (few.steps == many.steps) != changes
