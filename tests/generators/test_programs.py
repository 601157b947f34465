import random
import re
from itertools import islice

import pytest
from hypothesis import HealthCheck, find, given, settings

from generators import FEATURES, literals, programs, typegen
from generators.builder import Builder
from generators.choices import SeededChoices
from generators.coverage import Steering
from generators.program import SERIES_LENGTH, generate, samples
from generators.registry import DECLARATIONS, EXPRESSIONS, STATEMENTS, select_features
from generators.site import Site
from harness import assert_conforms, to_dart
from harness.emitter import to_files
from machine import SPECIFICATION, DartconformError, InvalidProgram, loads, run, to_text, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.options import OPTIONS
from machine.kernel.syntax.walk import descendants
from machine.kernel.verifier import static_types
from tests.support import ROOT, generated, program, show

# By default programs need no flag, and a deferred import is only a spelling.
UNREACHABLE = {
    "null_aware_element",
    "assert_k",
    "assert_message_k",
    "load_library",
    "check_library_is_loaded",
}


def assert_sound(generated_program, result):
    verify(generated_program)
    assert result.outcome.ending.is_answer
    assert not result.unspecified


@pytest.fixture(scope="module")
def many():
    return generated(200, seed=3, size=4)


def test_programs_are_sound_varied_and_mostly_live(many):
    for sample in many:
        assert_sound(sample.generated.program, sample.run)
    assert {sample.run.outcome.ending.kind for sample in many} >= {"normal", "value"}
    assert sum(s.coverage.statements_run for s in many) > 0.7 * sum(s.coverage.statements for s in many)
    focused = generated(30, features=["async", "exceptions"], size=4) + generated(
        10, features=["async"], size=4
    )
    focused += generated(10, features=["closures"], size=4) + generated(60, features=["library"], size=4)
    focused += generated(5, features=["big-integers"], size=4)
    focused += generated(20, features=["loops", "switch", "exceptions", "sealed", "enums"], size=4)
    used = set().union(*(sample.generated.productions for sample in [*many, *focused]))
    assert {production.name for production in DECLARATIONS + EXPRESSIONS + STATEMENTS} - used == set()
    assert SPECIFICATION.rules.keys() - set().union(*(sample.run.fired for sample in many)) <= UNREACHABLE | {
        "finally_continue"
    }


@pytest.mark.parametrize("feature", FEATURES)
def test_each_feature_works_alone(feature):
    for sample in generated(4, features=[feature]):
        assert_sound(sample.generated.program, sample.run)
        assert sample.generated.features <= {feature, "basics", "everyday"}


def inheriting(bound, argument):
    """`class A<T> { void m<S extends T>() {} }`, overridden in `B extends A<int>`, and `B().m<argument>()`."""

    def method(bound):
        parameter = t.TypeParameter("S", bound, bound, is_covariant=True)
        return n.Procedure(
            "m", n.FunctionNode(show(n.TypeLiteral(t.TypeParameterType("S"))), type_parameters=(parameter,))
        )

    constructors = (n.IMPLICIT_CONSTRUCTOR,)
    root = n.Class(
        "A",
        type_parameters=(t.TypeParameter("T"),),
        constructors=constructors,
        procedures=(method(t.TypeParameterType("T")),),
    )
    heir = n.Class(
        "B", t.InterfaceType("A", (t.INT,)), constructors=constructors, procedures=(method(bound),)
    )
    call = n.InstanceInvocation(n.ConstructorInvocation(heir.this_type), "m", n.Arguments((), (argument,)))
    return program(n.ExpressionStatement(call), classes=(root, heir))


def test_a_subclass_specialises_the_bounds_of_the_generic_methods_that_it_inherits():
    assert assert_conforms(inheriting(t.INT, t.INT)).lines == ("int",)
    for unspecialised in (inheriting(t.TypeParameterType("T"), t.INT), inheriting(t.INT, t.NUM)):
        with pytest.raises(InvalidProgram):
            verify(unspecialised)


def test_the_generator_reaches_such_subclasses():
    def specialises_a_bound(made):
        bounds = {}
        for procedure in (procedure for declaration in made.classes for procedure in declaration.procedures):
            if not procedure.is_static:
                bounds.setdefault(procedure.name, set()).add(
                    tuple(p.bound for p in procedure.function.type_parameters)
                )
        return any(len(variants) > 1 for variants in bounds.values())

    features = select_features(["classes", "generics"], None)
    made = (generate(SeededChoices(str(seed)), features, 3).program for seed in range(5000))
    assert len([verify(found) for found in islice(filter(specialises_a_bound, made), 3)]) == 3


def test_a_seed_gives_the_same_programs_in_any_process_and_from_any_start(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "12345")
    assert (
        cli(
            "generate", "--seed", 7, "--start", SERIES_LENGTH + 2, "--count", 1, "--size", 2, "--out", "g"
        ).returncode
        == 0
    )
    expected = next(samples(7, select_features(None, None), SERIES_LENGTH + 2, size=2)).generated.program
    assert loads((tmp_path / "g" / "p7_00102.json").read_bytes()) == expected
    assert (tmp_path / "g" / "p7_00102.dart").read_text() == to_files(expected, "p7_00102")["p7_00102.dart"]
    assert generated(1, seed=8)[0].generated.program != generated(1, seed=7)[0].generated.program


def test_features_are_chosen_by_name_and_by_version():
    assert select_features(["loops"], None) == ("basics", "everyday", "loops")
    assert set(FEATURES) - set(select_features(["-async"], (3, 0, 7))) == {
        "async",
        "extension-types",
        "web",
        *OPTIONS,
    }
    with pytest.raises(DartconformError, match="did you mean `loops`"):
        select_features(["loop"], None)
    with pytest.raises(DartconformError, match=r"needs Dart 3\.3"):
        select_features(["extension-types"], (3, 2, 4))


@settings(max_examples=40, deadline=None, suppress_health_check=list(HealthCheck))
@given(programs())
def test_hypothesis_draws_sound_programs(drawn):
    assert_sound(drawn, run(drawn))


def test_hypothesis_shrinks_towards_small_programs():
    def has_a_condition(drawn):
        return any(isinstance(node, n.IfStatement) for node in descendants(drawn))

    smallest = find(
        programs(["basics"], size=1),
        has_a_condition,
        settings=settings(database=None, max_examples=300),
        random=random.Random(0),
    )
    assert to_dart(smallest).count("\n") <= 25


def test_the_docs_name_each_feature_and_each_rule_that_none_reaches():
    text = (ROOT / "docs" / "generators.md").read_text()
    assert [name for name in [*FEATURES, *UNREACHABLE] if f"`{name}`" not in text] == []


def test_records_are_compared_only_where_the_order_of_their_fields_cannot_show():
    features = ["records", "operators", "classes", "extensions", "extension-types"]
    compared = []
    for seed in range(150):
        made = generate(SeededChoices(str(seed)), select_features(features, None), 5).program
        types = static_types(made)
        tests = (node for node in descendants(made) if isinstance(node, n.EqualsCall))
        pairs = ([types[id(side)].erased for side in (test.left, test.right)] for test in tests)
        # The `==` of a class that can be a key has no effects.
        keys = {c.name for c in made.classes if "hashCode" in c.instance_members}
        compared += [
            set(re.findall(r"\bC\d+", to_text(left))) - keys
            for left, right in pairs
            if isinstance(left, t.RecordType) and isinstance(right, t.RecordType)
        ]
    assert compared
    assert not any(compared)


@pytest.mark.parametrize("around", [lambda type_: type_, t.nullable, typegen.list_of])
def test_a_related_function_type_keeps_a_bound_that_a_declaration_needs(around):
    variable = t.TypeParameterType("T")
    bounded = t.ExtensionType("X", variable, (variable,))
    needing, free = (
        t.FunctionType(around(result), type_parameters=(t.TypeParameter("T", t.NUM),))
        for result in (bounded, variable)
    )
    builder = Builder(SeededChoices("bounds"), frozenset(["basics"]), Steering(), core_operations=[])
    site = Site.top(builder, literals.literal)

    def bounds_near(type_):
        related = (typegen.related_type(site, type_) for _ in range(300))
        return {p.bound for near in related for p in getattr(near, "type_parameters", ())}

    assert bounds_near(needing) == {t.NUM}
    assert len(bounds_near(free)) > 1
