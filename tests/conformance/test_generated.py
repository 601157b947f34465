from itertools import islice

import pytest

from generators import programs
from generators.program import samples
from generators.registry import select_features
from harness import assert_conforms, dart_property
from harness.backends import in_mode
from harness.backends.kernel import kernel_of, lowered
from harness.bugs.deviations import explaining_deviations
from harness.bugs.store import SHIPPED, case_files, read_case
from harness.oracle import Machine
from harness.sdk import find_dart
from harness.signature import Symptom
from harness.subjects import Tree, written
from machine import SPECIFICATION, Ending, Outcome, run
from machine.kernel.blocks import translate
from tests.support import generated, run_trees

TOPICS = {
    "control": ["loops", "switch", "exceptions", "closures"],
    "values": ["doubles", "strings", "collections", "records", "constants"],
    "objects": ["classes", "mixins", "operators", "generics", "late", "globals"],
    "lowering": ["patterns", "shorthands", "collection-elements", "nullability", "enums"],
    "types": ["type-tests", "generics", "dynamic", "inference", "closures"],
    "coroutines": ["async", "generators", "exceptions", "loops"],
    "forms": ["formulas", "overrides", "odd-types", "exceptions", "spellings"],
}


def conforms_on(features):
    """A property of its own for each topic, so that they spread over the workers."""

    @dart_property(programs(features, size=2))
    def test(program):
        assert_conforms(program)

    return test


test_control, test_values, test_objects, test_lowering, test_types, test_coroutines, test_forms = map(
    conforms_on, TOPICS.values()
)


def assert_same(sample, outcome):
    machine = Machine(sample.generated.program, SPECIFICATION, 10**6, False, False)
    assert outcome == sample.run.outcome or explaining_deviations(machine, sample.run.outcome, outcome)


def test_the_front_ends_kernel_means_what_the_tree_means(pinned, runner):
    made = generated(30, seed=5, size=3)
    with (
        written([Tree(sample.generated.program) for sample in made]) as sources,
        runner.batch(sources) as batch,
    ):
        programs = list(lowered(batch).values())
    assert sum(isinstance(program, Ending) for program in programs) <= 2
    for sample, program in zip(made, programs, strict=True):
        if isinstance(program, Ending):
            # Which passes only if a known bug accounts for that.
            assert_conforms(sample.generated.program, dart=pinned.version)
        elif (outcome := run(program).outcome) != sample.run.outcome:
            # Only by a known bug of the front end's, which then shows on the VM too.
            assert [outcome] == run_trees(runner, [sample.generated.program], in_mode(pinned))
            assert_conforms(sample.generated.program, dart=pinned.version)


def test_translations_to_blocks_mean_the_same_on_dart(dart, runner):
    made = generated(6, seed=6, size=1)
    outcomes = run_trees(
        runner, [translate(sample.generated.program).program for sample in made], in_mode(dart)
    )
    for sample, outcome in zip(made, outcomes, strict=True):
        assert_same(sample, outcome)


@pytest.mark.release
def test_the_oldest_dart_accepts_what_is_generated_for_it(pinned, runner):
    """Apart from what the newest rejects too, or what a corpus case shows it to fail on by a bug."""
    oldest = find_dart("3.0.7")
    failures = filter(None, (read_case(path).failure for path in case_files(SHIPPED)))
    known = [symptom for f in failures if f.last_word_on(oldest.version) for symptom in f.symptoms]
    made = islice(samples(7, select_features(None, oldest.release)), 60)
    with (
        written([Tree(sample.generated.program) for sample in made]) as sources,
        runner.batch(sources) as batch,
    ):
        rejected = {
            source: unit for source, unit in kernel_of(batch, oldest).items() if isinstance(unit, Ending)
        }
        assert len(rejected) <= len(sources) // 10
        unknown = [
            source
            for source, ending in rejected.items()
            if not any(map(Symptom.of(Outcome(()), Outcome((), ending)).could_be, known))
        ]
        assert all(isinstance(unit, Ending) for unit in kernel_of(batch.only(unknown), pinned).values())
