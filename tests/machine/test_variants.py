import pytest

from harness import load
from harness.backends import in_mode, semantics_of
from harness.bugs.store import case_named, read_case
from machine import SPECIFICATION, Outcome, run
from machine.kernel.blocks import translate
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.variants import FEATURES_OF, semantics_named
from machine.variants.deviations import DEVIATIONS, deviating
from machine.variants.mutants import MUTANTS
from tests.support import ROOT, block, generated, lift, program, run_trees, show


def case(name):
    return read_case(case_named(name))


@pytest.mark.parametrize(
    ("semantics", "name", "lines", "ending"),
    [
        ("draft", "draft-continue-to-later-case", (), "stuck"),
        ("draft", "draft-continue-to-same-case", ("0",), "stuck"),
        ("draft", "draft-loop-variable-shared", ("2", "2"), "normal"),
        ("draft", "draft-end-of-case", ("one",), "error"),
        ("draft", "draft-case-is-identical", ("other",), "normal"),
        ("cek-literal", "cek-callee-environment", ("2",), "normal"),
        ("cek-literal", "cek-let-environment", ("1",), "normal"),
    ],
)
def test_each_documented_departure_shows_in_its_corpus_case(semantics, name, lines, ending):
    outcome = run(case(name).subject.tree, semantics_named(semantics)).outcome
    assert (outcome.lines, outcome.ending.kind) == (lines, ending)
    assert outcome != case(name).expected
    assert f"`{name}`" in (ROOT / "docs" / "published-semantics.md").read_text()


@pytest.mark.parametrize(
    "name",
    [
        "blocks-for-in",
        "blocks-compound-assignment",
        "draft-loop-variable-shared",
        "draft-continue-to-same-case",
    ],
)
def test_the_translation_to_blocks_has_none_of_the_published_slips(name):
    assert run(translate(case(name).subject.tree).program).outcome == case(name).expected


def test_the_draft_can_continue_to_an_earlier_case():
    earlier = n.SwitchCase((lift(1),), block(show("earlier")), label="C")
    switch = n.SwitchStatement(lift(2), (earlier, n.SwitchCase((lift(2),), n.ContinueSwitchStatement("C"))))
    assert run(program(switch), semantics_named("draft")).outcome == Outcome(("earlier",))


@pytest.mark.parametrize("name", ["draft", "cek"])
def test_outside_its_subset_a_published_semantics_says_unsupported(name):
    ending = run(program(n.TryFinally(block(), block())), semantics_named(name)).outcome.ending
    assert ending.kind == "unsupported"
    assert "TryFinally" in ending.text


def test_the_cek_machine_agrees_with_the_cesk_machine_on_its_subset():
    made = generated(60, features=FEATURES_OF["cek"])
    results = [run(sample.generated.program, semantics_named("cek")) for sample in made]
    assert [result.outcome for result in results] == [sample.run.outcome for sample in made]
    assert semantics_named("cek").rules.keys() - set().union(*(result.fired for result in results)) == {
        "double_literal",
        "null_literal",
    }


@pytest.mark.parametrize("name", DEVIATIONS)
def test_each_deviation_has_a_corpus_case_that_it_changes(name):
    variant = deviating([DEVIATIONS[name]], semantics_of(case(name).failure))
    assert run(case(name).subject.tree, variant).outcome != case(name).expected


def test_there_are_many_planted_faults_and_each_replaces_something():
    assert len(MUTANTS) >= 80
    assert all(mutant.semantics != SPECIFICATION for mutant in MUTANTS.values())


@pytest.mark.parametrize("name", ["or-pattern-skips-late-field", "or-pattern-skips-nested-getter"])
def test_the_skipped_getter_may_be_a_field_or_lead_to_another(name):
    assert (
        run(case(name).subject.tree, deviating([DEVIATIONS["or-pattern-skips-getter"]])).outcome.lines == ()
    )
    assert len(case(name).expected.lines) == 1


def test_the_skipped_getter_is_modelled_just_as_dart_skips_it(pinned, runner):
    zero, blank = s.ConstantPattern(lift(0)), s.WildcardPattern()
    simple = [blank, zero, s.WildcardPattern(t.INT), s.ObjectPattern(t.INT)]
    either = [s.OrPattern(left, right) for left in simple for right in simple]
    nested = [s.ObjectPattern(t.INT, (s.NamedPattern("sign", inner),)) for inner in either[:4]]
    tried = [*either, *nested, *(s.AndPattern(left, either[1]) for left in simple)]
    getter = n.Procedure("x", n.FunctionNode(block(show("x"), n.ReturnStatement(lift(1))), t.INT), "getter")
    owner = n.Class("C", procedures=(getter,))
    heads = [s.PatternGuard(s.ObjectPattern(owner.this_type, (s.NamedPattern("x", p),))) for p in tried]
    matches = [
        s.IfCaseStatement(n.ConstructorInvocation(owner.this_type), h, show("y"), show("n")) for h in heads
    ]
    tree = program(*matches, classes=(owner,))
    (actual,) = run_trees(runner, [tree], in_mode(pinned))
    assert (
        run(tree, deviating([DEVIATIONS["or-pattern-skips-getter"]])).outcome == actual != run(tree).outcome
    )


def test_subtyping_among_nested_future_ors_is_modelled_just_as_dart_has_it(pinned, runner):
    def nested(depth, *types):
        for _ in range(depth):
            types += tuple(wrap(inner) for inner in types for wrap in (t.nullable, t.FutureOrType))
        return dict.fromkeys(types)

    cores = (t.INT, t.FunctionType(t.INT), t.core_type("Future", t.INT), t.OBJECT, t.NEVER)
    rows = (
        [
            n.IsExpression(n.ListLiteral(sub), t.core_type("List", sup))
            for sup in nested(4, *cores[:2], t.OBJECT)
        ]
        for sub in nested(2, *cores)
    )
    tree = program(*(show(n.ListLiteral(t.BOOL, tuple(row))) for row in rows))
    (actual,) = run_trees(runner, [tree], in_mode(pinned))
    both = [DEVIATIONS["nullable-future-or-subtype"], DEVIATIONS["nullable-future-or-is-object"]]
    assert run(tree, deviating(both)).outcome == actual != run(tree).outcome


def test_the_kept_question_mark_is_modelled_just_as_dart_keeps_it(pinned, runner):
    types = [t.INT, t.nullable(t.INT), t.OBJECT]
    for _ in range(3):
        types += [wrap(t.FutureOrType(inner)) for inner in types for wrap in (t.nullable, lambda same: same)]
    types += [t.core_type("List", inner) for inner in types]
    a, b = n.VariableGet("a"), n.VariableDeclaration("b", t.INT)
    or_null = n.ConditionalExpression(n.EqualsCall(a, n.VariableGet("b")), a, n.NullLiteral(), t.DYNAMIC)
    tree = program(
        *(
            show(s.InferredType(n.VariableDeclaration("a", type_), b, (), operand))
            for type_ in dict.fromkeys(types)
            for operand in (a, or_null)
        )
    )
    (actual,) = run_trees(runner, [tree], in_mode(pinned))
    assert run(tree, deviating([DEVIATIONS["nullable-future-or-not-normalized"]])).outcome == actual
    assert actual != run(tree).outcome


def test_the_draft_has_rules_for_what_its_features_generate():
    runs = [
        run(sample.generated.program, semantics_named("draft"), max_steps=200_000)
        for sample in generated(60, features=FEATURES_OF["draft"])
    ]
    assert [result.outcome.ending for result in runs if result.outcome.ending.kind == "unsupported"] == []


def test_a_fault_that_lets_a_double_into_a_list_of_bytes_only_leaves_the_machine_stuck(tmp_path):
    statement = "(Uint8List(1) as List<num>).setAll(0, <double>[0.5]);"
    (tmp_path / "p.dart").write_text(f"import 'dart:typed_data'; void main() {{ {statement} }}")
    result = run(load(tmp_path / "p.dart"), MUTANTS["covariance-unchecked"].semantics)
    assert "among integers" in result.outcome.ending.text
