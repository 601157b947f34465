"""The verdict on each given file, and what its outcomes are held to."""

from dataclasses import replace
from itertools import chain
from pathlib import Path

from harness.campaign.settings import Settings
from harness.campaign.tally import ClaimCounter, FileResult, Status, Tally
from harness.campaign.verdicts import Entry, differences_of
from harness.compare import kind_of_difference, starts_as
from harness.emitter.flags import ENABLE_ASSERTS
from harness.lab import Lab, Target, monitors_for
from harness.openness import has_overflowed, running, with_open_questions
from harness.runner.modes import PLAIN
from harness.triage.confirmation import outcome_alone
from harness.triage.finding import Difference, Reference, headline
from harness.triage.known import KnownBugs
from machine.engine import Run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome

Row = dict[Target, Outcome]


def stated(outcome: Outcome) -> Run:
    """An expectation that does not come from the machine."""
    return Run(outcome, 0, frozenset(), frozenset(), is_prediction=True)


def has_crashed(outcome: Outcome) -> bool:
    """A program that the machine cannot run may well have called `exit`."""
    return outcome.ending.kind == "crash" and not headline(outcome, outcome).startswith("exit status")


def _obstacle(result: Run, outcomes: Row) -> str:
    """Why Dart's whole outcome cannot be held to the machine's, if it cannot."""
    ending = result.outcome.ending
    if not result.is_prediction:
        return ending.text if ending.kind == "unsupported" else str(ending)
    ran = (
        outcome
        for outcome in outcomes.values()
        if outcome.ending.kind not in ("crash", "rejected", "unsound")
    )
    if result.unspecified and any(kind_of_difference(result.outcome, outcome) for outcome in ran):
        return f"depends on {'; '.join(sorted(result.unspecified))}"
    return ""


def _fails_its_own_check(outcome: Outcome) -> bool:
    """As a test of the SDK or of co19 does."""
    return outcome.ending.class_name == "ExpectException"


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
        self._notes: dict[Path, list[str]] = {}

    def note(self, file: Path, text: str) -> None:
        """To be shown with the verdict on that file."""
        self._notes.setdefault(file, []).append(text)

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
        tally.results.append(
            FileResult(str(file), group, status, cause, ending, basis, notes=tuple(self._notes.get(file, ())))
        )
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
        if not differences and (ending := entry.run.outcome.ending).kind != "normal":
            self.tally.agreed_by_throwing += 1
            self.note(Path(entry.origin), f"agrees by throwing ({ending})")
        status: Status = "differ" if differences else "agree"
        self.record(Path(entry.origin), status, causes, (uncompared or {}) | outcomes, entry.reference.basis)

    def compare(self, file: Path, program: Program, source: Path, outcomes: Row, distrust: str = "") -> None:
        """`distrust` says why the machine's output is no measure, whatever it is."""
        semantics = self.known.semantics
        run_with = running(program, self.settings.max_steps, ENABLE_ASSERTS in self.lab.flags_for(source))
        result = run_with(semantics)
        self.tally.fired.update(result.fired)
        outcomes = self._with_time_to_wait(source, result.seconds_waited, outcomes)
        is_from_kernel, seconds = file.suffix.lower() != ".json", self.lab.limits.seconds
        result = with_open_questions(result, outcomes.values(), run_with, semantics, seconds, is_from_kernel)
        entry = self.entry(file, source, program, result)
        if result.outcome.ending.kind != "normal" and self._is_failing_test(entry, outcomes):
            return None
        if distrust:
            return self.compare_without_the_machine(entry, outcomes, "unsupported", distrust)
        if self.settings.expected is not None:
            return self._hold_to_the_user(entry, outcomes)
        if obstacle := _obstacle(result, outcomes):
            return self._compare_the_beginning(entry, outcomes, obstacle)
        return self.hold_to(entry, outcomes)

    def _with_time_to_wait(self, source: Path, seconds: float, outcomes: Row) -> Row:
        """A program that spends part of the time limit on its timers gets that much more before it counts as a hang."""
        limits, hung = (
            self.lab.limits,
            [t for t, outcome in outcomes.items() if outcome.ending.kind == "hang"],
        )
        if not hung or not 0 < seconds < limits.seconds:
            return outcomes
        with Lab(replace(limits, seconds=limits.seconds + 2 * seconds), self.lab.enable_asserts) as patient:
            return outcomes | {target: outcome_alone(source, target, patient) for target in hung}

    def _is_failing_test(self, entry: Entry, outcomes: Row) -> bool:
        """Such a test is a finding even if the machine fails it too, since the machine inherits the front end's bugs."""
        # A test that starts its own script again fails under the driver, and passes alone.
        failing = {
            target: outcome
            for target, outcome in outcomes.items()
            if _fails_its_own_check(outcome)
            and self.lab.run_alone(entry.source, target).ending.kind != "normal"
        }
        if not failing or entry.file is None:
            return False
        passing = (outcome for outcome in outcomes.values() if outcome.ending.kind == "normal")
        expected = stated(Outcome(next(chain(passing, failing.values())).lines))
        self.hold_to(
            replace(entry, program=None, run=expected, reference=Reference("self-check")), failing, outcomes
        )
        return True

    def _compare_the_beginning(self, entry: Entry, outcomes: Row, obstacle: str) -> None:
        """What a program prints before it comes to the obstacle is specified all the same."""
        settled = entry.run.settled
        wrong = {
            target: outcome
            for target, outcome in outcomes.items()
            if not target.mode.monitor
            and outcome.ending.kind != "rejected"
            and not starts_as(settled, outcome)
        }
        if all(map(has_crashed, wrong.values())):
            if settled.lines and not wrong:
                self.note(Path(entry.origin), f"agrees up to line {len(settled.lines)} of its output")
            return self.compare_without_the_machine(entry, outcomes, "unsupported", obstacle)
        self.note(
            Path(entry.origin),
            f"is compared only up to line {len(settled.lines)} of its output: {obstacle}",
        )
        wrong |= {
            t: o for t, o in outcomes.items() if has_crashed(o) or o.ending.kind in ("rejected", "unsound")
        }
        return self.hold_to(replace(entry, run=stated(settled)), wrong, outcomes)

    def _hold_to_the_user(self, entry: Entry, outcomes: Row) -> None:
        """The user gives only the lines. The program should then end normally, unless the machine has the same lines."""
        assert self.settings.expected is not None
        printed = (outcome.lines for outcome in (entry.run.outcome, *outcomes.values()))
        given = _trimmed(self.settings.expected)
        lines = next((lines for lines in printed if _trimmed(lines) == given), self.settings.expected)
        if entry.run.outcome.lines != lines or _obstacle(entry.run, outcomes):
            tree = None if entry.file else entry.program
            entry = replace(entry, program=tree, run=stated(Outcome(lines)))
        self.hold_to(replace(entry, reference=Reference("user")), outcomes)

    def compare_without_the_machine(self, entry: Entry, outcomes: Row, status: Status, cause: str) -> None:
        """`status` and `cause` are the verdict if nothing else shows a fault."""
        if entry.program is None and self._is_failing_test(entry, outcomes):
            return None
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
        if witness is None or entry.run.unspecified or any(map(has_overflowed, outcomes.values())):
            return broken
        differing = [
            target
            for target, outcome in outcomes.items()
            if outcome.ending.is_answer and kind_of_difference(outcomes[witness], outcome)
        ]
        if differing and kind_of_difference(outcomes[witness], self.lab.run_alone(entry.source, witness)):
            return broken
        return [*broken, *differing]
