import pytest

from machine import InvalidProgram, run, verify
from machine.kernel.blocks import to_dot, to_listing, translate
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from tests.support import block, call, finally_on_break, generated, lift, program, show, var


def test_a_translation_is_well_formed_and_has_the_same_outcome():
    kinds, untranslated = set(), 0
    for sample in generated(25, seed=4):
        translation = translate(sample.generated.program)
        verify(translation.program)
        assert run(translation.program).outcome == sample.run.outcome
        untranslated += translation.functions - len(translation.graphs)
        kinds |= {block.kind for graph in translation.graphs for block in graph.blocks}
    # Seldom, an expression that declares a variable stands twice in one function.
    assert untranslated <= 2
    assert kinds == {"exp", "cond", "ret", "call", "recv", "enum"}


def test_a_function_that_cannot_be_translated_is_called_natively():
    twice = block(n.VariableDeclaration("x", t.INT, lift(1)), show(var("x")))
    translation = translate(
        program(
            n.ExpressionStatement(call("f")),
            procedures=[n.Procedure("f", n.FunctionNode(block(twice, twice)))],
        )
    )
    assert ([graph.name for graph in translation.graphs], translation.functions) == (["main"], 2)
    assert run(translation.program).outcome.lines == ("1", "1")


def test_the_listing_and_the_drawing_show_the_finalizers_return_address():
    translation = translate(finally_on_break())
    assert "the saved address" in to_listing(translation)
    assert to_dot(translation).count("[label=") >= len(translation.graphs[0].blocks)


def test_a_declared_wildcard_loses_its_type_in_the_assignment_that_it_becomes():
    pattern = s.RecordPattern((s.NamedPattern("", s.WildcardPattern(t.INT)),))
    value = n.RecordLiteral(n.Arguments((lift(1),)))
    verify(translate(program(s.PatternVariableDeclaration(pattern, value))).program)
    with pytest.raises(InvalidProgram, match="cannot have a type"):
        verify(program(n.ExpressionStatement(s.PatternAssignment(pattern, value))))


def test_its_own_names_are_refused():
    with pytest.raises(InvalidProgram, match="rename `cpsX`"):
        translate(program(n.VariableDeclaration("cpsX")))
