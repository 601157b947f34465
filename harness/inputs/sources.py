"""Given `.dart` files. The pinned front end compiles them together, for the machine and, if it is under test, for its VM."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

from harness.backends import Backend, Row, judges_of, pinned_vm, type_monitors
from harness.backends.kernel import UnreadableKernel, lowered
from harness.backends.versions import excuse, on_other_darts
from harness.compare import has_crashed, kind_of_difference
from harness.emitter.flags import configurations_of
from harness.inputs.file_verdicts import FileVerdicts
from harness.inputs.validity import answers, diagnostics_in, is_accepted, marked_as_invalid
from harness.model.expectation import AgreesWith, NoCrash, Rejection
from harness.sdk import PINNED, SdkError
from harness.source.files import name_for_copy
from harness.subjects import TextFile
from harness.subjects.loading import refusal
from harness.triage.comparing import Entry
from machine.errors import InvalidProgram
from machine.kernel.syntax.nodes import Program
from machine.outcome import Ending, Outcome

_PART = re.compile(rb"^part\s+of\b", re.MULTILINE)


def check_sources(files: Sequence[Path], scratch: Path, verdicts: FileVerdicts) -> None:
    originals = {}
    for index, file in enumerate(files):
        try:
            source = TextFile(file).write(scratch / name_for_copy(file, index + 1))
        except InvalidProgram as error:
            verdicts.record(file, "invalid", f"{file}: {error}")
            continue
        if _PART.search(source.read_bytes()):
            verdicts.record(file, "not-applicable", "it has no `main`")
        else:
            originals[source] = file
    with verdicts.runner.batch(list(originals), verdicts.listener) as whole:
        runnable = [source for source in originals if re.search(rb"\b(main|export)\b", source.read_bytes())]
        batch = replace(whole.only(runnable), listener=verdicts.listener)
        programs = lowered(batch)
        for source, file in originals.items():
            entry = verdicts.entry(file, TextFile(file), source, whole)
            is_settled = _ask_the_front_ends(verdicts, entry, source in programs)
            if source not in programs:
                verdicts.record(file, "not-applicable", "it has no `main`")
            elif not is_settled:
                _Source(verdicts, replace(entry, batch=batch)).check(programs[source])


def _ask_the_front_ends(verdicts: FileVerdicts, entry: Entry, is_run: bool) -> bool:
    """Whether that settles it. If it `is_run`, what is wrong with the compilers' front end alone will show there."""
    marks = (True, True) if verdicts.settings.must_be_rejected else marked_as_invalid(entry.source)
    is_chosen = verdicts.backends.__contains__
    for index, judges in enumerate(judges_of(verdicts.backends)):
        held = replace(entry, name=f"{entry.name}-valid{index}")
        rejecting = list(compress(judges.each, marks))
        others = [judge for judge in judges.each[is_run and not any(marks) :] if judge not in rejecting]
        others += [judges.agreement] if judges.agreement and not any(marks) else []
        if row := entry.batch.row(entry.source, rejecting):
            verdicts.hold_to(replace(held, name=f"{held.name}-marked", expectation=Rejection()), row)
        row = entry.batch.row(entry.source, others)
        verdicts.tally.diagnostics.update(diagnostics_in(answers(entry, judges)))
        is_valid = is_accepted(answers(entry, judges))
        if any(map(held.expectation.mismatch, row.values())) or (is_valid and any(map(is_chosen, row))):
            verdicts.hold_to(held, row)
    return any(marks) and not verdicts.settings.must_be_rejected and Path(entry.origin) in verdicts.results


class _Source:
    """A file that is checked by itself is also shown to the other installed Darts, which takes some seconds."""

    def __init__(self, verdicts: FileVerdicts, entry: Entry) -> None:
        self.verdicts, self.entry, self.runner = verdicts, entry, verdicts.runner
        self.file, self.source, self.pinned = Path(entry.origin), entry.source, pinned_vm()
        self.asks_witnesses = len(verdicts.settings.files) == 1 and not verdicts.settings.is_bisecting

    def check(self, program: Program | Ending | InvalidProgram) -> None:
        verdicts = self.verdicts
        asked = [judges.analyzer for judges in judges_of(verdicts.backends)]
        whole = verdicts.row(self.entry)
        row = {backend: outcome for backend, outcome in whole.items() if backend not in asked}
        if verdicts.settings.must_be_rejected:
            # The front end has answered for every part of its Dart that runs programs.
            if commands := {backend: outcome for backend, outcome in row.items() if backend.version is None}:
                verdicts.hold_to(replace(self.entry, expectation=Rejection()), commands)
        elif whole and all(backend.is_monitor for backend in row) and self.file in verdicts.results:
            return
        elif isinstance(program, Ending):
            self._uncompiled(Outcome((), program), row)
        elif isinstance(program, UnreadableKernel):
            # An experiment may give the Kernel new kinds of node.
            verdicts.compare_without_the_machine(self.entry, row, "unsupported", f"its Kernel: {program}")
        elif isinstance(program, InvalidProgram):
            verdicts.record(self.file, "not-applicable", str(program))
        else:
            self._compiled(program, row)

    def _with_own_flags(self, row: Row) -> Row:
        """Each `// VMOptions=` line of the file is one more mode, on each Dart that runs it plainly."""
        configurations, extra = configurations_of(self.source), Row()
        for meaning, flags in dict.fromkeys(configurations):
            if set(meaning) != set(configurations[0][0]):
                line = " ".join([*meaning, *flags]) or "no flags"
                self.verdicts.note(
                    self.file, f"is not run with {line}: only its first VMOptions line decides what it means"
                )
            elif flags:
                backends = filter(None, (backend.with_vm_options(flags) for backend in row))
                try:
                    extra |= self.entry.batch.only([self.source]).row(self.source, backends)
                except SdkError as error:
                    self.verdicts.note(self.file, f"is not run with {' '.join(flags)}: {error}")
        return row | extra

    def _without_excused(self, row: Row, witness: Backend, right: Outcome) -> tuple[Row, str]:
        """And an excuse, if there was one. `right` is what the witness does."""
        excuses: dict[str, str | None] = {}
        for backend, outcome in row.items():
            if (
                backend.semantics
                and kind_of_difference(right, outcome)
                and backend.implementation not in excuses
            ):
                excuses[backend.implementation] = reason = excuse(
                    self.source, backend, outcome, witness, self.runner
                )
                if reason and any(
                    own.implementation == backend.implementation for own in self.verdicts.backends
                ):
                    self.verdicts.note(
                        self.file, f"is not compared on Dart {backend.implementation}: {reason}"
                    )
        kept = {
            backend: outcome for backend, outcome in row.items() if not excuses.get(backend.implementation)
        }
        return kept, next(filter(None, excuses.values()), "")

    def _compiled(self, program: Program, row: Row) -> None:
        batch, (monitor,) = self.entry.batch, type_monitors([self.pinned])
        if any((backend.release or PINNED)[:2] != PINNED for backend in row):
            row, cause = self._without_excused(row, self.pinned, batch.outcomes(self.pinned)[self.source])
            if not row:
                return self.verdicts.record(self.file, "not-applicable", f"{self.file}: {cause}")
        claims = batch.outcomes(monitor)[self.source].ending
        distrust = f"the pinned front end's Kernel for it has a {claims}" if claims.kind == "unsound" else ""
        self.verdicts.compare(self.entry, program, row := self._with_own_flags(row), distrust)
        return self._note_dissent(row)

    def _note_dissent(self, row: Row) -> None:
        """Most often an older Dart has a bug that was mended since, so this is no finding."""
        result = self.verdicts.results[self.file]
        if not self.asks_witnesses or result.status not in ("agree", "unsupported") or result.basis == "user":
            return
        backend, outcome = next(iter(row.items()))
        if outcome.ending.is_answer:
            dissent = tuple(
                other.implementation
                for other, said in on_other_darts(self.source, backend.plainest(), self.runner).items()
                if kind_of_difference(outcome, said)
                and not excuse(self.source, other, said, backend, self.runner)
            )
            self.verdicts.results[self.file] = replace(result, dissent=dissent)

    def _uncompiled(self, failure: Outcome, outcomes: Row) -> None:
        verdicts, entry, cause = (
            self.verdicts,
            self.entry,
            f"{self.file}: {refusal(self.source, failure.ending)}",
        )
        row = {
            backend: outcome for backend, outcome in outcomes.items() if backend.version and backend.semantics
        }
        heard = row | (baseline := verdicts.baseline_row(entry))
        for old, said in baseline.items():
            if said.ending.kind == "rejected" and any(outcome.ending.is_answer for outcome in row.values()):
                return verdicts.hold_to(replace(entry, expectation=Rejection(said, "witness", old)), row)
        if self.asks_witnesses and not any(outcome.ending.is_answer for outcome in heard.values()):
            heard |= on_other_darts(self.source, self.pinned, self.runner)
        if (witness := verdicts.most_trusted(heard)) is None:
            if crashed := {backend: outcome for backend, outcome in row.items() if has_crashed(outcome)}:
                return verdicts.hold_to(replace(entry, expectation=NoCrash()), crashed)
            return verdicts.record(self.file, "not-applicable", cause)
        blamed, excused = self._without_excused(row | {self.pinned: failure}, witness, heard[witness])
        if self.pinned not in blamed:
            cause = cause if (witness.release or ())[:2] > PINNED else f"{self.file}: {excused}"
            unsound = {backend: said for backend, said in outcomes.items() if said.ending.kind == "unsound"}
            return verdicts.compare_without_the_machine(entry, blamed | unsound, "not-applicable", cause)
        if self.pinned not in row and (baseline or any(backend.plainest() == self.pinned for backend in row)):
            del blamed[self.pinned]
        return verdicts.hold_to(
            replace(entry, expectation=AgreesWith(heard[witness], witness=witness)), blamed
        )
