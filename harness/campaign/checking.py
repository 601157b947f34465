"""A batch of given files."""

import re
from collections.abc import Sequence
from pathlib import Path

from harness.campaign.fitness import check_acceptance
from harness.campaign.settings import Settings
from harness.campaign.tally import Batch, ClaimCounter, FileResult, Status, Tally
from harness.campaign.verdicts import Entry, applicable, differences_of, worth_keeping
from harness.compare import kind_of_difference
from harness.emitter import write_dart
from harness.emitter.flags import ENABLE_ASSERTS
from harness.files import scratch_folder
from harness.lab import Target, monitors_for
from harness.loading import load, read_kernel, refusal
from harness.runner.batch import Build
from harness.runner.modes import TYPE_CLAIMS
from harness.runner.monitoring import SOUND, library_of
from harness.sdk import pinned_dart
from harness.sdk.dart import oldest_release
from harness.triage.finding import Difference
from harness.triage.known import KnownBugs
from machine.engine import Run, run
from machine.errors import InvalidProgram
from machine.kernel.storage import codec
from machine.kernel.storage.dill import read_component
from machine.kernel.storage.dill.component import Component
from machine.kernel.syntax.language import language_of, spelled, written_for
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome

_KNOWS_ITS_BUILD = re.compile(rb"dart\.vm\.product|dart(:|\.library\.)mirrors")


def _obstacle(result: Run, outcomes: dict[Target, Outcome]) -> str:
    """Why Dart's output cannot be held to the machine's, if it cannot."""
    ending = result.outcome.ending
    if not result.is_prediction:
        return ending.text if ending.kind == "unsupported" else str(ending)
    answers = (outcome for outcome in outcomes.values() if outcome.ending.is_answer)
    if result.unspecified and any(kind_of_difference(result.outcome, answer) for answer in answers):
        return f"depends on {min(result.unspecified)}"
    return ""


class _FileCheck:
    def __init__(self, settings: Settings, known: KnownBugs, targets: list[Target]) -> None:
        self.settings, self.known, self.lab = settings, known, known.lab
        self.targets = [*targets, *monitors_for(targets, always_types=True)]
        self.tally = Tally()
        self.listener = ClaimCounter(self.tally)
        self.differences: list[list[Difference]] = []

    def record(
        self, file: Path, status: Status, cause: str = "", outcomes: dict[Target, Outcome] | None = None
    ) -> None:
        root = next(root for root in self.settings.roots if root == file or root in file.parents)
        group = (
            str(root / file.relative_to(root).parts[0])
            if len(file.relative_to(root).parts) > 1
            else str(file.parent)
        )
        ending = next(iter(outcomes.values())).ending.kind if outcomes else ""
        tally = self.tally
        tally.results.append(FileResult(str(file), group, status, cause, ending))
        tally.programs += 1
        tally.agreed += status == "agree"
        tally.skipped += status == "unsupported"
        tally.invalid += status == "invalid"
        tally.not_applicable += status == "not-applicable"
        tally.causes.update([cause] * (status == "unsupported"))
        tally.problems += [cause] * (status == "invalid")

    def compare(
        self, file: Path, program: Program, source: Path, outcomes: dict[Target, Outcome], distrust: str = ""
    ) -> None:
        """`distrust` says why the machine's output is no measure, whatever it is."""
        settings, semantics = self.settings, self.known.semantics
        has_asserts = ENABLE_ASSERTS in self.lab.flags_for(source)
        result = run(program, semantics, max_steps=settings.max_steps, enable_asserts=has_asserts)
        self.tally.fired.update(result.fired)
        compared = outcomes
        if obstacle := distrust or _obstacle(result, outcomes):
            compared = {
                target: outcome for target, outcome in outcomes.items() if outcome.ending.kind == "unsound"
            }
            if not compared:
                return self.record(file, "unsupported", obstacle, outcomes)
            self.tally.ran.update(target.name for target in outcomes if not target.mode.monitor)
        name = f"{file.stem}-{settings.files.index(file)}"
        entry = Entry(name, str(file), program, result, source, file if source == file else None)
        differences = differences_of(entry, compared, self.known, self.tally)
        self.differences.append(differences)
        causes = " ".join(differences[0].known_as) if differences else ""
        return self.record(file, "differ" if differences else "agree", causes, outcomes)

    def trees(self, files: Sequence[Path], scratch: Path) -> None:
        programs = {}
        for file in files:
            try:
                programs[file] = written_for(load(file), oldest_release(self.settings.darts))
            except InvalidProgram as error:
                is_foreign = file.suffix == ".json" and b"dartconform-" not in codec.read_bytes(file).replace(
                    b"\0", b""
                )
                self.record(file, "not-applicable" if is_foreign else "invalid", str(error))
        sources = {
            file: scratch / f"p{index}.dart"
            for index, file in enumerate(programs)
            if file.suffix.lower() != ".dill"
        }
        for file, source in sources.items():
            write_dart(programs[file], source)
        rows = self.lab.run(list(sources.values()), self.targets, self.listener)
        outcomes = {file: applicable(programs[file], row) for file, row in zip(sources, rows, strict=True)}
        check_acceptance(list(outcomes.values()), self.settings)
        for file, program in programs.items():
            if file not in outcomes:
                self.compare(
                    file, program, file, {target: self.lab.run_alone(file, target) for target in self.targets}
                )
            elif outcomes[file]:
                self.compare(file, program, sources[file], outcomes[file])
            else:
                language = spelled(language_of(program))
                self.record(
                    file, "not-applicable", f"it is written in Dart {language}; pass a --dart that new"
                )

    def sources(self, files: Sequence[Path], scratch: Path) -> None:
        """The pinned front end compiles them together, for the machine and, if it is under test, for its VM."""
        programs = [file for file in files if re.search(rb"\b(main|export)\b", codec.read_bytes(file))]
        for file in (file for file in files if file not in programs):
            self.record(file, "not-applicable", "it has no `main`")
        pinned = pinned_dart()
        build = self.lab.runner(pinned).compile(programs, scratch)
        for file, ending in build.failures.items():
            self.record(file, "not-applicable", str(refusal(file, ending)))
        build, witness = Build(build.units, {}), Target(pinned, TYPE_CLAIMS)
        own = list(dict.fromkeys([*(target for target in self.targets if target.dart == pinned), witness]))
        rows = self.lab.runner(pinned).run_in_modes(build, [target.mode for target in own], self.listener)
        others = self.lab.run(
            build.sources, [target for target in self.targets if target not in own], self.listener
        )
        outcomes = {
            file: dict(zip(own, rows[file], strict=True)) | other
            for file, other in zip(build.sources, others, strict=True)
        }
        for unit in build.units:
            component = read_component(read_kernel(unit.output))
            for file in unit.sources:
                self._source(file, component, outcomes[file], outcomes[file][witness])

    def _source(
        self, file: Path, component: Component, outcomes: dict[Target, Outcome], claims: Outcome
    ) -> None:
        """`claims` is how those of the pinned front end have fared."""
        try:
            program = component.program(library_of(file, component))
        except InvalidProgram as error:
            return self.record(file, "not-applicable", str(error))
        # An older Dart may not know the language that the file is written in.
        row = {
            target: outcomes[target] for target in self.targets if outcomes[target].ending.kind != "rejected"
        }
        if _KNOWS_ITS_BUILD.search(codec.read_bytes(file)):
            row = {target: outcome for target, outcome in row.items() if not target.mode.is_release}
            if all(target.mode.monitor for target in row):
                return self.record(file, "not-applicable", f"{file} means something else in a release build")
        if all(target.mode.monitor for target in row):
            return self.record(file, "not-applicable", str(outcomes[self.targets[0]].ending))
        distrust = "" if claims == SOUND else f"the pinned front end's Kernel for it has a {claims.ending}"
        return self.compare(file, program, file, row, distrust)


def check_batch(settings: Settings, start: int, stop: int, known: KnownBugs) -> Batch:
    files, check = settings.files[start:stop], _FileCheck(settings, known, settings.targets(start))
    with scratch_folder() as scratch:
        check.trees([file for file in files if file.suffix.lower() != ".dart"], scratch)
        if sources := [file for file in files if file.suffix.lower() == ".dart"]:
            check.sources(sources, scratch)
    return Batch(start, stop, check.tally, worth_keeping(check.differences, check.tally))
