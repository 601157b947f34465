"""Generated programs that show a planted fault."""

from collections.abc import Iterator, Sequence
from itertools import islice

from generators.program import Sample, samples
from generators.registry import FEATURES
from harness.scoring import outcome_under
from machine.outcome import Outcome
from machine.variants.mutants import MUTANTS

PROGRAMS_FOR_EACH_FAULT = 2


def pool_of(seed: int, count: int) -> list[Sample]:
    """With every feature, since some faults are in those that need a flag."""
    return list(islice(samples(seed, tuple(FEATURES)), count))


def showing(fault: str, pool: Sequence[Sample]) -> Iterator[tuple[Sample, Outcome]]:
    """Each with its outcome under the fault."""
    return ((sample, faulty) for sample in pool if (faulty := outcome_under(MUTANTS[fault], sample)))
