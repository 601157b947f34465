"""Runs many programs through one driver. One that is rejected, crashes or hangs costs the others nothing."""

import math
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from harness.emitter import language_comment
from harness.emitter.flags import ENABLE_ASSERTS, flags_of, front_end_flags
from harness.files import scratch_folder
from harness.runner.builds import Build, Compiled
from harness.runner.compiler import COMPILER_CRASH, compile_file
from harness.runner.driver import crashed_on, near_the_crash, read_outcomes, suspects, write_driver
from harness.runner.modes import ANALYSIS_CLAIMS, AOT, PLAIN, TYPE_CLAIMS, Mode
from harness.runner.monitoring import SOUND, monitored_outcomes
from harness.runner.process import Child, Cut, Limits
from harness.runner.release import ReleaseCompiler, release_compiler
from harness.runner.resident import ResidentCompiler
from harness.runner.standalone import outcome_of_process, run_process
from harness.sdk import Dart, SdkError
from harness.sdk.packages import nearest_config, readable_by
from machine.kernel.syntax.language import OLDEST
from machine.outcome import Ending, Outcome
from machine.variants.monitors import Report

_FEW_FAILURES = 2
# The analysis sees all of a batch at once. docs/measurements.md has what that hides and saves.
RELEASE_BATCH = 100
TRIAL_OUTCOME = Outcome(("ready",))


class Listener:
    def has_run(self, source: Path, mode: Mode) -> None:
        pass

    def has_monitored(self, report: Report) -> None:
        pass


NOBODY = Listener()


def write_trial(folder: Path) -> Path:
    """A program that any working Dart gets right."""
    source = folder / "trial.dart"
    source.write_text(f"{language_comment(OLDEST)}void main() {{ print('{TRIAL_OUTCOME.lines[0]}'); }}\n")
    return source


def _halves(sources: list[Path]) -> list[list[Path]]:
    return [sources[: len(sources) // 2], sources[len(sources) // 2 :]]


def _compatible_groups(sources: Sequence[Path]) -> list[list[Path]]:
    """One driver can only import programs that have the same packages and flags."""
    groups: dict[tuple[Path | None, tuple[str, ...]], list[Path]] = {}
    for source in sources:
        groups.setdefault((nearest_config(source), flags_of(source)), []).append(source)
    return list(groups.values())


class Runner:
    def __init__(self, dart: Dart, limits: Limits | None = None, enable_asserts: bool = False) -> None:
        self.dart = dart
        self.limits = limits or Limits()
        self._asked = [ENABLE_ASSERTS] if enable_asserts else []
        self._flags = [f"--old-gen-heap-size={self.limits.heap_megabytes}", *self._asked]
        self._usable: set[Mode] = set()
        self._release_compilers: dict[Mode, ReleaseCompiler] = {}
        self._compilers: dict[tuple[str, ...], ResidentCompiler] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        for compiler in self._compilers.values():
            compiler.close()
        for release in self._release_compilers.values():
            release.close()

    def _built_as(self, mode: Mode) -> Mode:
        """A native executable holds no Kernel, so on a full SDK the monitor needs a build of its own."""
        if not mode.is_release:
            return PLAIN
        return ANALYSIS_CLAIMS if mode.monitor and self.dart.is_full_sdk else AOT

    def _release(self, mode: Mode) -> ReleaseCompiler:
        if (mode := self._built_as(mode)) not in self._release_compilers:
            self._release_compilers[mode] = release_compiler(
                self.dart, self.limits, self._asked, bool(mode.monitor)
            )
        return self._release_compilers[mode]

    def _compiler_for(self, source: Path) -> ResidentCompiler:
        flags = front_end_flags(source)
        return self._compilers.setdefault(flags, ResidentCompiler(self.dart, self.limits, flags))

    def run(
        self, sources: Sequence[Path], modes: Sequence[Mode] = (PLAIN,), listener: Listener = NOBODY
    ) -> list[list[Outcome]]:
        """For each program, its outcome in each mode."""
        with scratch_folder() as scratch:
            outcomes = self.run_in_modes(self.compile(sources, scratch), modes, listener)
        return [outcomes[source] for source in sources]

    def run_in_modes(
        self, build: Build, modes: Sequence[Mode], listener: Listener = NOBODY
    ) -> dict[Path, list[Outcome]]:
        """As `run`, from a plain build."""
        with scratch_folder() as scratch:
            kinds = dict.fromkeys(map(self._built_as, modes))
            builds = {
                kind: self.for_release(build, scratch, kind) if kind.is_release else build for kind in kinds
            }
            by_mode = [self.run_build(builds[self._built_as(mode)], mode, listener) for mode in modes]
        return {source: [outcomes[source] for outcomes in by_mode] for source in build.sources}

    def compile(self, sources: Sequence[Path], folder: Path) -> Build:
        """To Kernel files in `folder`."""
        return self._build(_compatible_groups(sources), folder, PLAIN)

    def for_release(self, build: Build, folder: Path, mode: Mode, batch_size: int = RELEASE_BATCH) -> Build:
        """The programs of a plain build, through the release pipeline."""
        batches = []
        for group in _compatible_groups([source for unit in build.units for source in unit.wanted]):
            count = math.ceil(len(group) / batch_size)
            batches += [group[index::count] for index in range(count)]
        release = self._build(batches, folder, mode)
        return Build(release.units, build.failures | release.failures)

    def _build(self, pending: list[list[Path]], folder: Path, mode: Mode) -> Build:
        """A batch that fails is tried again in parts, until each program at fault is known."""
        units: list[Compiled] = []
        failures: dict[Path, Ending] = {}
        while pending:
            if not (batch := pending.pop()):
                continue
            driver = write_driver(batch, folder)
            compiler = self._release(mode) if mode.is_release else self._compiler_for(driver)
            failure = compiler.compile(driver, driver.with_suffix(".dill"), nearest_config(batch[0]))
            if failure is None:
                units.append(Compiled(driver.with_suffix(".dill"), batch))
                continue
            if crasher := crashed_on(failure.text, batch):
                rest = [source for source in batch if source != crasher]
                # A crash names only one program. While reducing, many more follow, and halves find them sooner.
                # In a campaign few do, and each further unit would optimise the core library once more.
                pending += _halves(rest) if len(failures) >= _FEW_FAILURES else [rest]
                failures[crasher] = failure
                continue
            own: dict[Path, str]
            if failure.kind != "rejected":
                self._check_usable(folder, failure, mode)
                own, others = {}, near_the_crash(failure.text, batch)
            else:
                own, others = suspects(failure.text, batch)
            failures |= {source: Ending("rejected", text.strip()) for source, text in own.items()}
            if len(batch) == 1:
                failures.setdefault(batch[0], failure)
            elif own or others:
                pending += [[source for source in batch if source not in own and source not in others]]
                pending += [[source] for source in others]
            else:
                pending += _halves(batch)
        return Build(units, failures)

    def run_build(self, build: Build, mode: Mode, listener: Listener = NOBODY) -> dict[Path, Outcome]:
        outcomes = {source: Outcome((), ending) for source, ending in build.failures.items()}
        for unit in build.units:
            flagged = mode.with_flags(flags_of(unit.sources[0]))
            if mode.monitor:
                results = self._monitored(unit.output, unit.wanted, flagged, listener)
                results = [self._own_fault(*pair, mode) for pair in zip(unit.wanted, results, strict=True)]
            else:
                results = self._run_unit(unit, flagged, listener)
            outcomes.update(zip(unit.wanted, results, strict=True))
        return outcomes

    def command(self, script: Path, mode: Mode, packages: Path | None = None) -> list[str]:
        if mode.is_release:
            return self._release(mode).command(script, [*self._flags, *mode.flags])
        return self.dart.run_command(script.absolute(), [*self._flags, *mode.flags], packages=packages)

    def compile_alone(self, source: Path, output: Path, mode: Mode = PLAIN) -> Ending | None:
        """Without a driver. Only a front end of its own can confirm that the file does not compile."""
        compiler = self._compiler_for(source)
        is_compiled = compiler.is_running and compiler.compile(source, output) is None
        if not is_compiled and (failure := compile_file(self.dart, source, output, self.limits)):
            return failure
        if not mode.is_release:
            return None
        output.unlink()
        return self._release(mode).compile(source, output)

    def run_alone(self, source: Path, mode: Mode = PLAIN) -> Outcome:
        """Plain `dart FILE`, which tells that an exception was uncaught but not reliably which."""
        flagged = mode.with_flags(flags_of(source))
        if mode != PLAIN and source.suffix.lower() == ".dart":
            # The flags would slow the front end down many times over.
            with scratch_folder() as scratch:
                failure = self.compile_alone(source, output := scratch / "alone.dill", mode)
                if failure:
                    return Outcome((), failure)
                return self._own_fault(source, self.run_alone(output, flagged), mode)
        if mode.monitor:
            return self._monitored(source, [None], mode, NOBODY)[0]
        with readable_by(self.dart, nearest_config(source)) as packages:
            return outcome_of_process(run_process(self.command(source, flagged, packages), self.limits))

    def _monitored(
        self, dill: Path, sources: Sequence[Path | None], mode: Mode, listener: Listener
    ) -> list[Outcome]:
        assert mode.monitor is not None
        has_asserts = ENABLE_ASSERTS in (*self._asked, *mode.flags)
        return list(monitored_outcomes(dill, sources, mode.monitor, has_asserts, listener.has_monitored))

    def _own_fault(self, source: Path, outcome: Outcome, mode: Mode) -> Outcome:
        """The analysis trusts the static types, so where those are wrong it is not to blame."""
        if mode.monitor != "analysis" or outcome.ending.found_no_broken_claim:
            return outcome
        if self.run_alone(source, TYPE_CLAIMS).ending.found_no_broken_claim:
            return outcome
        return Outcome((), Ending("unchecked", "the static types do not hold"))

    def _run_unit(self, unit: Compiled, mode: Mode, listener: Listener) -> list[Outcome]:
        outcomes: list[Outcome] = []
        wanted = unit.wanted
        while len(outcomes) < len(wanted):
            secret, numbers = secrets.token_hex(12), [*map(unit.sources.index, wanted[len(outcomes) :])]
            with Child([*self.command(unit.output, mode), secret, *map(str, numbers)]) as child:
                child.stdin.close()
                try:
                    child.read_frame(secret, self.limits.compile_seconds, self.limits.output_bytes)
                except Cut as cut:
                    said = (cut.output.decode(errors="replace") + child.stderr).strip()[
                        :500
                    ] or "it printed nothing"
                    raise SdkError(
                        f"Dart {self.dart.version} did not start in mode {mode.name}: {said}\nTry another mode or Dart."
                    ) from None
                for outcome in read_outcomes(child, secret, len(numbers), self.limits):
                    listener.has_run(wanted[len(outcomes)], mode)
                    outcomes.append(outcome)
        return outcomes

    def _check_usable(self, scratch: Path, failure: Ending, mode: Mode) -> None:
        """A Dart that cannot run anything is our trouble, not a finding. A front end that reports its own crash has run."""
        if mode in self._usable and failure.text.startswith(COMPILER_CRASH):
            return
        if (outcome := self.run_alone(write_trial(scratch), mode)) not in (TRIAL_OUTCOME, SOUND):
            raise SdkError(
                f"{self.dart.executable} cannot run a one-line program ({outcome.ending}); pass another with --dart"
            )
        self._usable.add(mode)
