from itertools import islice

import pytest

from generators import programs
from generators.program import samples
from generators.registry import select_features
from harness import assert_conforms, dart_property
from harness.compare import explaining_deviations
from harness.corpus import SHIPPED, Symptom, case_files, read_case
from harness.lab import Target, written
from harness.runner.batch import Runner
from harness.sdk import find_dart
from machine import SPECIFICATION, Outcome, run
from machine.kernel.blocks import translate
from machine.kernel.storage.dill import read_component
from tests.support import generated

TOPICS = {
    "control": ["loops", "switch", "exceptions", "closures"],
    "values": ["doubles", "strings", "collections", "records", "constants"],
    "objects": ["classes", "mixins", "operators", "generics", "late", "globals"],
    "lowering": ["patterns", "shorthands", "collection-elements", "nullability", "enums"],
    "types": ["type-tests", "generics", "dynamic", "inference", "closures"],
    "coroutines": ["async", "generators", "exceptions", "loops"],
}


def conforms_on(features):
    """A property of its own for each topic, so that they spread over the workers."""

    @dart_property(programs(features, size=2))
    def test(program):
        assert_conforms(program)

    return test


test_control, test_values, test_objects, test_lowering, test_types, test_coroutines = map(
    conforms_on, TOPICS.values()
)


def assert_same(sample, outcome):
    assert outcome == sample.run.outcome or explaining_deviations(
        sample.generated.program, SPECIFICATION, sample.run.outcome, outcome, 10**6
    )


def test_the_front_ends_kernel_means_what_the_tree_means(pinned, lab, tmp_path):
    made = generated(30, seed=5, size=3)
    with written([sample.generated.program for sample in made]) as sources, Runner(pinned) as runner:
        build = runner.compile(sources, tmp_path)
    (unit,), failures = build.units, build.failures
    assert len(failures) <= 2
    component = read_component(unit.output.read_bytes())
    for sample, source in zip(made, sources, strict=True):
        if source in failures:
            # Which passes only if a known bug accounts for that.
            assert_conforms(sample.generated.program, dart=pinned.version)
            continue
        lowered = run(component.program(source.as_uri())).outcome
        if lowered != sample.run.outcome:
            # Only by a known bug of the front end's, which then shows on the VM too.
            assert [lowered] == lab.run_programs([sample.generated.program], Target(pinned))
            assert_conforms(sample.generated.program, dart=pinned.version)


def test_translations_to_blocks_mean_the_same_on_dart(dart, lab):
    made = generated(6, seed=6, size=1)
    outcomes = lab.run_programs(
        [translate(sample.generated.program).program for sample in made], Target(dart)
    )
    for sample, outcome in zip(made, outcomes, strict=True):
        assert_same(sample, outcome)


@pytest.mark.release
def test_the_oldest_dart_accepts_what_is_generated_for_it(pinned, tmp_path):
    """Apart from what the newest rejects too, or what a corpus case shows it to fail on by a bug."""
    oldest = find_dart("3.0.7")
    failures = filter(None, (read_case(path, checked=False).failure for path in case_files(SHIPPED)))
    known = [symptom for f in failures if f.last_word_on(oldest.version) for symptom in f.symptoms]
    made = islice(samples(7, select_features(None, oldest.release)), 60)
    with written([sample.generated.program for sample in made]) as sources, Runner(oldest) as runner:
        rejected = runner.compile(sources, tmp_path).failures
        assert len(rejected) <= 2
        unknown = {
            source
            for source, ending in rejected.items()
            if not any(map(Symptom.of(Outcome(()), Outcome((), ending)).could_be, known))
        }
        with Runner(pinned) as newest:
            assert newest.compile(list(unknown), tmp_path).failures.keys() == unknown
