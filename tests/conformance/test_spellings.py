from dataclasses import replace

import pytest

from generators.reduction import reduce
from harness import assert_conforms, to_dart
from harness.backends import in_mode
from harness.bugs.store import case_named, read_case
from harness.emitter import to_files
from harness.emitter.spellings import EMITTERS
from harness.emitter.spellings.libraries import IN_SEVERAL_FILES
from harness.emitter.spellings.privacy import PRIVATE_NAMES
from machine import InvalidProgram, dumps, loads, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke
from machine.kernel.syntax.language import written_for
from machine.kernel.syntax.options import PRIMARY_CONSTRUCTORS
from machine.kernel.syntax.spellings import SPELLINGS
from tests.support import ROOT, generated, lift, program, run_trees, show, var


def spelled(tree, *names):
    return replace(tree, language="3.12", spellings=names)


def changed_by(name, trees):
    return (tree for tree in trees if to_files(spelled(tree, name), "p") != to_files(spelled(tree), "p"))


def test_each_spelling_changes_the_source_and_not_what_dart_makes_of_it(pinned, runner):
    trees = sorted(
        (sample.generated.program for sample in generated(60, size=3, features=["-formulas"])),
        key=lambda p: len(dumps(p)),
    )
    for features in (
        ["flow", "classes"],
        ["extensions"],
        ["type-tests", "collections"],
        ["enums"],
        ["overrides", "odd-types"],
    ):
        trees += [sample.generated.program for sample in generated(40, features=features)]
    # The corpus shows that Dart gets two of these wrong, and the source without the third.
    names = set(SPELLINGS) - {"getters-as-methods", "bare-nullable-tests", "workarounds"}
    untried = {name: changed_by(name, trees) for name in sorted(names) if SPELLINGS[name] <= pinned.language}
    while untried:
        examples = {name: next(candidates) for name, candidates in untried.items()}
        pairs = [(spelled(tree, name), spelled(tree)) for name, tree in examples.items()]
        outcomes = run_trees(runner, [tree for pair in pairs for tree in pair], in_mode(pinned))
        for name, written, plain in zip(examples, outcomes[::2], outcomes[1::2], strict=True):
            # A tree may meet a bug of Dart's however it is spelled. Then the next one is tried.
            if plain.ending.is_answer:
                assert written == plain, name
                del untried[name]


def test_each_spelling_has_an_emitter_and_a_row_in_the_docs():
    text = (ROOT / "docs" / "generators.md").read_text()
    assert {*EMITTERS, *IN_SEVERAL_FILES, PRIVATE_NAMES} == {*SPELLINGS, PRIMARY_CONSTRUCTORS}
    assert [name for name in SPELLINGS if f"`{name}`" not in text] == []


def declaring(type_, value):
    return program(n.VariableDeclaration("x", type_, lift(value)), show(var("x")))


def test_a_type_is_left_out_only_where_dart_infers_the_same():
    assert "var x = 1;" in to_dart(spelled(declaring(t.INT, 1), "inferred-variables"))
    assert "num x = 1;" in to_dart(spelled(declaring(t.NUM, 1), "inferred-variables"))
    assert "double x = 1;" in to_dart(spelled(declaring(t.DOUBLE, 1.0), "integers-as-doubles"))
    assert "num x = 1.0;" in to_dart(spelled(declaring(t.NUM, 1.0), "integers-as-doubles"))


def assigning_and_then(*statements):
    assignment = n.ExpressionStatement(n.VariableSet("x", n.AsExpression(lift(1), t.INT)))
    return program(
        n.VariableDeclaration("x", t.nullable(t.INT), lift(None)), *statements, assignment, show(is_even())
    )


def is_even():
    return n.InstanceGet(n.NullCheck(var("x")), "isEven")


def test_an_assignment_promotes_unless_a_closure_assigns_too():
    plain = spelled(assigning_and_then(), "flow-promotion")
    clearing = n.ExpressionStatement(n.VariableSet("x", n.AsExpression(lift(None), t.nullable(t.INT))))
    captured = spelled(
        assigning_and_then(n.FunctionDeclaration("f", n.FunctionNode(n.Block((clearing,))))), "flow-promotion"
    )
    assert "x.isEven" in to_dart(plain) and "x!.isEven" in to_dart(captured)
    assert assert_conforms(plain).lines == assert_conforms(captured).lines == ("false",)


def test_a_bool_variable_promotes_what_it_has_tested():
    tree = program(
        n.VariableDeclaration("x", t.nullable(t.INT), n.AsExpression(lift(2), t.nullable(t.INT))),
        n.VariableDeclaration("b", t.BOOL, n.Not(n.EqualsNull(var("x")))),
        n.IfStatement(var("b"), show(is_even())),
    )
    assert "x.isEven" in to_dart(spelled(tree, "flow-promotion"))
    assert assert_conforms(spelled(tree, "flow-promotion")).lines == ("true",)


@pytest.mark.parametrize(
    "name",
    [
        "wildcard-loop-element-crash",
        "parenthesis-else-brace",
        "parenthesis-case-brace",
        "pattern-assignment-as-value-rejected",
    ],
)
def test_the_workarounds_keep_a_case_clear_of_its_bug(name, pinned, runner):
    tree = read_case(case_named(name)).subject.as_case()[0]
    without, with_them = run_trees(
        runner,
        [spelled(tree, *tree.spellings), spelled(tree, *tree.spellings, "workarounds")],
        in_mode(pinned),
    )
    assert not without.ending.is_answer and with_them.ending.is_answer


def test_what_a_generator_literal_yields_has_no_context():
    literal = n.FunctionNode(
        n.Block((n.YieldStatement(lift(1.0)),)), t.core_type("Iterable", t.DOUBLE), async_marker="sync*"
    )
    tree = program(show(n.InstanceGet(n.FunctionInvocation(n.FunctionExpression(literal)), "first")))
    assert assert_conforms(spelled(tree, "integers-as-doubles")).lines == ("1.0",)


def test_a_constructor_torn_off_through_an_alias_keeps_the_order_of_its_type_parameters():
    parameters = (t.TypeParameter("K"), t.TypeParameter("V"))
    formals = n.FunctionNode(n.Block(), t.VOID, (n.VariableDeclaration("k", t.TypeParameterType("K")),))
    pair = n.Class("Pair", type_parameters=parameters, constructors=(n.Constructor("", formals),))
    own = t.FunctionType(t.OBJECT, (t.TypeParameterType("K"),), type_parameters=parameters)
    tree = program(show(n.IsExpression(n.ConstructorTearOff("Pair"), own)), classes=(pair,))
    assert assert_conforms(spelled(tree, "class-aliases")).lines == ("true",)


def test_spellings_are_stored_and_checked():
    stored = spelled(declaring(t.INT, 1), "terse", "wildcards")
    assert loads(dumps(stored)) == stored
    with pytest.raises(InvalidProgram, match="tersely"):
        verify(spelled(stored, "tersely"))
    with pytest.raises(InvalidProgram, match=r"3\.7"):
        verify(replace(stored, language="3.6"))


@pytest.mark.parametrize(
    ("phrase", "needed"),
    [("print", ()), ("new ", ("old-style",)), ("new self$.", ("prefixes", "old-style"))],
)
def test_the_reducer_keeps_only_the_spellings_that_a_finding_needs(phrase, needed):
    creation = n.ConstructorInvocation(t.InterfaceType("A"))
    tree = program(show(creation), classes=(n.Class("A", constructors=(n.IMPLICIT_CONSTRUCTOR,)),))
    large = spelled(tree, "inferred-variables", "prefixes", "number-forms", "old-style", "terse")
    assert phrase in to_dart(large)
    assert reduce(large, lambda candidates: [phrase in to_dart(c) for c in candidates]).spellings == needed


def test_only_the_parentheses_that_the_grammar_needs_are_left():
    negated = invoke(invoke(var("x"), "unary-"), "unary-")
    choice = n.ConditionalExpression(
        n.IsExpression(var("x"), t.INT), n.VariableSet("x", lift(2)), negated, t.INT
    )
    tree = spelled(program(n.VariableDeclaration("x", t.INT, lift(1)), show(choice)), "few-parentheses")
    assert "print(x is int ? x = 2 : - -x);" in to_dart(tree)
    assert assert_conforms(tree).lines == ("2",)


def with_private_field():
    parameter = n.VariableDeclaration("x", t.INT, lift(1))
    constructor = n.Constructor(
        "", n.FunctionNode(n.Block(), named=(parameter,)), (n.FieldInitializer("_x", var("x")),)
    )
    owner = n.Class("A", fields=(n.Field("_x", t.INT, is_final=True),), constructors=(constructor,))
    creation = n.ConstructorInvocation(owner.this_type, "", n.Arguments((n.NamedExpression("x", lift(5)),)))
    return spelled(program(show(n.InstanceGet(creation, "_x")), classes=(owner,)), "private-named-parameters")


def test_a_named_parameter_can_have_the_private_name_of_its_field():
    assert "A({this._x = 1});" in to_dart(with_private_field())
    assert assert_conforms(with_private_field()).lines == ("5",)


def test_a_primary_constructor_needs_its_flag_before_dart_3_13():
    tree = replace(with_private_field(), options=(PRIMARY_CONSTRUCTORS,))
    assert "class A({final int _x = 1});" in to_dart(tree)
    assert "--enable-experiment=primary-constructors" in to_dart(tree)
    assert "Run with" not in to_dart(written_for(tree, (3, 13, 0)))
    assert assert_conforms(tree).lines == ("5",)


def test_named_fields_can_be_written_against_the_alphabet():
    record = t.RecordType((), (t.NamedType("a", t.INT), t.NamedType("b", t.INT)))
    assert "({int b, int a})? x" in to_dart(spelled(declaring(t.nullable(record), None), "reversed-names"))
