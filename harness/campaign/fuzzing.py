"""A batch of generated programs."""

import time
from dataclasses import dataclass, replace
from pathlib import Path

from generators.program import MAX_STEPS, Sample, samples
from harness.campaign.activity import Announce, BatchMeter, silent
from harness.campaign.fitness import check_acceptance
from harness.campaign.settings import Settings
from harness.campaign.tally import Batch, ClaimCounter, Tally
from harness.campaign.verdicts import Entry, applicable, differences_of, worth_keeping
from harness.emitter import write_dart
from harness.files import scratch_folder
from harness.lab import Target, monitors_for
from harness.runner.modes import Mode
from harness.sdk.dart import oldest_release
from harness.triage.finding import Difference
from harness.triage.known import KnownBugs
from machine.engine import Run, run
from machine.errors import InvalidProgram
from machine.kernel.blocks import translate
from machine.kernel.syntax.nodes import Program
from machine.semantics import SPECIFICATION
from machine.table import Semantics

# A trampoline takes many steps for each of the original's.
_BLOCKS_STEP_FACTOR = 50


@dataclass
class _Generated(Entry):
    program: Program
    features: tuple[str, ...] = ()


def _written(
    sample: Sample, suffix: str, program: Program, result: Run, origin: str, scratch: Path
) -> _Generated:
    source = scratch / f"p{sample.number}_{int(bool(suffix))}.dart"
    write_dart(program, source, verifies=True)
    return _Generated(
        source.stem, origin + suffix, program, result, source, features=tuple(sample.generated.features)
    )


def _forms(sample: Sample, variant: str | None, origin: str, scratch: Path, tally: Tally) -> list[_Generated]:
    """The program, and its translation if one is asked for, each verified, written and run."""
    program = sample.generated.program
    original = _written(sample, "", program, sample.run, origin, scratch)
    if sample.run.unspecified:
        raise InvalidProgram(f"it observes {', '.join(sorted(sample.run.unspecified))}")
    if sample.run.outcome.ending.kind == "stuck":
        raise InvalidProgram(str(sample.run.outcome.ending))
    if variant is None or not sample.run.is_prediction:
        return [original]
    translation = translate(program)
    tally.functions += translation.functions
    tally.functions_translated += len(translation.graphs)
    result = run(translation.program, max_steps=_BLOCKS_STEP_FACTOR * MAX_STEPS)
    translated = _written(sample, " as blocks", translation.program, result, origin, scratch)
    if result.outcome != sample.run.outcome:
        raise InvalidProgram("its translation to blocks has another outcome on the machine")
    return [original, translated]


def _entries(
    sample: Sample, settings: Settings, semantics: Semantics, scratch: Path, tally: Tally
) -> list[_Generated]:
    """None if the program is invalid or skipped."""
    origin = f"seed {settings.seed}, program {sample.number}"
    tally.programs += 1
    tally.made.update(sample.generated.features)
    try:
        entries = _forms(sample, settings.variant, origin, scratch, tally)
    except InvalidProgram as error:
        tally.invalid += 1
        tally.spoiled.update(sample.generated.features)
        tally.problems.append(f"{origin}: {error}")
        return []
    for entry in entries:
        if semantics is not SPECIFICATION:
            entry.run = run(entry.program, semantics, max_steps=max(MAX_STEPS, 4 * entry.run.steps))
        if not entry.run.is_prediction:
            tally.skipped += 1
            tally.causes[str(entry.run.outcome.ending)] += 1
            return []
    tally.fired.update(sample.run.fired)
    tally.pairs.update(" ".join(pair) for pair in sample.coverage.pairs)
    tally.statements += sample.coverage.statements
    tally.statements_run += sample.coverage.statements_run
    return entries


@dataclass
class _Watcher(ClaimCounter):
    meter: BatchMeter
    originals: set[Path]

    def has_run(self, source: Path, mode: Mode) -> None:
        if source in self.originals:
            self.meter.count(f"running, {mode.name}")


def _judged(
    programs: list[list[_Generated]],
    targets: list[Target],
    settings: Settings,
    known: KnownBugs,
    tally: Tally,
    meter: BatchMeter,
) -> list[list[Difference]]:
    entries = [entry for forms in programs for entry in forms]
    sources = [entry.source for entry in entries]
    listener = _Watcher(tally, meter, {forms[0].source for forms in programs})
    meter.begin("compiling")
    with tally.timing("Dart"):
        rows = known.lab.run(sources, [*targets, *monitors_for(targets)], listener)
    meter.begin("comparing")
    outcomes = {
        entry.source: applicable(entry.program, row) for entry, row in zip(entries, rows, strict=True)
    }
    check_acceptance(list(outcomes.values()), settings)
    judged = []
    for forms in programs:
        found: list[Difference] = []
        for entry in forms:
            placed = replace(entry, preceding=sources[: sources.index(entry.source)])
            with tally.timing("recognising known bugs"):
                differences = differences_of(placed, outcomes[entry.source], known, tally)
            # A translation that differs along with an original that is going to be examined tells nothing new.
            if all(difference.known_as for difference in found):
                found += differences
        if not outcomes[forms[0].source]:
            tally.not_applicable += 1
        elif not found:
            tally.agreed += 1
            tally.agreed_by_throwing += forms[0].run.outcome.ending.kind != "normal"
        else:
            tally.differing.update(forms[0].features)
        judged.append(found)
    return judged


def fuzz_batch(
    settings: Settings,
    start: int,
    stop: int,
    deadline: float | None,
    known: KnownBugs,
    announce: Announce = silent,
) -> Batch:
    """Stops generating at `deadline`, a time of day, but not before one program."""
    tally, semantics, programs = Tally(), known.semantics, []
    targets = settings.targets(start)
    meter = BatchMeter(start, stop, len(targets), announce)

    def count_as_invalid(number: int, fault: Exception) -> None:
        tally.programs += 1
        tally.invalid += 1
        tally.problems.append(f"seed {settings.seed}, program {number}: the generator raised {fault!r}")

    release = oldest_release(settings.darts)
    made = samples(settings.seed, settings.features, start, settings.size, stop, count_as_invalid, release)
    with scratch_folder() as scratch:
        with tally.timing("generating, and the machine"):
            for sample in made:
                programs.append(_entries(sample, settings, semantics, scratch, tally))
                meter.count("generating")
                if deadline is not None and time.time() > deadline:
                    break
        differences = _judged(
            [entries for entries in programs if entries], targets, settings, known, tally, meter
        )
    return Batch(start, start + tally.programs, tally, worth_keeping(differences, tally))
