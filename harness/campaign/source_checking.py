"""Given `.dart` files. The pinned front end compiles them together, for the machine and, if it is under test, for its VM."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from harness.campaign.file_verdicts import FileVerdicts, Row, has_crashed, stated
from harness.compare import kind_of_difference
from harness.emitter.flags import configurations_of
from harness.lab import Target
from harness.loading import read_kernel, refusal
from harness.runner.modes import IGNORE_UNKNOWN_FLAGS, PLAIN, TYPE_CLAIMS, mode_named
from harness.runner.monitoring import library_of
from harness.sdk import Dart, SdkError, pinned_dart
from harness.source.files import as_utf8
from harness.triage.finding import Reference
from harness.triage.witnesses import excuse, testimony
from machine.errors import InvalidProgram
from machine.kernel.storage.dill import read_component
from machine.kernel.storage.dill.component import Component
from machine.outcome import Outcome

_KNOWS_ITS_BUILD = re.compile(rb"dart\.vm\.product|dart(:|\.library\.)mirrors")


class SourceCheck:
    """A file that is checked by itself is also shown to the other installed Darts, which takes some seconds."""

    def __init__(self, verdicts: FileVerdicts) -> None:
        self.verdicts, self.lab, self.targets = verdicts, verdicts.lab, verdicts.targets
        self.pinned = Target(pinned_dart())
        self.tests_another_dart = any(target.dart not in (None, self.pinned.dart) for target in self.targets)
        self.asks_witnesses = len(verdicts.settings.files) == 1

    def check(self, files: Sequence[Path], scratch: Path) -> None:
        with ExitStack() as copies:
            originals = {}
            for file in files:
                try:
                    source = copies.enter_context(as_utf8(file))
                except InvalidProgram as error:
                    self.verdicts.record(file, "invalid", f"{file}: {error}")
                    continue
                if re.search(rb"\b(main|export)\b", source.read_bytes()):
                    originals[source] = file
                else:
                    self.verdicts.record(file, "not-applicable", "it has no `main`")
            self._check_programs(originals, scratch)

    def _check_programs(self, originals: dict[Path, Path], scratch: Path) -> None:
        runner, listener = self.lab.runner(pinned_dart()), self.verdicts.listener
        build, monitor = runner.compile(list(originals), scratch), replace(self.pinned, mode=TYPE_CLAIMS)
        own = list(dict.fromkeys([*(t for t in self.targets if t.dart == self.pinned.dart), monitor]))
        if self.tests_another_dart and self.pinned not in own:
            # Another Dart's language is in doubt only where it does something else than this.
            own.append(self.pinned)
        rows = runner.run_in_modes(build, [target.mode for target in own], listener)
        others = self.lab.run(
            build.sources, [target for target in self.targets if target not in own], listener
        )
        outcomes = {
            source: dict(zip(own, rows[source], strict=True)) | other
            for source, other in zip(build.sources, others, strict=True)
        }
        for source, ending in build.failures.items():
            self._uncompiled(originals[source], source, Outcome((), ending), outcomes[source])
        for unit in build.units:
            try:
                component = read_component(read_kernel(unit.output))
            except InvalidProgram as error:
                # An experiment may give the Kernel new kinds of node.
                for source in unit.sources:
                    entry = self.verdicts.entry(originals[source], source, None, stated(Outcome(())))
                    row = {target: outcomes[source][target] for target in self.targets}
                    self.verdicts.compare_without_the_machine(
                        entry, row, "unsupported", f"its Kernel: {error}"
                    )
                continue
            for source in unit.sources:
                self._compiled(
                    originals[source], source, component, outcomes[source], outcomes[source][monitor]
                )

    def _with_own_flags(self, file: Path, source: Path, row: Row) -> Row:
        """Each `// VMOptions=` line of the file is one more mode, on each Dart that runs it plainly."""
        configurations, row = configurations_of(source), dict(row)
        darts = [target.dart for target in row if target.mode == PLAIN]
        for meaning, flags in dict.fromkeys(configurations):
            if set(meaning) != set(configurations[0][0]):
                line = " ".join([*meaning, *flags]) or "no flags"
                self.verdicts.note(
                    file, f"is not run with {line}: only its first VMOptions line decides what it means"
                )
            elif flags:
                # The SDK's own test runner passes over flags that a build lacks, too.
                mode = mode_named(" ".join([IGNORE_UNKNOWN_FLAGS, *flags]))
                try:
                    row |= self.lab.run([source], [Target(dart, mode) for dart in darts])[0]
                except SdkError as error:
                    self.verdicts.note(file, f"is not run with {' '.join(flags)}: {error}")
        return row

    def _without_excused(
        self, file: Path, source: Path, row: Row, witness: Dart, right: Outcome
    ) -> tuple[Row, str]:
        """And an excuse, if there was one. `right` is what the witness does."""
        excuses: dict[Dart | None, str | None] = {}
        for target, outcome in row.items():
            differs = not target.mode.monitor and kind_of_difference(right, outcome)
            if differs and target.dart and target.dart not in excuses:
                excuses[target.dart] = excuse(source, target.dart, outcome, witness, self.lab)
        for dart, reason in excuses.items():
            if dart and reason and any(target.dart == dart for target in self.targets):
                self.verdicts.note(file, f"is not compared on Dart {dart.version}: {reason}")
        kept = {target: outcome for target, outcome in row.items() if not excuses.get(target.dart)}
        return kept, next(filter(None, excuses.values()), "")

    def _compiled(
        self, file: Path, source: Path, component: Component, outcomes: Row, claims: Outcome
    ) -> None:
        """`claims` is how those of the pinned front end have fared."""
        verdicts = self.verdicts
        try:
            program = component.program(library_of(source, component))
        except InvalidProgram as error:
            return verdicts.record(file, "not-applicable", str(error))
        row, cause = {target: outcomes[target] for target in self.targets}, ""
        if self.tests_another_dart:
            row, cause = self._without_excused(file, source, row, pinned_dart(), outcomes[self.pinned])
        row = self._with_own_flags(file, source, row)
        if any(target.mode.is_release for target in row) and _KNOWS_ITS_BUILD.search(source.read_bytes()):
            verdicts.note(file, "is not compared in the mode aot: it means something else in a release build")
            row = {target: outcome for target, outcome in row.items() if not target.mode.is_release}
            cause = cause or "it means something else in a release build"
        if all(target.mode.monitor for target in row):
            return verdicts.record(file, "not-applicable", f"{file}: {cause}")
        distrust = ""
        if not claims.ending.found_no_broken_claim:
            distrust = f"the pinned front end's Kernel for it has a {claims.ending}"
        verdicts.compare(file, program, source, row, distrust)
        return self._note_dissent(source, row)

    def _note_dissent(self, source: Path, row: Row) -> None:
        """Most often an older Dart has a bug that was mended since, so this is no finding."""
        results = self.verdicts.tally.results
        target, outcome = next(iter(row.items()))
        is_unvouched = results[-1].status in ("agree", "unsupported") and results[-1].basis != "user"
        if not self.asks_witnesses or not is_unvouched or target.dart is None or not outcome.ending.is_answer:
            return
        dissent = tuple(
            dart.version
            for dart, said in testimony(source, Target(target.dart), self.lab).items()
            if kind_of_difference(outcome, said) and not excuse(source, dart, said, target.dart, self.lab)
        )
        results[-1] = replace(results[-1], dissent=dissent)

    def _uncompiled(self, file: Path, source: Path, failure: Outcome, outcomes: Row) -> None:
        verdicts, cause = self.verdicts, str(refusal(source, failure.ending))
        row = {target: outcomes[target] for target in self.targets if target.dart and not target.mode.monitor}
        heard = dict(row)
        if self.asks_witnesses and not any(outcome.ending.is_answer for outcome in row.values()):
            heard |= {Target(dart): said for dart, said in testimony(source, self.pinned, self.lab).items()}
        entry = verdicts.entry(file, source, None, stated(Outcome(())))
        accepting = [target for target, outcome in heard.items() if outcome.ending.is_answer]
        witness = max(accepting, key=lambda target: target.release or (), default=None)
        if witness is None or witness.dart is None:
            if crashed := {target: outcome for target, outcome in row.items() if has_crashed(outcome)}:
                return verdicts.hold_to(replace(entry, reference=Reference("no-crash")), crashed)
            return verdicts.record(file, "not-applicable", f"{file}: {cause}")
        blamed, excused = self._without_excused(
            file, source, row | {self.pinned: failure}, witness.dart, heard[witness]
        )
        if self.pinned not in blamed:
            is_newer = witness.dart.language > pinned_dart().language
            cause = f"{file}: {cause if is_newer else excused}"
            unsound = {target: said for target, said in outcomes.items() if said.ending.kind == "unsound"}
            return verdicts.compare_without_the_machine(entry, blamed | unsound, "not-applicable", cause)
        if any(target.dart == self.pinned.dart for target in row) and self.pinned not in row:
            del blamed[self.pinned]
        entry = replace(entry, run=stated(heard[witness]), reference=Reference("witness", witness))
        return verdicts.hold_to(entry, blamed)
