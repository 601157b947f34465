"""Counts how many reduced programs fire each rule, and writes that for grouping to weigh rules by.

The programs are the corpus's, and two for each planted fault. The specification's run stands in for Dart.
"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

import click

from ci.benchmarks.planted import PROGRAMS_FOR_EACH_FAULT, pool_of, showing
from generators.reduction import reduce
from harness.bugs.store import SHIPPED, case_files, read_case
from harness.pool import tune_collector
from harness.subjects.shared_rules import RULE_COUNTS, rules_of
from machine.engine import run
from machine.kernel.syntax.nodes import Program
from machine.variants.mutants import MUTANTS, Mutant

# Not that of `ci.benchmarks.reduction`, which measures the result.
_SEED = 3
_SEARCHED = 400


def _show(mutant: Mutant, max_steps: int, programs: Sequence[Program]) -> list[bool]:
    def shows(program: Program) -> bool:
        right = run(program, max_steps=max_steps)
        if not right.is_prediction or right.unspecified or mutant.entry not in right.fired:
            return False
        faulty = run(program, mutant.semantics, max_steps=max_steps)
        return faulty.is_prediction and faulty.outcome != right.outcome

    return [shows(program) for program in programs]


def reduced_faults() -> Iterator[Program]:
    pool = pool_of(_SEED, _SEARCHED)
    for name, mutant in MUTANTS.items():
        for sample, _ in islice(showing(name, pool), PROGRAMS_FOR_EACH_FAULT):
            yield reduce(sample.generated.program, partial(_show, mutant, 20_000 + 4 * sample.run.steps))


def write_counts(reduced: Sequence[Program]) -> None:
    cases = (read_case(path) for path in case_files(SHIPPED))
    programs = [*reduced, *(case.subject.tree for case in cases if case.subject.tree)]
    counts = Counter(rule for program in programs for rule in rules_of(program))
    written = {"programs": len(programs), "rules": dict(sorted(counts.items()))}
    RULE_COUNTS.write_text(json.dumps(written, indent=1) + "\n")


@click.command(help=__doc__)
def main() -> None:
    tune_collector()
    write_counts(list(reduced_faults()))


if __name__ == "__main__":
    main()
