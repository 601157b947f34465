"""Runs many programs through one driver. One that is rejected, crashes or hangs costs the others nothing."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from harness.emitter import language_comment
from harness.emitter.flags import ENABLE_ASSERTS, experiments_of, flags_of
from harness.files import scratch_folder
from harness.runner.compiler import COMPILE_ERROR, COMPILER_CRASH, compile_file, failed_compilation
from harness.runner.driver import crashed_on, read_outcomes, suspects, write_driver
from harness.runner.modes import PLAIN, Mode
from harness.runner.process import Child, Cut, Limits, crash, lines_of, run_to_end
from harness.runner.resident import ResidentCompiler
from harness.sdk import Dart, SdkError
from harness.sdk.packages import nearest_config, readable_by
from machine.kernel.syntax.language import OLDEST
from machine.outcome import Ending, Outcome

_UNCAUGHT_EXCEPTION = 255
_FEW_FAILURES = 2
# The VM exits on these as it does on an uncaught exception.
_BAD_FLAGS = "Setting VM flags failed"
TRIAL_OUTCOME = Outcome(("ready",))


OnRun = Callable[[Path, Mode], None]
"""Told of each program that has run."""


def unheeded(source: Path, mode: Mode) -> None:
    pass


def write_trial(folder: Path) -> Path:
    """A program that any working Dart gets right."""
    source = folder / "trial.dart"
    source.write_text(f"{language_comment(OLDEST)}void main() {{ print('{TRIAL_OUTCOME.lines[0]}'); }}\n")
    return source


@dataclass(frozen=True)
class Compiled:
    """A Kernel file whose driver can run each of `sources`."""

    dill: Path
    sources: list[Path]


def _halves(sources: list[Path]) -> list[list[Path]]:
    return [sources[: len(sources) // 2], sources[len(sources) // 2 :]]


class Runner:
    def __init__(self, dart: Dart, limits: Limits | None = None, enable_asserts: bool = False) -> None:
        self.dart = dart
        self.limits = limits or Limits()
        self._flags = [
            f"--old-gen-heap-size={self.limits.heap_megabytes}",
            *[ENABLE_ASSERTS] * enable_asserts,
        ]
        self._is_usable = False
        self._compilers: dict[tuple[str, ...], ResidentCompiler] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        for compiler in self._compilers.values():
            compiler.close()

    def _compiler_for(self, source: Path) -> ResidentCompiler:
        experiments = experiments_of(source)
        return self._compilers.setdefault(experiments, ResidentCompiler(self.dart, self.limits, experiments))

    def run(
        self, sources: Sequence[Path], modes: Sequence[Mode] = (PLAIN,), on_run: OnRun = unheeded
    ) -> list[list[Outcome]]:
        """For each program, its outcome in each mode."""
        with scratch_folder() as scratch:
            return self.run_compiled(sources, *self.compile(sources, scratch), modes, on_run)

    def compile(self, sources: Sequence[Path], folder: Path) -> tuple[list[Compiled], dict[Path, Ending]]:
        """Kernel files in `folder` for the programs that compile, and why the others do not.

        A batch that fails is tried again in parts, until each program at fault is known.
        """
        units: list[Compiled] = []
        failures: dict[Path, Ending] = {}
        alike: dict[tuple[Path | None, tuple[str, ...]], list[Path]] = {}
        for source in sources:
            alike.setdefault((nearest_config(source), flags_of(source)), []).append(source)
        pending = list(alike.values())
        while pending:
            if not (batch := pending.pop()):
                continue
            driver = write_driver(batch, folder)
            failure = self._compiler_for(driver).compile(
                driver, driver.with_suffix(".dill"), nearest_config(batch[0])
            )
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
            if failure.kind != "rejected":
                self._check_usable(folder, failure)
            own, others = suspects(failure.text, batch) if failure.kind == "rejected" else ({}, [])
            failures |= {source: Ending("rejected", text.strip()) for source, text in own.items()}
            if len(batch) == 1:
                failures.setdefault(batch[0], failure)
            elif own or others:
                pending += [[source for source in batch if source not in own and source not in others]]
                pending += [[source] for source in others]
            else:
                pending += _halves(batch)
        return units, failures

    def run_compiled(
        self,
        sources: Sequence[Path],
        units: list[Compiled],
        failures: dict[Path, Ending],
        modes: Sequence[Mode],
        on_run: OnRun = unheeded,
    ) -> list[list[Outcome]]:
        outcomes = {source: [Outcome((), ending)] * len(modes) for source, ending in failures.items()}
        for unit in units:
            by_mode = [
                self._run_unit(unit, mode.with_flags(flags_of(unit.sources[0])), on_run) for mode in modes
            ]
            outcomes |= {
                source: [results[index] for results in by_mode] for index, source in enumerate(unit.sources)
            }
        return [outcomes[source] for source in sources]

    def command(self, script: Path, mode: Mode, packages: Path | None = None) -> list[str]:
        return self.dart.run_command(script.absolute(), [*self._flags, *mode.flags], packages=packages)

    def run_alone(self, source: Path, mode: Mode = PLAIN) -> Outcome:
        """Plain `dart FILE`, which tells that an exception was uncaught but not reliably which."""
        flagged, compiler = mode.with_flags(flags_of(source)), self._compiler_for(source)
        if mode != PLAIN and source.suffix == ".dart":
            # The flags would slow the front end down many times over.
            with scratch_folder() as scratch:
                dill = scratch / "alone.dill"
                # Only a compiler of its own can confirm that the file does not compile.
                is_compiled = compiler.is_running and compiler.compile(source, dill) is None
                failure = None if is_compiled else compile_file(self.dart, source, dill, self.limits)
                return Outcome((), failure) if failure else self.run_alone(dill, flagged)
        with readable_by(self.dart, nearest_config(source)) as packages:
            return run_standalone(self.command(source, flagged, packages), self.limits)

    def _run_unit(self, unit: Compiled, mode: Mode, on_run: OnRun) -> list[Outcome]:
        outcomes: list[Outcome] = []
        while len(outcomes) < len(unit.sources):
            secret, numbers = secrets.token_hex(12), range(len(outcomes), len(unit.sources))
            with Child([*self.command(unit.dill, mode), secret, *map(str, numbers)]) as child:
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
                    on_run(unit.sources[len(outcomes)], mode)
                    outcomes.append(outcome)
        return outcomes

    def _check_usable(self, scratch: Path, failure: Ending) -> None:
        """A Dart that cannot run anything is our trouble, not a finding. A front end that reports its own crash has run."""
        if self._is_usable and failure.text.startswith(COMPILER_CRASH):
            return
        if (outcome := self.run_alone(write_trial(scratch))) != TRIAL_OUTCOME:
            raise SdkError(
                f"{self.dart.executable} cannot run a one-line program ({outcome.ending}); pass another with --dart"
            )
        self._is_usable = True


def run_standalone(command: Sequence[str], limits: Limits) -> Outcome:
    # The allowance is for starting up and compiling.
    result = run_to_end(command, limits.seconds + 5, limits.output_bytes)
    if result.cut is not None or result.status == 0:
        ending = result.cut or Ending()
    elif result.status == COMPILE_ERROR:
        ending = failed_compilation(result.stderr)
    elif result.stderr.startswith(_BAD_FLAGS):
        raise SdkError(f"Dart did not start: {result.stderr.strip()[:500]}\nTry another mode or Dart.")
    elif result.status == _UNCAUGHT_EXCEPTION:
        ending = Ending("uncaught", result.stderr.removeprefix("Unhandled exception:\n").partition("\n")[0])
    else:
        ending = crash(result.status, result.stderr)
    return Outcome(lines_of(result.stdout), ending)
