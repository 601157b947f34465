"""Generated programs."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from generators.program import MAX_STEPS, SERIES_LENGTH, Sample, Sampler
from generators.registry import WEB as WEB_FEATURE
from harness.backends import Backend, Batch, Row, with_monitors
from harness.emitter import write_dart
from harness.files import scratch_folder
from harness.inputs.base import Range, SeededInput
from harness.inputs.sanity import FEWEST_GENERATED, check_acceptance
from harness.model.activity import Announce, BatchMeter, silent
from harness.model.difference import Difference
from harness.model.settings import Settings
from harness.model.tally import BatchResult, ClaimCounter, Tally
from harness.sdk.dart import oldest_release
from harness.subjects import Tree
from harness.triage.comparing import Comparer, Entry, worth_keeping
from machine.engine import Run, run
from machine.errors import InvalidProgram
from machine.kernel.blocks import translate
from machine.kernel.syntax.nodes import Program
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.web import WEB

# A trampoline takes many steps for each of the original's.
_BLOCKS_STEP_FACTOR = 50
# The first series is cut at these, so that a verdict comes soon and every worker has something to do.
_FIRST_CUTS = (1, 20, 60)
_SMALLEST_REST = 6


@dataclass
class _Form:
    """A generated program, or its translation. It has a run for each semantics, by the `id` of that."""

    origin: str
    program: Program
    source: Path
    features: frozenset[str]
    runs: dict[int, Run]

    def run_under(self, semantics: Semantics) -> Run:
        if id(semantics) not in self.runs:
            steps = max(MAX_STEPS, 4 * self.runs[id(SPECIFICATION)].steps)
            self.runs[id(semantics)] = run(self.program, semantics, max_steps=steps)
        return self.runs[id(semantics)]


@dataclass
class _Watcher(ClaimCounter):
    meter: BatchMeter
    originals: set[Path]

    def has_run(self, source: Path, backend: Backend) -> None:
        if source in self.originals and not backend.is_monitor:
            self.meter.count(f"running, {backend.name}")


class Generated(SeededInput):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        on_the_web = {backend.semantics is WEB for backend in settings.backends() if backend.semantics}
        adds_web = True in on_the_web and WEB_FEATURE not in settings.features
        self._sampler = Sampler(
            settings.seed,
            (*settings.features, *[WEB_FEATURE] * adds_web),
            settings.size,
            oldest_release(settings.all_darts),
            alternates=adds_web and False in on_the_web,
        )

    def ranges(self) -> Iterator[Range]:
        for index, (start, stop) in enumerate(super().ranges()):
            # The last is cut too, so that one worker does not finish long after the others.
            offsets = _FIRST_CUTS if index == 0 else (SERIES_LENGTH // 2,) * (stop == self.settings.programs)
            cuts = [start + offset for offset in offsets if start + offset + _SMALLEST_REST <= stop]
            yield from pairwise([start, *cuts, stop])

    def compare(
        self,
        start: int,
        stop: int,
        comparer: Comparer,
        deadline: float | None = None,
        announce: Announce = silent,
    ) -> BatchResult:
        tally, backends, programs = Tally(), self.settings.backends(start), list[list[_Form]]()
        meter = BatchMeter(start, stop, len(backends), announce)
        with scratch_folder() as scratch:
            with tally.timing("generating, and the machine"):
                for number in range(start, stop):
                    programs += filter(
                        None, [self._usable_forms(number, comparer.oracle.variant, scratch, tally)]
                    )
                    meter.count("generating")
                    if deadline is not None and time.time() > deadline:
                        break
            sources = [form.source for forms in programs for form in forms]
            listener = _Watcher(tally, meter, {forms[0].source for forms in programs})
            with comparer.oracle.runner.batch(sources, listener) as batch:
                meter.begin("compiling")
                with tally.timing("Dart"):
                    rows = {source: batch.row(source, with_monitors(backends)) for source in sources}
                check_acceptance(list(rows.values()), FEWEST_GENERATED)
                meter.begin("comparing")
                with tally.timing("recognising known bugs"):
                    differences = [_differences(forms, rows, batch, comparer, tally) for forms in programs]
        return BatchResult(start, start + tally.programs, tally, worth_keeping(differences, tally))

    def _forms(self, sample: Sample, origin: str, scratch: Path, tally: Tally) -> list[_Form]:
        """The program, and its translation if one is asked for, each verified and written."""

        def form(suffix: str, program: Program, result: Run) -> _Form:
            write_dart(
                program, source := scratch / f"p{sample.number}_{int(bool(suffix))}.dart", verifies=True
            )
            return _Form(
                origin + suffix, program, source, sample.generated.features, {id(SPECIFICATION): result}
            )

        original = form("", sample.generated.program, sample.run)
        if sample.run.unspecified:
            raise InvalidProgram(f"it observes {', '.join(sorted(sample.run.unspecified))}")
        if sample.run.outcome.ending.kind == "stuck":
            raise InvalidProgram(str(sample.run.outcome.ending))
        if self.settings.variant is None or not sample.run.is_prediction:
            return [original]
        translation = translate(original.program)
        tally.functions += translation.functions
        tally.functions_translated += len(translation.graphs)
        result = run(translation.program, max_steps=_BLOCKS_STEP_FACTOR * MAX_STEPS)
        translated = form(" as blocks", translation.program, result)
        if result.outcome != sample.run.outcome:
            raise InvalidProgram("its translation to blocks has another outcome on the machine")
        return [original, translated]

    def _usable_forms(self, number: int, semantics: Semantics, scratch: Path, tally: Tally) -> list[_Form]:
        """None if the program is invalid or skipped."""
        origin = f"seed {self.settings.seed}, program {number}"
        tally.programs += 1
        try:
            sample = self._sampler.sample(number)
        except Exception as fault:
            tally.invalid += 1
            tally.problems.append(f"{origin}: the generator raised {fault!r}")
            return []
        tally.made.update(sample.generated.features)
        try:
            forms = self._forms(sample, origin, scratch, tally)
        except InvalidProgram as error:
            tally.invalid += 1
            tally.spoiled.update(sample.generated.features)
            tally.problems.append(f"{origin}: {error}")
            return []
        runs = (form.run_under(semantics) for form in forms)
        if failed := next((result for result in runs if not result.is_prediction), None):
            tally.skipped += 1
            tally.causes[str(failed.outcome.ending)] += 1
            return []
        tally.fired.update(sample.run.fired)
        tally.pairs.update(" ".join(pair) for pair in sample.coverage.pairs)
        tally.statements += sample.coverage.statements
        tally.statements_run += sample.coverage.statements_run
        return forms


def _differences(
    forms: list[_Form], rows: dict[Path, Row], batch: Batch, comparer: Comparer, tally: Tally
) -> list[Difference]:
    found: list[Difference] = []
    agrees, throws = True, False
    for form in forms:
        is_settled = all(difference.known_as for difference in found)
        for index, row in enumerate(comparer.oracle.by_semantics(rows[form.source])):
            result = form.run_under(comparer.oracle.semantics_for(backend := next(iter(row))))
            machine = comparer.oracle.machine(form.program, backend).bounded_by(result)
            name, subject = form.source.stem + "+" * index, Tree(form.program)
            entry = Entry(
                name,
                form.origin,
                subject,
                form.source,
                batch,
                comparer.settled(machine, result, row),
                machine,
            )
            differences = comparer.differences(entry, row, tally)
            agrees, throws = agrees and differences is None, result.outcome.ending.kind != "normal"
            # A translation that differs along with an original that is going to be examined tells nothing new.
            found += differences if differences and is_settled else []
    if not rows[forms[0].source]:
        tally.not_applicable += 1
    elif agrees:
        tally.agreed += 1
        tally.agreed_by_throwing += throws
    else:
        tally.differing.update(forms[0].features)
    return found
