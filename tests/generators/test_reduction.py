import re
from itertools import islice

import pytest

from generators import FEATURES
from generators.coverage import Recorder
from generators.program import MAX_STEPS
from generators.reduction import reduce, size_of
from generators.reduction.editing import apply, without_unused
from generators.reduction.generics import remove_type_parameters
from generators.reduction.inspection import Inspected
from generators.reduction.removal import remove_statements
from generators.reduction.trees import EditableTree
from harness import load, to_dart
from harness.bugs.store import case_named, read_case
from machine import SPECIFICATION, run, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, descendants, map_children
from machine.kernel.unlowering import unlowered
from machine.variants.mutants import MUTANTS
from tests.support import block, call, generated, program, show


@pytest.mark.parametrize(
    ("fault", "features"),
    [
        ("division-floors", ["loops"]),
        ("postfix-gives-new-value", ["shorthands"]),
        ("case-falls-through", ["switch"]),
        ("list-pattern-allows-longer", ["patterns"]),
    ],
)
def test_a_planted_fault_is_reduced_to_a_few_lines(fault, features):
    def shows(candidate):
        verify(candidate)
        right, wrong = (
            run(candidate, semantics, max_steps=100_000)
            for semantics in (SPECIFICATION, MUTANTS[fault].semantics)
        )
        return right.is_prediction and wrong.is_prediction and right.outcome != wrong.outcome

    large = next(
        sample.generated.program
        for sample in generated(60, features=features)
        if shows(sample.generated.program)
    )
    small = reduce(large, lambda candidates: [shows(candidate) for candidate in candidates])
    assert shows(small)
    assert size_of(small) < size_of(large)
    assert to_dart(small).count("\n") <= 12


def with_a_print_in_its_deepest_block(tree, text):
    """The deepest that runs, outside `main`."""
    recorder = Recorder(SPECIFICATION)
    recorder.run(tree, MAX_STEPS)

    def blocks(node, depth):
        if isinstance(node, n.Block) and id(node) in recorder.reached:
            yield depth, node
        for child in children(node):
            if not (isinstance(child, n.Procedure) and child.name == "main"):
                yield from blocks(child, depth + 1)

    _, deepest = max(blocks(tree, 0), key=lambda found: found[0])

    def changed(node):
        return block(show(text), *node.statements) if node is deepest else map_children(node, changed)

    return changed(tree)


@pytest.mark.slow
@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_and_its_spellings_are_undone_where_they_are_not_needed(feature):
    def shows(candidate):
        return "needle" in run(candidate, max_steps=200_000).outcome.lines

    made = (sample.generated for sample in generated(12, features=[feature, "spellings"]))
    large = with_a_print_in_its_deepest_block(
        next(g.program for g in made if feature in g.features), "needle"
    )
    small = reduce(large, lambda candidates: [shows(candidate) for candidate in candidates])
    assert (small.spellings, small.options, small.classes, small.extensions) == ((), (), (), ())
    assert shows(small)
    assert to_dart(small).count("\n") <= 8


def test_the_cast_that_dart_implies_after_a_tear_off_is_kept():
    whole = read_case(case_named("covariant-bound-tear-off-is-checked")).subject.tree

    def tears_off(candidate):
        return "T2 extends T1" in to_dart(candidate) and ".m1" in to_dart(candidate)

    small = reduce(whole, lambda candidates: [tears_off(candidate) for candidate in candidates])
    assert size_of(small) < size_of(whole)
    assert ".m1 as " in to_dart(small)


def test_a_field_is_kept_for_its_initializers_effect():
    noisy = n.Class("A", fields=(n.Field("a", t.DYNAMIC, call("f")),))
    helpers = [n.Procedure(name, n.FunctionNode(block(show(name)), t.DYNAMIC)) for name in ("f", "unused")]
    tidied = without_unused(
        program(
            n.ExpressionStatement(n.ConstructorInvocation(noisy.this_type)),
            procedures=helpers,
            classes=(noisy,),
        )
    )
    assert ([procedure.name for procedure in tidied.procedures], tidied.classes) == (["f", "main"], (noisy,))


@pytest.mark.parametrize(
    ("text", "needed", "shortest"),
    [
        (r"x*(?:b|[^\W]{2,3}(c))+\)$", r"\[\^\\W\]", r"[^\W]"),
        ("a\ud801\udc00b\ud801\udc01", "\udc00", "\ud801\udc00"),
    ],
)
def test_a_string_is_cut_down_to_what_is_needed(text, needed, shortest):
    def strings_of(candidate):
        return [node.value for node in descendants(candidate) if isinstance(node, n.StringLiteral)]

    def shows(candidate):
        return any(
            re.search(needed, s) and s.count("(") == s.count(")") - s.count("\\)")
            for s in strings_of(candidate)
        )

    small = reduce(program(show(text)), lambda candidates: [*map(shows, candidates)])
    assert strings_of(small) == [shortest]


def reduced_source(source, fault, tmp_path):
    def shows(candidate):
        right, wrong = run(candidate), run(candidate, MUTANTS[fault].semantics)
        return right.is_prediction and wrong.is_prediction and right.outcome != wrong.outcome

    (tmp_path / "p.dart").write_text(source)
    small = reduce(unlowered(load(tmp_path / "p.dart")), lambda candidates: [*map(shows, candidates)])
    return " ".join(to_dart(small).split()[2:])


def test_an_effect_and_an_exception_end_up_as_a_plain_throw(tmp_path):
    loud = "class A { A() { print(1); } bool get b => true; }"
    assert (
        reduced_source(
            f"{loud} void main() {{ print(1 > 0 || A().b); }}", "or-without-short-circuit", tmp_path
        )
        == "void main() { true || (throw 0); }"
    )
    assert (
        reduced_source("void main() { try { 'a'[1]; } on Error {} }", "catch-needs-exact-type", tmp_path)
        == "void main() { try { throw 0; } on num {} }"
    )


def test_a_type_parameter_goes_from_a_class_and_its_subclass_at_once():
    parameter, variable = t.TypeParameter("T"), t.TypeParameterType("T")
    field = n.Field("a", t.nullable(variable))
    above = n.Class("A", type_parameters=(parameter,), fields=(field,))
    below = n.Class("B", above.this_type, type_parameters=(parameter,))
    read = n.InstanceGet(n.ConstructorInvocation(t.InterfaceType("B", (t.STRING,))), "a")
    tree = Inspected(program(n.ExpressionStatement(read), classes=(above, below)))
    (edit,) = remove_type_parameters(tree)
    source = to_dart(apply(tree.program, edit))
    assert "String? a;" in source
    assert "<" not in source


def test_the_statements_of_main_are_the_first_to_be_removed():
    helper = n.Procedure("f", n.FunctionNode(block(show(1), show(2), show(3))))
    tree = Inspected(program(n.ExpressionStatement(call("f")), show(4), procedures=[helper]))
    assert "print(4)" not in to_dart(apply(tree.program, next(remove_statements(tree))))


def test_an_error_of_ours_is_not_taken_for_a_bad_candidate(monkeypatch):
    monkeypatch.setattr("generators.reduction.trees.checked_scope", lambda _: [][0])
    with pytest.raises(IndexError):
        reduce(program(show(1), show(2)), lambda candidates: [True] * len(candidates))


def test_no_edit_makes_the_verifier_raise_anything_else():
    tried = 0
    for sample in generated(4, seed=9, size=2):
        start = EditableTree(sample.generated.program)
        for edit in (edit for stage in start.stages() for edit in islice(stage, 0, None, 23)):
            made = start.edited(edit, drops_unused=True)
            tried += bool(made and made.is_as_valid_as(start))
    assert tried > 100
