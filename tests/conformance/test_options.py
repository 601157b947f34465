"""Programs that need a flag."""

from dataclasses import replace

from generators.reduction import reduce
from generators.registry import select_features
from harness import assert_conforms, load, to_dart
from harness.backends import command_named, in_mode
from harness.emitter.flags import flags_of
from harness.subjects import Tree, written
from machine import dumps, run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.language import written_for
from tests.support import call, lift, program, run_trees, show, summary_in

ASSERTING = program(show(1), n.AssertStatement(lift(False)), show(2), options=("assertions",), language="3.0")
LOUD = n.Procedure("loud", n.FunctionNode(n.Block((show("value"), n.ReturnStatement(lift(5)))), t.INT))
ENTRIES = (
    s.NullAwareElement(call("loud"), lift(None), checks_value=False, checks_key=True),
    s.NullAwareElement(lift(None), lift(1)),
    s.NullAwareElement(call("loud"), lift(2), checks_key=True),
)
NULL_AWARE = program(
    show(s.Collection(t.core_type("Map", t.INT, t.INT), ENTRIES)),
    procedures=[LOUD],
    options=("null-aware-elements",),
)


def test_each_program_of_a_batch_gets_its_own_flags(pinned, runner):
    trees = [ASSERTING, replace(ASSERTING, options=()), written_for(NULL_AWARE, pinned.release)]
    expected = [run(tree).outcome for tree in trees]
    assert [outcome.lines for outcome in expected] == [("1",), ("1", "2"), ("value", "{2: 5}")]
    assert run_trees(runner, trees, in_mode(pinned)) == expected
    with written(list(map(Tree, trees))) as sources:
        for target in (in_mode(pinned), in_mode(pinned, "optimized")):
            assert [target.observe_alone(source, runner).lines for source in sources] == [
                e.lines for e in expected
            ]


def test_check_runs_a_source_with_the_flags_that_it_names(cli, tmp_path):
    (tmp_path / "a.dart").write_text(to_dart(ASSERTING))
    (tmp_path / "b.dart").write_text(to_dart(written_for(NULL_AWARE, (3, 8))))
    (tmp_path / "c.json").write_text(dumps(ASSERTING))
    assert cli("check", "a.dart", "b.dart", "c.json", "--out", "out").returncode == 0
    assert summary_in(tmp_path / "out")["agreed"] == 3
    assert run(load(tmp_path / "a.dart")).outcome == run(ASSERTING).outcome


def test_only_the_flags_that_decide_its_meaning_go_with_a_source_everywhere(tmp_path):
    (tmp_path / "p.DART").write_text("// @dart=3.0\r\n// Run with: dart --observe --enable-asserts\r\n")
    assert flags_of(tmp_path / "p.DART") == ("--enable-asserts",)


def test_an_experiment_is_switched_on_for_the_dart_that_has_it(old_dart, runner):
    assert run_trees(runner, [NULL_AWARE], in_mode(old_dart)) == [run(NULL_AWARE).outcome]


def test_null_aware_elements_are_an_experiment_only_in_3_7(pinned):
    assert "// @dart=3.7\n// Run with: dart --enable-experiment=null-aware-elements\n" in to_dart(NULL_AWARE)
    current = written_for(written_for(NULL_AWARE, (3, 7, 3)), (3, 13, 0))
    assert to_dart(current).startswith("// @dart=3.8\nint loud")
    later = in_mode(replace(pinned, version="3.13.0"))
    with written([Tree(current), Tree(NULL_AWARE), Tree(ASSERTING)]) as (released, experimental, asserting):
        assert later.why_unsupported(released) is None
        assert "an experiment of Dart 3.7" in later.why_unsupported(experimental)
        assert "--enable-asserts" in command_named("other=run {file}").why_unsupported(asserting)
        assert command_named("other=run --enable-asserts {file}").why_unsupported(asserting) is None


def test_a_leading_point_does_not_join_the_question_mark():
    elements = tuple(s.NullAwareElement(lift(value)) for value in (0.5, 0.25, 0.125, 0.1))
    tree = replace(
        NULL_AWARE, procedures=program(show(s.Collection(t.core_type("List", t.DOUBLE), elements))).procedures
    )
    assert "?(." in to_dart(replace(tree, spellings=("number-forms",)))
    assert assert_conforms(replace(tree, spellings=("number-forms",))).lines == ("[0.5, 0.25, 0.125, 0.1]",)


def test_features_that_need_a_flag_have_to_be_asked_for():
    defaults = select_features(None, (3, 7, 3))
    assert "assertions" not in defaults
    assert set(select_features(None, (3, 8, 0))) == {*defaults, "null-aware-elements"}
    assert set(select_features(["+assertions", "-async"], (3, 7, 3))) == {*defaults, "assertions"} - {"async"}


def test_the_reducer_keeps_only_the_options_that_a_finding_needs():
    both = replace(ASSERTING, options=("assertions", "null-aware-elements"), language="3.7")
    small = reduce(both, lambda candidates: [run(c).outcome.ending.kind == "error" for c in candidates])
    assert (small.options, small.language) == (("assertions",), "3.0")
    assert assert_conforms(small).ending.text == "AssertionError"
