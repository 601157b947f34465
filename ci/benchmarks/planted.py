"""Generated programs that show a planted fault."""

from collections.abc import Iterator, Sequence
from itertools import islice

from generators.program import Sample, samples
from generators.registry import select_features
from machine.engine import run
from machine.outcome import Outcome
from machine.variants.mutants import MUTANTS

PROGRAMS_FOR_EACH_FAULT = 2


def pool_of(seed: int, count: int) -> list[Sample]:
    return list(islice(samples(seed, select_features(None, None)), count))


def showing(fault: str, pool: Sequence[Sample]) -> Iterator[tuple[Sample, Outcome]]:
    """Each with its outcome under the fault."""
    mutant = MUTANTS[fault]
    for sample in pool:
        if mutant.entry in sample.run.fired:
            faulty = run(sample.generated.program, mutant.semantics, max_steps=10_000 + 4 * sample.run.steps)
            if faulty.is_prediction and faulty.outcome != sample.run.outcome:
                yield sample, faulty.outcome
