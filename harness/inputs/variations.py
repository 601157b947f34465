"""Variations of seeds, which is `fuzz --like`."""

import random
import time
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from generators.choices import Choices, SeededChoices
from generators.invalid import broken_program
from generators.program import generate
from harness.backends import Backend, Batch, Judges, judges_of, pinned_vm, type_monitors, with_monitors
from harness.backends.kernel import lowered
from harness.bugs.store import SHIPPED, case_files, read_failure
from harness.emitter import to_files
from harness.files import scratch_folder
from harness.inputs.base import SeededInput
from harness.inputs.seeds import Seed, read_seed, seed_files, seed_of
from harness.inputs.validity import answers, crashes_and_disagreements, diagnostics_in, is_accepted
from harness.model.activity import Activity, Announce, silent
from harness.model.difference import Difference
from harness.model.expectation import NoCrash, Prints
from harness.model.tally import BatchResult, ClaimCounter, Tally
from harness.sdk.dart import oldest_release
from harness.signature import Failure
from harness.source.files import MAIN
from harness.source.grammar import chains_in
from harness.source.mutation import mutated
from harness.subjects import Broken
from harness.triage.comparing import Comparer, Entry, worth_keeping
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.syntax.language import written_for
from machine.kernel.syntax.nodes import Program

# Each series starts from seeds of its own, and learns nothing from the others. So it comes out the same on any worker.
SERIES_LENGTH = 1000
_ROUND = 250
_SEEDS_IN_A_SERIES = 50
_GENERATED_SEEDS = 4
_TRIES = 20
_MAX_STEPS = 300_000
# An edit of a program with many errors shows little.
_MOST_KINDS_OF_ERROR = 2


class _Series:
    """`pool` has what is edited: the seeds, and the variations that have shown something new."""

    def __init__(self, backends: list[Backend], comparer: Comparer, folder: Path) -> None:
        self.comparer, self.folder = comparer, folder
        self.judges = judges_of(backends) or judges_of([pinned_vm()])
        asked = [judges.analyzer for judges in self.judges]
        self.runners = [backend for backend in backends if backend not in asked]
        self.pool: list[Seed] = []
        self._seen: set[object] = set()
        self._texts: set[str] = set()

    def variation(self, name: str, choices: Choices, tally: Tally) -> Seed:
        for _ in range(_TRIES):
            parent = choices.pick(self.pool)
            mutator, text = mutated(parent.specimen, choices.pick(self.pool).specimen, choices)
            if text is None:
                continue
            made = parent.edited(f"{name}: {mutator} of {parent.name.rpartition(' of ')[2]}", text)
            is_repeat = made.files[MAIN] in self._texts
            tally.mutated[mutator] += 1
            tally.wasted[mutator] += (
                is_repeat or made.specimen.root.has_error > parent.specimen.root.has_error
            )
            if not is_repeat:
                return made
        return parent.edited(f"{name}: none of {parent.name}", parent.specimen.text)

    def judge(
        self, seeds: list[Seed], prefix: str, tally: Tally, is_hurried: bool, are_given: bool = False
    ) -> list[list[Difference] | None]:
        """For each, its differences, or None if there is none."""
        self._texts.update(seed.files[MAIN] for seed in seeds)
        sources = [seed.write(self.folder / f"{prefix}_{index}.dart") for index, seed in enumerate(seeds)]
        with self.comparer.oracle.runner.batch(sources, ClaimCounter(tally), is_hurried) as batch:
            entries = [
                Entry(s.stem, seed.name, seed.subject, s, batch, NoCrash())
                for seed, s in zip(seeds, sources, strict=True)
            ]
            with tally.timing("the front ends"):
                found = {entry.source: self._ask(entry, self.judges, tally) for entry in entries}
            said = [answers(entry, self.judges[0]) for entry in entries]
            valid = [
                entry
                for entry, seed, row in zip(entries, seeds, said, strict=True)
                if is_accepted(row) and seed.is_harmless and found[entry.source] is None
            ]
            if self.runners:
                with tally.timing("running"):
                    found |= self._run(
                        valid, replace(batch.only(e.source for e in valid), listener=batch.listener), tally
                    )
        for seed, source, row in zip(seeds, sources, said, strict=True):
            tally.diagnostics.update(errors := diagnostics_in(row))
            shown = {*errors, *chains_in(seed.specimen.root)}
            is_promising = (
                not shown <= self._seen
                and len(errors) <= _MOST_KINDS_OF_ERROR
                and not seed.specimen.root.has_error
            )
            self._seen |= shown
            self.pool += [seed] * (found[source] is None and (are_given or is_promising))
        return list(found.values())

    def _ask(self, entry: Entry, judges: list[Judges], tally: Tally) -> list[Difference] | None:
        found = [crashes_and_disagreements(entry, each, self.comparer, tally) for each in judges]
        return None if found.count(None) == len(found) else [d for some in found for d in some or ()]

    def _run(self, entries: list[Entry], batch: Batch, tally: Tally) -> dict[Path, list[Difference] | None]:
        """A failing check means nothing in a variation. The machine turns away one that has no single outcome."""
        programs, oracle, runs = lowered(batch), self.comparer.oracle, {}
        for entry in entries:
            if isinstance(program := programs[entry.source], Program):
                result = oracle.machine(program, pinned_vm(), entry.source, True, _MAX_STEPS).run()
                if result.is_prediction and not result.unspecified:
                    runs[entry.source] = entry, program, result
        batch = replace(batch.only(runs), listener=batch.listener)
        (monitor,) = type_monitors([pinned_vm()])
        found: dict[Path, list[Difference] | None] = {}
        for source, (entry, program, result) in runs.items():
            entry, row = replace(entry, batch=batch), batch.row(source, [monitor])
            # Where the Kernel's types do not hold, the machine's output is no measure.
            if row[monitor].ending.kind != "unsound":
                row = batch.row(source, with_monitors(self.runners))
            differences: list[list[Difference] | None] = []
            for index, part in enumerate(oracle.by_semantics(row, source)):
                machine = oracle.machine(program, next(iter(part)), source, True, _MAX_STEPS)
                own = result if machine.semantics is oracle.variant and not machine.doubt else machine.run()
                settled = machine.with_open_questions(
                    own, part.values(), oracle.runner.limits.seconds
                ).settled
                held = replace(
                    entry,
                    name=entry.name + "+" * index,
                    expectation=Prints(settled, "lowering"),
                    machine=machine,
                )
                differences.append(self.comparer.differences(held, part, tally))
            if any(some is not None for some in differences):
                found[source] = [d for some in differences for d in some or ()]
        return found


def _shipped_seeds(backends: list[Backend]) -> list[Path]:
    """Without the cases that are known to fail there, which would be left out of the pool after a slow run."""
    asked = [*with_monitors(backends), *(judge for judges in judges_of(backends) for judge in judges.each)]

    def fails(failure: Failure | None) -> bool:
        return failure is not None and any(
            backend.version and backend.could_have(failure) and failure.last_word_on(backend.version)
            for backend in asked
        )

    return [path.with_suffix(".dart") for path in case_files(SHIPPED) if not fails(read_failure(path))]


class Variations(SeededInput):
    noun, series_length = "variation", SERIES_LENGTH

    @cached_property
    def _files(self) -> list[Path]:
        """In an order that the campaign's seed decides."""
        given = self.settings.like
        files = seed_files(given) if given else _shipped_seeds(self.settings.backends(0))
        random.Random(self.settings.seed).shuffle(files)
        return files

    def _generated_seeds(self, series: int) -> list[Seed]:
        """Small programs, and many of the valid twins of `--invalid`, which between them have most kinds of declaration."""
        settings, release, seeds = self.settings, oldest_release(self.settings.all_darts), []
        for index in range(_SEEDS_IN_A_SERIES):
            choices = SeededChoices(f"{settings.seed}/{series}/{index}")
            if index < _GENERATED_SEEDS:
                program = written_for(generate(choices, settings.features, 1, None, release).program, release)
                files = to_files(program, Path(MAIN).stem)
            else:
                files = Broken(broken_program(choices, None, release)).twin_files
            seeds.append(seed_of(f"generated seed {series}.{index}", files))
        return seeds

    def _start(self, series: _Series, number: int, tally: Tally) -> list[list[Difference]]:
        """Fills the pool. A seed that fails by itself is left out of it, and reported by the first series that has it."""
        count = min(_SEEDS_IN_A_SERIES, len(self._files))
        seeds, is_first_time = [], []
        for place in range(number * count, (number + 1) * count):
            file = self._files[place % len(self._files)]
            try:
                seeds.append(read_seed(file))
                is_first_time.append(place < len(self._files))
            except InvalidProgram as error:
                tally.passed_over.update({str(file): str(error)})
        if not self.settings.like:
            seeds += self._generated_seeds(number)
            is_first_time += [True] * _SEEDS_IN_A_SERIES
        found = series.judge(seeds, f"s{number}", Tally(), are_given=True, is_hurried=False)
        # With nothing else to go on, an edit of a seed that fails may still show something else.
        series.pool = series.pool or seeds
        if not seeds:
            raise DartconformError(
                "no seed can be used: {}: {}".format(*next(iter(tally.passed_over.items())))
            )
        return [
            differences
            for differences, is_news in zip(found, is_first_time, strict=True)
            if differences and is_news
        ]

    def compare(
        self,
        start: int,
        stop: int,
        comparer: Comparer,
        deadline: float | None = None,
        announce: Announce = silent,
    ) -> BatchResult:
        """A batch that begins within its series has only the seeds to go on."""
        tally, number = Tally(), start // SERIES_LENGTH
        with scratch_folder() as folder:
            series = _Series(self.settings.backends(start), comparer, folder)
            announce(Activity(f"variations {start} to {stop - 1}: reading seeds"))
            of_seeds = self._start(series, number, tally)
            differences = of_seeds if start % SERIES_LENGTH == 0 else []
            for first in range(start, stop, _ROUND):
                announce(Activity(f"variations {start} to {stop - 1}: judging", tally.programs))
                names = [
                    f"seed {self.settings.seed}, variation {n}"
                    for n in range(first, min(first + _ROUND, stop))
                ]
                with tally.timing("mutating"):
                    made = [series.variation(name, SeededChoices(name), tally) for name in names]
                # The last round has the most edits, and shows them to the whole of each tool.
                found = series.judge(made, f"v{first}", tally, is_hurried=first + _ROUND < stop)
                tally.programs += len(found)
                tally.agreed += found.count(None)
                differences += filter(None, found)
                if deadline is not None and time.time() > deadline:
                    break
        return BatchResult(start, start + tally.programs, tally, worth_keeping(differences, tally))
