"""The verdict on each given file, and what its outcomes are held to."""

from dataclasses import replace
from itertools import chain
from pathlib import Path

from harness.backends import Backend, Batch, Row, type_monitors, with_monitors
from harness.compare import COMPLAINTS, has_crashed, kind_of_difference, starts_as
from harness.model.difference import Difference
from harness.model.expectation import AgreesWith, NoCrash, Prints
from harness.model.settings import Settings
from harness.model.tally import ClaimCounter, FileResult, Status, Tally
from harness.oracle import has_overflowed
from harness.subjects import Subject
from harness.triage.comparing import Comparer, Entry
from machine.engine import Run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome

# A file that is compared under several semantics gets the last of these that applies.
_RANKS: tuple[Status, ...] = ("not-applicable", "agree", "unsupported", "differ", "invalid")


def _obstacle(result: Run, row: Row) -> str:
    """Why Dart's whole outcome cannot be held to the machine's, if it cannot."""
    ending = result.outcome.ending
    if not result.is_prediction:
        return ending.text if ending.kind == "unsupported" else str(ending)
    ran = (outcome for outcome in row.values() if outcome.ending.kind not in COMPLAINTS)
    if result.unspecified and any(kind_of_difference(result.outcome, outcome) for outcome in ran):
        return f"depends on {'; '.join(sorted(result.unspecified))}"
    return ""


def _trimmed(lines: tuple[str, ...]) -> str:
    """Editors add and remove space at the ends of lines and files."""
    return "\n".join(map(str.rstrip, lines)).rstrip()


def _with_output(row: Row) -> Row:
    return {backend: outcome for backend, outcome in row.items() if backend.semantics}


class FileVerdicts:
    def __init__(self, settings: Settings, comparer: Comparer, backends: list[Backend]) -> None:
        self.settings, self.comparer, self.runner = settings, comparer, comparer.oracle.runner
        self.backends = with_monitors([*backends, *type_monitors(backends)])
        self.tally = Tally()
        self.listener = ClaimCounter(self.tally)
        self.differences: list[list[Difference]] = []
        self.results: dict[Path, FileResult] = {}
        self._roots = {root: place for place, root in enumerate(dict.fromkeys(settings.roots))}
        self._notes: dict[Path, list[str]] = {}

    def note(self, file: Path, text: str) -> None:
        """To be shown with the verdict on that file."""
        self._notes.setdefault(file, []).append(text)

    def record(
        self, file: Path, status: Status, cause: str = "", row: Row | None = None, basis: str = ""
    ) -> None:
        root = min(self._roots.keys() & {file, *file.parents}, key=self._roots.__getitem__)
        parts = file.relative_to(root).parts
        group = root / parts[0] if len(parts) > 1 else file.parent
        first = self.backends[0]
        ending: str = row[first].ending.kind if row and first in row else ""
        ending = ending or (self.results[file].dart_ending if file in self.results else "")
        if file not in self.results or _RANKS.index(status) >= _RANKS.index(self.results[file].status):
            self.results[file] = FileResult(str(file), str(group), status, cause, ending, basis)
        self.results[file] = replace(self.results[file], dart_ending=ending)

    def totals(self) -> Tally:
        tally = self.tally
        for file, result in self.results.items():
            tally.results.append(replace(result, notes=tuple(dict.fromkeys(self._notes.get(file, ())))))
            tally.programs += 1
            tally.agreed += result.status == "agree"
            tally.skipped += result.status == "unsupported"
            tally.invalid += result.status == "invalid"
            tally.not_applicable += result.status == "not-applicable"
            tally.causes.update([result.cause] * (result.status == "unsupported"))
            tally.problems += [result.cause] * (result.status == "invalid")
        return tally

    def entry(self, file: Path, subject: Subject, source: Path, batch: Batch) -> Entry:
        """What is expected of it is still to be found."""
        return Entry(
            f"{file.stem}-{self.settings.files.index(file)}", str(file), subject, source, batch, NoCrash()
        )

    def row(self, entry: Entry) -> Row:
        """Its outcomes on the back ends that support it. The others are noted; if that is all of them, it is the verdict."""
        file, row = Path(entry.origin), entry.batch.row(entry.source, self.backends)
        reasons = {
            b: entry.batch.outcome(entry.source, b).ending.text
            for b in self.backends
            if not b.is_monitor and b not in row
        }
        chosen = [backend for backend in row if not backend.is_monitor]
        if reasons and not chosen:
            self.record(file, "not-applicable", f"{file}: {next(iter(reasons.values()))}")
            return {}
        for backend, reason in reasons.items():
            self.note(file, f"is not compared on {backend.name}: {reason}")
        left_out = {b.implementation for b in reasons} - {b.implementation for b in chosen}
        return {
            backend: outcome for backend, outcome in row.items() if backend.implementation not in left_out
        }

    def baseline_row(self, entry: Entry) -> Row:
        old = self.comparer.on_baseline(self.backends[0].plainest())
        return entry.batch.row(entry.source, [old] if old else [])

    def most_trusted(self, row: Row) -> Backend | None:
        """Of those that ran the program to its end: the baseline, or else the newest Dart, without flags if it can be."""
        ran = [backend for backend, outcome in row.items() if backend.version and outcome.ending.is_answer]
        return max(
            ran, key=lambda b: (b == self.comparer.on_baseline(b), b.release, b == b.plainest()), default=None
        )

    def hold_to(self, entry: Entry, row: Row, uncompared: Row | None = None) -> None:
        file, differences = Path(entry.origin), self.comparer.differences(entry, row, self.tally)
        self.differences.append(differences or [])
        if differences == []:
            self.note(file, "goes wrong on the baseline too")
        elif differences is None and (ending := entry.expectation.outcome.ending).kind in (
            "error",
            "value",
            "uncaught",
        ):
            self.tally.agreed_by_throwing += 1
            self.note(file, f"agrees by throwing ({ending})")
        causes = " ".join(differences[0].known_as) if differences else ""
        status: Status = "agree" if differences is None else "differ"
        self.record(file, status, causes, (uncompared or {}) | row, entry.expectation.basis)

    def compare(self, entry: Entry, program: Program, row: Row, distrust: str = "") -> None:
        """`distrust` says why the machine's output is no measure, whatever it is."""
        oracle, subject = self.comparer.oracle, entry.subject
        for index, part in enumerate(oracle.by_semantics(row, entry.source if subject.is_lowered else None)):
            machine = oracle.machine(
                program, next(iter(part)), entry.source, subject.is_lowered, self.settings.max_steps
            )
            result = machine.run()
            self.tally.fired.update(result.fired)
            part = self._with_time_to_wait(entry.source, result.seconds_waited, part)
            part |= self._run_alone(entry.source, result.outcome, part)
            result = machine.with_open_questions(result, part.values(), self.runner.limits.seconds)
            expectation = Prints(result.outcome, subject.basis)
            machine = machine.bounded_by(result)
            held = replace(entry, name=entry.name + "+" * index, expectation=expectation, machine=machine)
            tools = {b: said for b, said in part.items() if not (b.semantics or b.is_monitor)}
            if tools:
                # What these say does not depend on how far the machine gets.
                self.hold_to(replace(held, name=f"{held.name}-tools"), tools)
            if rest := {backend: said for backend, said in part.items() if backend not in tools}:
                self._compare_with(result, held, rest, distrust)

    def _compare_with(self, result: Run, entry: Entry, row: Row, distrust: str) -> None:
        if result.outcome.ending.kind != "normal" and self._is_failing_test(entry, row):
            return None
        if distrust:
            return self.compare_without_the_machine(entry, row, "unsupported", distrust, result)
        if self.settings.expected is not None:
            return self._hold_to_the_user(entry, row, None if _obstacle(result, row) else result.outcome)
        if obstacle := _obstacle(result, row):
            return self._compare_the_beginning(entry, row, obstacle, result)
        return self.hold_to(entry, row)

    def _with_time_to_wait(self, source: Path, seconds: float, row: Row) -> Row:
        """A program that spends part of the time limit on its timers gets that much more before it counts as a hang."""
        limit = self.runner.limits.seconds
        hung = [
            backend
            for backend, outcome in row.items()
            if outcome.ending.kind == "hang" and 0 < seconds < limit
        ]
        return row | {
            backend: backend.observe_alone(source, self.runner.with_seconds(limit + 2 * seconds))
            for backend in hung
        }

    def _run_alone(self, source: Path, expected: Outcome, row: Row) -> Row:
        """The driver changes what is optimised, which can hide a bug. A file that is checked by itself is worth a second run."""
        if len(self.settings.files) > 1:
            return {}
        affected = (backend for backend in row if backend.tries > 1 or backend.analyses_whole_program)
        right = (backend for backend in affected if not kind_of_difference(expected, row[backend]))
        return {backend: backend.observe_alone(source, self.runner) for backend in right}

    def _fails_by_web_numbers(self, entry: Entry, backend: Backend, outcome: Outcome) -> bool:
        """A test may be written for the VM: it passes there, and the machine fails it alike or cannot say."""
        machine, baseline = entry.machine, backend.baseline()
        if (
            machine is None
            or baseline is None
            or not (machine.doubt or baseline.semantics is not backend.semantics)
        ):
            return False
        result = machine.with_open_questions(machine.run(), [outcome], self.runner.limits.seconds)
        is_explained = kind_of_difference(result.settled, outcome) is None
        return is_explained and entry.batch.outcome(entry.source, baseline).ending.kind == "normal"

    def _is_failing_test(self, entry: Entry, row: Row) -> bool:
        """Such a test is a finding even if the machine fails it too, since the machine inherits the front end's bugs."""
        # A test that starts its own script again fails under the driver, and passes alone.
        failing = {
            backend: outcome
            for backend, outcome in row.items()
            if outcome.ending.class_name == "ExpectException"
            and not self._fails_by_web_numbers(entry, backend, outcome)
            and backend.observe_alone(entry.source, self.runner).ending.kind != "normal"
        }
        if not failing or not entry.subject.is_lowered:
            return False
        passing = (outcome for outcome in row.values() if outcome.ending.kind == "normal")
        expectation = Prints(Outcome(next(chain(passing, failing.values())).lines), "self-check")
        self.hold_to(replace(entry, expectation=expectation, machine=None), failing, row)
        return True

    def _compare_the_beginning(self, entry: Entry, row: Row, obstacle: str, result: Run) -> None:
        """What a program prints before it comes to the obstacle is specified all the same."""
        file, settled = Path(entry.origin), result.settled
        wrong = [
            o for o in _with_output(row).values() if o.ending.kind != "rejected" and not starts_as(settled, o)
        ]
        if all(map(has_crashed, wrong)):
            if settled.lines and not wrong:
                self.note(file, f"agrees up to line {len(settled.lines)} of its output")
            return self.compare_without_the_machine(entry, row, "unsupported", obstacle, result)
        self.note(file, f"is compared only up to line {len(settled.lines)} of its output: {obstacle}")
        faulty = {
            backend: outcome
            for backend, outcome in row.items()
            if outcome in wrong or has_crashed(outcome) or outcome.ending.kind in ("rejected", "unsound")
        }
        return self.hold_to(
            replace(entry, expectation=replace(entry.expectation, outcome=settled)), faulty, row
        )

    def _hold_to_the_user(self, entry: Entry, row: Row, predicted: Outcome | None) -> None:
        """The user gives only the lines. The program should then end normally, unless the machine has the same lines."""
        assert self.settings.expected is not None
        printed = (outcome.lines for outcome in (entry.expectation.outcome, *row.values()))
        given = _trimmed(self.settings.expected)
        lines = next((lines for lines in printed if _trimmed(lines) == given), self.settings.expected)
        if predicted is None or predicted.lines != lines:
            entry, predicted = replace(entry, machine=None), Outcome(lines)
        self.hold_to(replace(entry, expectation=Prints(predicted, "user")), row)

    def compare_without_the_machine(
        self, entry: Entry, row: Row, status: Status, cause: str, result: Run | None = None
    ) -> None:
        """`status` and `cause` are the verdict if nothing else shows a fault. `result` is as far as the machine got."""
        if result is None and self._is_failing_test(entry, row):
            return None
        if self.settings.expected is not None:
            return self._hold_to_the_user(entry, row, None)
        ran, entry = _with_output(row), replace(entry, machine=None)
        if unsound := {
            backend: outcome for backend, outcome in row.items() if outcome.ending.kind == "unsound"
        }:
            self.tally.ran.update(backend.name for backend in ran)
            return self.hold_to(entry, unsound, ran)
        heard = ran | self.baseline_row(entry)
        witness = self.most_trusted(heard)
        expectation = AgreesWith(heard[witness], witness=witness) if witness else NoCrash()
        has_one_output = not (result and result.unspecified) and not any(map(has_overflowed, heard.values()))
        if faulty := self._faulty(entry, ran, expectation, has_one_output):
            compared = {backend: ran[backend] for backend in ran if backend in faulty or backend == witness}
            return self.hold_to(replace(entry, expectation=expectation), compared)
        is_compared = len(heard) > 1 and not any(
            kind_of_difference(expectation.outcome, o) for o in heard.values()
        )
        if is_compared and self.settings.baseline:
            return self.hold_to(replace(entry, expectation=expectation), ran)
        return self.record(Path(entry.origin), status, cause, row, "witness" if is_compared else "")

    def _faulty(
        self, entry: Entry, row: Row, expectation: AgreesWith | NoCrash, has_one_output: bool
    ) -> list[Backend]:
        witness = expectation.witness
        broken = [
            b
            for b, outcome in row.items()
            if has_crashed(outcome) or (witness and outcome.ending.kind == "rejected")
        ]
        if witness is None or not has_one_output:
            return broken
        differing = [
            b for b, outcome in row.items() if outcome.ending.is_answer and expectation.mismatch(outcome)
        ]
        if differing and expectation.mismatch(witness.observe_alone(entry.source, self.runner)):
            return broken
        return [*broken, *differing]
