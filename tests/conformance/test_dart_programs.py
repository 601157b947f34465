from pathlib import Path

import pytest

from harness.runner.batch import Runner
from harness.runner.modes import PLAIN
from machine import Ending, run
from machine.kernel.storage.dill import read_component

SOURCES = sorted(Path(__file__).with_name("programs").glob("*.dart"))


@pytest.fixture(scope="module")
def results(pinned, tmp_path_factory):
    with Runner(pinned, enable_asserts=True) as runner:
        build = runner.compile(SOURCES, tmp_path_factory.mktemp("kernel"))
        assert not build.failures
        outcomes = runner.run_in_modes(build, [PLAIN])
    (unit,) = build.units
    return read_component(unit.output.read_bytes()), outcomes


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_the_machine_runs_real_dart_as_the_vm_does(source, results):
    component, outcomes = results
    (expected,) = outcomes[source]
    assert expected.ending == Ending()
    assert run(component.program(source.as_uri()), enable_asserts=True).outcome == expected
