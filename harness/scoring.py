"""How soon generated programs show each planted fault. The specification's run stands in for Dart."""

from collections.abc import Sequence

from generators.program import SERIES_LENGTH, Sample, samples
from harness.pool import process_pool
from machine.engine import run
from machine.outcome import Outcome
from machine.variants.mutants import MUTANTS, Mutant


def outcome_under(mutant: Mutant, sample: Sample) -> Outcome | None:
    """None unless the fault shows. One that only derails the machine would be skipped by `fuzz`, so it does not count."""
    if mutant.entry not in sample.run.fired or not sample.run.is_prediction:
        return None
    faulty = run(sample.generated.program, mutant.semantics, max_steps=10_000 + 4 * sample.run.steps)
    return faulty.outcome if faulty.is_prediction and faulty.outcome != sample.run.outcome else None


def _first_noticing(
    names: Sequence[str], seed: int, features: Sequence[str], start: int, stop: int
) -> dict[str, int]:
    found: dict[str, int] = {}
    for sample in samples(seed, features, start, stop=stop):
        remaining = [name for name in names if name not in found]
        found |= {name: sample.number + 1 for name in remaining if outcome_under(MUTANTS[name], sample)}
        if len(found) == len(names):
            break
    return found


def programs_to_notice(
    names: Sequence[str], seed: int, features: Sequence[str], limit: int, jobs: int
) -> dict[str, int | None]:
    """For each fault, the number of the first program whose outcome it changes, counted from 1."""
    scores: dict[str, int] = {}
    with process_pool(jobs) as pool:
        for start in range(0, limit, SERIES_LENGTH):
            if not (remaining := [name for name in names if name not in scores]):
                break
            shares = filter(None, (remaining[job::jobs] for job in range(jobs)))
            for future in [
                pool.submit(_first_noticing, share, seed, features, start, min(limit, start + SERIES_LENGTH))
                for share in shares
            ]:
                scores |= future.result()
    return {name: scores.get(name) for name in names}
