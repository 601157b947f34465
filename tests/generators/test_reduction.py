import pytest

from generators.reduction import reduce, size_of
from generators.reduction.editing import without_unused
from harness import to_dart
from machine import SPECIFICATION, run, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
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
