"""A batch of generated programs."""

import time
from itertools import islice

from generators.program import MAX_STEPS, samples
from harness.campaign.settings import Settings
from harness.campaign.tally import Batch, Tally
from harness.campaign.verdicts import Entry, difference_of, worth_keeping
from harness.emitter import to_dart
from harness.lab import Lab
from harness.runner.batch import scratch_folder
from machine.engine import Run, run
from machine.errors import InvalidProgram
from machine.kernel.nodes import Program
from machine.kernel.verifier import verify
from machine.semantics import SPECIFICATION
from machine.variants import semantics_named


def fuzz_batch(settings: Settings, start: int, stop: int, deadline: float | None, lab: Lab) -> Batch:
    """Stops generating at `deadline`, a time of day, but not before one program."""
    tally, entries, semantics = Tally(), [], semantics_named(settings.semantics)
    with scratch_folder() as scratch:
        for sample in islice(samples(settings.seed, settings.features, start, settings.size), stop - start):
            program, name = sample.generated.program, f"{settings.seed}-{sample.number}"
            tally.programs += 1
            tally.made.update(sample.generated.features)
            result = (
                sample.run if semantics is SPECIFICATION else run(program, semantics, max_steps=MAX_STEPS)
            )
            if problem := _generator_problem(program, sample.run):
                tally.invalid += 1
                tally.spoiled.update(sample.generated.features)
                tally.problems.append(f"program {sample.number} of seed {settings.seed}: {problem}")
            elif not result.outcome.ending.is_answer:
                tally.skipped += 1
                tally.causes[str(result.outcome.ending)] += 1
            else:
                tally.fired.update(sample.run.fired)
                tally.pairs.update(" ".join(pair) for pair in sample.coverage.pairs)
                tally.statements += sample.coverage.statements
                tally.statements_run += sample.coverage.statements_run
                (source := scratch / f"p{sample.number}.dart").write_text(to_dart(program), encoding="utf-8")
                entries.append(
                    Entry(name, f"seed {settings.seed}, program {sample.number}", program, result, source)
                )
            if deadline is not None and time.time() > deadline:
                break
        outcomes = lab.run([entry.source for entry in entries], settings.targets(start))
    differences = list(
        filter(
            None,
            (
                difference_of(entry, row, semantics, False, tally)
                for entry, row in zip(entries, outcomes, strict=True)
            ),
        )
    )
    tally.agreed = len(entries) - len(differences)
    return Batch(start, start + tally.programs, tally, worth_keeping(differences, tally))


def _generator_problem(program: Program, result: Run) -> str | None:
    try:
        verify(program)
    except InvalidProgram as error:
        return str(error)
    if result.unspecified:
        return f"it observes {', '.join(sorted(result.unspecified))}"
    return str(result.outcome.ending) if result.outcome.ending.kind == "stuck" else None
