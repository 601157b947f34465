"""How soon generated programs show each planted fault. The specification's run stands in for Dart."""

from collections.abc import Sequence

from generators.program import SERIES_LENGTH, samples
from harness.pool import process_pool
from machine.engine import run
from machine.variants.mutants import MUTANTS


def _first_noticing(
    names: Sequence[str], seed: int, features: Sequence[str], start: int, stop: int
) -> dict[str, int]:
    remaining, found = {name: MUTANTS[name].semantics for name in names}, {}
    for sample in samples(seed, features, start, stop=stop):
        for name in [name for name in remaining if MUTANTS[name].entry in sample.run.fired]:
            outcome = run(
                sample.generated.program, remaining[name], max_steps=10_000 + 4 * sample.run.steps
            ).outcome
            # A fault that only derails the machine would be skipped by `fuzz`, so it does not count.
            if (
                outcome.ending.is_answer
                and sample.run.outcome.ending.is_answer
                and outcome != sample.run.outcome
            ):
                found[name] = sample.number + 1
                del remaining[name]
        if not remaining:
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
