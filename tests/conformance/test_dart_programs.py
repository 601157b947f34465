from pathlib import Path

import pytest

from harness.backends import Runner, in_mode
from harness.backends.kernel import lowered
from machine import Ending, run

SOURCES = sorted(Path(__file__).with_name("programs").glob("*.dart"))


@pytest.fixture(scope="module")
def results(pinned):
    with Runner(enable_asserts=True) as runner, runner.batch(SOURCES) as batch:
        return lowered(batch), batch.outcomes(in_mode(pinned))


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_the_machine_runs_real_dart_as_the_vm_does(source, results):
    programs, outcomes = results
    assert outcomes[source].ending == Ending()
    assert run(programs[source], enable_asserts=True).outcome == outcomes[source]
