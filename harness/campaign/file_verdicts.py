"""The verdict on each given file, and what its outcomes are held to."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from harness.campaign.settings import Settings
from harness.campaign.tally import ClaimCounter, FileResult, Status, Tally
from harness.campaign.verdicts import Entry, differences_of
from harness.compare import kind_of_difference
from harness.emitter.flags import ENABLE_ASSERTS
from harness.lab import Target, monitors_for
from harness.runner.modes import PLAIN
from harness.triage.finding import Difference, Reference, headline
from harness.triage.known import KnownBugs
from machine.engine import Run, run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome
from machine.variants.copies import with_copies_noted

Row = dict[Target, Outcome]


def stated(outcome: Outcome) -> Run:
    """An expectation that does not come from the machine."""
    return Run(outcome, 0, frozenset(), frozenset(), is_prediction=True)


def has_crashed(outcome: Outcome) -> bool:
    """A program that the machine cannot run may well have called `exit`."""
    return outcome.ending.kind == "crash" and not headline(outcome, outcome).startswith("exit status")


def _answers_otherwise(result: Run, outcomes: Row) -> bool:
    answers = (outcome for outcome in outcomes.values() if outcome.ending.is_answer)
    return any(kind_of_difference(result.outcome, answer) for answer in answers)


def _obstacle(result: Run, outcomes: Row) -> str:
    """Why Dart's output cannot be held to the machine's, if it cannot."""
    ending = result.outcome.ending
    if not result.is_prediction:
        return ending.text if ending.kind == "unsupported" else str(ending)
    if result.unspecified and _answers_otherwise(result, outcomes):
        return f"depends on {min(result.unspecified)}"
    return ""


def _trimmed(lines: tuple[str, ...]) -> str:
    """Editors add and remove space at the ends of lines and files."""
    return "\n".join(map(str.rstrip, lines)).rstrip()


def _most_trusted(outcomes: Row) -> Target | None:
    """Of those that ran the program to its end: the newest Dart, without flags if it can be."""
    ran = [t for t, outcome in outcomes.items() if t.dart and not t.mode.monitor and outcome.ending.is_answer]
    return max(ran, key=lambda target: (target.release or (), target.mode == PLAIN), default=None)


class FileVerdicts:
    def __init__(self, settings: Settings, known: KnownBugs, targets: list[Target]) -> None:
        self.settings, self.known, self.lab = settings, known, known.lab
        self.targets = [*targets, *monitors_for(targets, always_types=True)]
        self.tally = Tally()
        self.listener = ClaimCounter(self.tally)
        self.differences: list[list[Difference]] = []

    def record(
        self, file: Path, status: Status, cause: str = "", outcomes: Row | None = None, basis: str = ""
    ) -> None:
        root = next(root for root in self.settings.roots if root == file or root in file.parents)
        group = (
            str(root / file.relative_to(root).parts[0])
            if len(file.relative_to(root).parts) > 1
            else str(file.parent)
        )
        ending = next(iter(outcomes.values())).ending.kind if outcomes else ""
        tally = self.tally
        tally.results.append(FileResult(str(file), group, status, cause, ending, basis))
        tally.programs += 1
        tally.agreed += status == "agree"
        tally.skipped += status == "unsupported"
        tally.invalid += status == "invalid"
        tally.not_applicable += status == "not-applicable"
        tally.causes.update([cause] * (status == "unsupported"))
        tally.problems += [cause] * (status == "invalid")

    def entry(self, file: Path, source: Path, program: Program | None, result: Run) -> Entry:
        """`source` is what Dart runs."""
        name, is_tree = f"{file.stem}-{self.settings.files.index(file)}", file.suffix.lower() == ".json"
        reference = Reference("lowering" if file.suffix.lower() == ".dart" else "specification")
        return Entry(name, str(file), program, result, source, None if is_tree else file, reference=reference)

    def hold_to(self, entry: Entry, outcomes: Row, uncompared: Row | None = None) -> None:
        differences = differences_of(entry, outcomes, self.known, self.tally)
        self.differences.append(differences)
        causes = " ".join(differences[0].known_as) if differences else ""
        status: Status = "differ" if differences else "agree"
        self.record(Path(entry.origin), status, causes, (uncompared or {}) | outcomes, entry.reference.basis)

    def compare(self, file: Path, program: Program, source: Path, outcomes: Row, distrust: str = "") -> None:
        """`distrust` says why the machine's output is no measure, whatever it is."""
        has_asserts = ENABLE_ASSERTS in self.lab.flags_for(source)
        run_with = partial(run, program, max_steps=self.settings.max_steps, enable_asserts=has_asserts)
        result = run_with(self.known.semantics)
        self.tally.fired.update(result.fired)
        if file.suffix.lower() != ".json" and _answers_otherwise(result, outcomes):
            result = with_copies_noted(result, self.known.semantics, run_with)
        entry = self.entry(file, source, program, result)
        if obstacle := distrust or _obstacle(result, outcomes):
            return self.compare_without_the_machine(entry, outcomes, "unsupported", obstacle)
        if self.settings.expected is None:
            return self.hold_to(entry, outcomes)
        return self._hold_to_the_user(entry, outcomes)

    def _hold_to_the_user(self, entry: Entry, outcomes: Row) -> None:
        """The user gives only the lines. The program should then end normally, unless the machine has the same lines."""
        assert self.settings.expected is not None
        printed = (outcome.lines for outcome in (entry.run.outcome, *outcomes.values()))
        given = _trimmed(self.settings.expected)
        lines = next((lines for lines in printed if _trimmed(lines) == given), self.settings.expected)
        if entry.run.outcome.lines != lines or not entry.run.is_prediction:
            tree = None if entry.file else entry.program
            entry = replace(entry, program=tree, run=stated(Outcome(lines)))
        self.hold_to(replace(entry, reference=Reference("user")), outcomes)

    def compare_without_the_machine(self, entry: Entry, outcomes: Row, status: Status, cause: str) -> None:
        """`status` and `cause` are the verdict if nothing else shows a fault."""
        if self.settings.expected is not None:
            return self._hold_to_the_user(
                replace(entry, run=replace(entry.run, is_prediction=False)), outcomes
            )
        ran = {target: outcome for target, outcome in outcomes.items() if not target.mode.monitor}
        if unsound := {t: outcome for t, outcome in outcomes.items() if outcome.ending.kind == "unsound"}:
            self.tally.ran.update(target.name for target in ran)
            return self.hold_to(entry, unsound, ran)
        witness = _most_trusted(ran)
        reference = Reference("witness" if witness else "no-crash", witness)
        expected = ran[witness] if witness else Outcome(())
        faulty = self._faulty(entry, ran, witness)
        if entry.file is None or not faulty:
            is_compared = len(ran) > 1 and not any(
                kind_of_difference(expected, other) for other in ran.values()
            )
            return self.record(Path(entry.origin), status, cause, outcomes, "witness" if is_compared else "")
        compared = {target: ran[target] for target in ran if target in faulty or target == witness}
        return self.hold_to(replace(entry, program=None, run=stated(expected), reference=reference), compared)

    def _faulty(self, entry: Entry, outcomes: Row, witness: Target | None) -> list[Target]:
        """Outputs are compared only if the program has one output."""
        broken = [
            target
            for target, outcome in outcomes.items()
            if has_crashed(outcome) or (witness and outcome.ending.kind == "rejected")
        ]
        if witness is None or entry.run.unspecified:
            return broken
        differing = [
            target
            for target, outcome in outcomes.items()
            if outcome.ending.is_answer and kind_of_difference(outcomes[witness], outcome)
        ]
        if differing and kind_of_difference(outcomes[witness], self.lab.run_alone(entry.source, witness)):
            return broken
        return [*broken, *differing]
