"""Compiles and runs many programs through one driver. One that is rejected, crashes or hangs costs the others nothing."""

import math
import secrets
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from harness.backends.base import Backend, Batch, Observations, Runner
from harness.backends.driver import (
    VM_DRIVER,
    crashed_on,
    near_the_crash,
    read_outcomes,
    suspects,
    write_driver,
)
from harness.emitter import language_comment
from harness.emitter.flags import flags_of
from harness.process import Child, Confined, Cut
from harness.sdk import SdkError
from harness.sdk.packages import nearest_config
from harness.signature import COMPILER_CRASH
from machine.kernel.syntax.language import OLDEST
from machine.outcome import Ending, Outcome

_FEW_FAILURES = 2
TRIAL_OUTCOME = Outcome(("ready",))


class Compile(Protocol):
    def __call__(self, source: Path, output: Path, config: Path | None = None) -> Ending | None:
        """Writes the output, or says why not. `config` stands in for that of the source's own project."""


@dataclass(frozen=True, eq=False)
class Unit:
    """A compiled driver, which can run each of `sources`."""

    output: Path
    sources: tuple[Path, ...]


Build = dict[Path, Unit | Ending]
"""For each program, the unit that holds it, or why it does not compile."""


def write_trial(folder: Path) -> Path:
    """A program that any working Dart gets right."""
    source = folder / "trial.dart"
    source.write_text(f"{language_comment(OLDEST)}void main() {{ print('{TRIAL_OUTCOME.lines[0]}'); }}\n")
    return source


def compatible_groups(sources: Iterable[Path]) -> list[list[Path]]:
    """One driver can only import programs that have the same packages and flags."""
    groups: dict[tuple[Path | None, tuple[str, ...]], list[Path]] = {}
    for source in sources:
        groups.setdefault((nearest_config(source), flags_of(source)), []).append(source)
    return list(groups.values())


def evenly(groups: list[list[Path]], size: int) -> list[list[Path]]:
    """Each group in the fewest parts of at most that size."""
    counted = ((group, math.ceil(len(group) / size)) for group in groups)
    return [group[index::count] for group, count in counted for index in range(count)]


def _halves(sources: list[Path]) -> list[list[Path]]:
    return [sources[: len(sources) // 2], sources[len(sources) // 2 :]]


def build_all(groups: list[list[Path]], folder: Path, compile_: Compile, template: Path = VM_DRIVER) -> Build:
    """A group that fails is tried again in parts, until each program at fault is known."""
    build: Build = {}
    pending, crashes = list(groups), 0
    while pending:
        if not (group := pending.pop()):
            continue
        driver = write_driver(group, folder, template)
        failure = compile_(driver, output := driver.with_suffix(".dill"), nearest_config(group[0]))
        if failure is None:
            build |= dict.fromkeys(group, Unit(output, tuple(group)))
            continue
        if crasher := crashed_on(failure.text, group):
            build[crasher], crashes = failure, crashes + 1
            rest = [source for source in group if source != crasher]
            # A crash names only one program. While reducing, many more follow, and halves find them sooner.
            # In a campaign few do, and each further unit would optimise the core library once more.
            pending += _halves(rest) if crashes > _FEW_FAILURES else [rest]
            continue
        if failure.kind == "rejected":
            own, others = suspects(failure.text, group)
        else:
            _check_usable(failure, folder, compile_)
            own, others = {}, near_the_crash(failure.text, group)
        build |= {source: Ending("rejected", text.strip()) for source, text in own.items()}
        if len(group) == 1:
            build.setdefault(group[0], failure)
        elif own or others:
            pending += [[source for source in group if source not in own and source not in others]]
            pending += [[source] for source in others]
        else:
            pending += _halves(group)
    return build


def _check_usable(failure: Ending, folder: Path, compile_: Compile) -> None:
    """A Dart that compiles nothing is our trouble, not a finding. One that reports its own crash does work."""
    if failure.text.startswith(COMPILER_CRASH):
        return
    if trouble := compile_(write_trial(folder), folder / f"trial_{secrets.token_hex(6)}.dill"):
        raise SdkError(f"Dart cannot run a one-line program ({trouble}); pass another with --dart")


def unit_by_unit(
    batch: Batch, build: Build, run_unit: Callable[[Unit, list[Path]], Iterator[Outcome]]
) -> Observations:
    """`run_unit` gives the outcomes of some programs of one unit, in order."""
    wanted: dict[Unit, list[Path]] = {}
    for source in batch.sources:
        if isinstance(unit := build[source], Ending):
            yield source, Outcome((), unit)
        else:
            wanted.setdefault(unit, []).append(source)
    for unit, sources in wanted.items():
        yield from zip(sources, run_unit(unit, sources), strict=True)


def run_driver(
    command: list[str] | Confined, unit: Unit, sources: list[Path], backend: Backend, runner: Runner
) -> Iterator[Outcome]:
    """After a program that takes the process down, a new process runs the rest."""
    numbers, limits = [str(unit.sources.index(source)) for source in sources], runner.limits
    while numbers:
        secret = secrets.token_hex(12)
        given = secret, *numbers
        with Child(
            command.with_arguments(*given) if isinstance(command, Confined) else [*command, *given]
        ) as child:
            child.stdin.close()
            try:
                child.read_frame(secret, limits.compile_seconds, limits.output_bytes)
            except Cut as cut:
                said = (cut.output.decode(errors="replace") + child.stderr).strip()[:500]
                raise SdkError(
                    f"{backend.name} did not start: {said or 'it printed nothing'}\nTry another mode or Dart."
                ) from None
            for outcome in read_outcomes(child, secret, len(numbers), limits):
                numbers = numbers[1:]
                yield outcome


def with_exception_named(outcome: Outcome, source: Path, backend: Backend, runner: Runner) -> Outcome:
    """A process shows that an exception was uncaught, but not reliably which. The driver can tell."""
    if outcome.ending.kind == "uncaught" and source.suffix == ".dart":
        (detailed,) = runner.run([source], backend)
        if detailed.lines == outcome.lines and detailed.ending.kind in ("error", "value"):
            return detailed
    return outcome
