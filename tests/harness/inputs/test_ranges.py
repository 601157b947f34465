from hypothesis import given
from hypothesis import strategies as st

from harness.inputs import input_of
from harness.model.settings import Settings


def numbers(ranges):
    return [number for start, stop in ranges for number in range(start, stop)]


@given(st.integers(1, 450), st.integers(1, 3))
def test_the_shards_batches_hold_each_program_once(total, shards):
    each = [Settings((), programs=total, shard=(index + 1, shards)) for index in range(shards)]
    assert sorted(
        number for settings in each for number in numbers(input_of(settings).unfinished({}))
    ) == list(range(total))
    assert sum(input_of(settings).planned_programs() for settings in each) == total


@given(st.sets(st.integers(0, 250)))
def test_what_is_unfinished_is_the_rest_wherever_earlier_batches_were_cut(cuts):
    edges = sorted(cuts)
    done = dict(zip(edges[::2], edges[1::2], strict=False))
    rest = numbers(input_of(Settings((), programs=250)).unfinished(done))
    assert sorted(rest + numbers(done.items())) == list(range(250))


def test_a_hundred_programs_begin_with_a_small_batch_and_can_use_several_workers():
    assert list(input_of(Settings((), programs=100)).ranges()) == [(0, 1), (1, 20), (20, 60), (60, 100)]
