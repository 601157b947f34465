"""The implementations under test, and running programs on them."""

import os
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from harness.emitter import write_dart
from harness.emitter.flags import ENABLE_ASSERTS, flags_for, flags_of
from harness.files import scratch_folder
from harness.runner.batch import NOBODY, Listener, Runner
from harness.runner.commands import PLACEHOLDER, filled, run_command
from harness.runner.modes import ANALYSIS_CLAIMS, PLAIN, PRECOMPILED, TYPE_CLAIMS, Mode
from harness.runner.process import Limits
from harness.runner.release import has_release_build
from harness.sdk import Dart
from harness.sdk.internals import embeds_compiler
from machine.errors import DartconformError
from machine.kernel.storage.dill.formats import FORMAT_OF_DART
from machine.kernel.syntax.language import is_experimental, language_of
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome

_HANG_SECONDS = 4


def has_readable_kernel(dart: Dart) -> bool:
    return dart.language in FORMAT_OF_DART


@dataclass(frozen=True)
class Target:
    """A Dart in a mode, or else a shell command that runs `{file}` and exits as `dart` does."""

    dart: Dart | None = None
    mode: Mode = PLAIN
    template: str = ""

    @property
    def implementation(self) -> str:
        """The version of a Dart, or the name of a command."""
        return self.dart.version if self.dart else self.mode.name

    @property
    def name(self) -> str:
        return f"{self.dart.version}/{self.mode.name}" if self.dart else self.mode.name

    @property
    def release(self) -> tuple[int, ...] | None:
        return self.dart.release if self.dart else None

    @property
    def warm(self) -> "Target":
        """The same, but never compiled by a front end that has to start first."""
        return Target(self.dart, PRECOMPILED, self.template) if self.mode == PLAIN else self

    @property
    def is_possible(self) -> bool:
        """Whether its Dart has what the mode needs."""
        dart, mode = self.dart, self.mode
        if dart is None:
            return True
        if mode.monitor and not has_readable_kernel(dart):
            return False
        return not mode.is_release or (embeds_compiler if mode.monitor else has_release_build)(dart)

    def has_language_of(self, program: Program) -> bool:
        """A command is taken to have it, but cannot be given flags."""
        if self.dart is None:
            return not flags_for(program)
        if is_experimental(program):
            return self.dart.language == language_of(program)
        return self.dart.language >= language_of(program)

    def command(self, file: Path, needed: Sequence[str] = ()) -> str:
        """As a person would type it, with the flags that the file needs."""
        if self.dart is None:
            return filled(self.template, file)
        flags = [*self.mode.flags, *needed]
        if self.mode.is_release:
            built = file.with_suffix(".exe")
            building = self.dart.native_command(file, built, flags)
            return f"{shlex.join(['dart', *building[1:]])} && {shlex.quote(os.path.join('.', built))}"
        return shlex.join(["dart", *self.dart.run_command(file, flags)[1:]])


def monitors_for(targets: Sequence[Target], always_types: bool = False) -> list[Target]:
    """Both monitors go with a release build. With `always_types`, that of the static types goes with any Dart."""
    wanted = [
        Target(target.dart, TYPE_CLAIMS) for target in targets if always_types or target.mode.is_release
    ]
    wanted += [Target(target.dart, ANALYSIS_CLAIMS) for target in targets if target.mode.is_release]
    return [monitor for monitor in dict.fromkeys(wanted) if monitor.dart and monitor.is_possible]


def command_target(text: str) -> Target:
    name, _, template = text.partition("=")
    if not name.replace("-", "").replace("_", "").isalnum() or PLACEHOLDER not in template:
        raise DartconformError(
            f"`{text}` is not a target; write NAME=COMMAND, with {PLACEHOLDER} in the command where the source goes"
        )
    return Target(None, Mode(name), template)


@contextmanager
def written(programs: Sequence[Program]) -> Iterator[list[Path]]:
    """The programs as Dart files, for as long as the block runs."""
    with scratch_folder() as folder:
        paths = [folder / f"p{index}.dart" for index in range(len(programs))]
        for path, program in zip(paths, programs, strict=True):
            write_dart(program, path)
        yield paths


class Lab:
    def __init__(self, limits: Limits | None = None, enable_asserts: bool = False) -> None:
        self.limits = limits or Limits()
        self.enable_asserts = enable_asserts
        self._runners: dict[Dart, Runner] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        for runner in self._runners.values():
            runner.close()

    def impatient(self) -> "Lab":
        """For the many runs that examine a hang, once it has been seen to outlast the whole limit."""
        return Lab(replace(self.limits, seconds=min(self.limits.seconds, _HANG_SECONDS)), self.enable_asserts)

    def flags_for(self, source: Path) -> tuple[str, ...]:
        """Those that it is run with, besides the mode's."""
        asked = [ENABLE_ASSERTS] if self.enable_asserts else []
        return tuple(dict.fromkeys([*asked, *flags_of(source)]))

    def runner(self, dart: Dart) -> Runner:
        if dart not in self._runners:
            self._runners[dart] = Runner(dart, self.limits, self.enable_asserts)
        return self._runners[dart]

    def run(
        self, sources: Sequence[Path], targets: Sequence[Target], listener: Listener = NOBODY
    ) -> list[dict[Target, Outcome]]:
        """Compiles each program once for each Dart."""
        results: list[dict[Target, Outcome]] = [{} for _ in sources]
        for dart in dict.fromkeys(target.dart for target in targets):
            group = [target for target in targets if target.dart == dart]
            if dart is None:
                rows = [
                    [self._run_command(source, target, listener) for target in group] for source in sources
                ]
            else:
                rows = self.runner(dart).run(sources, [target.mode for target in group], listener)
            for result, row in zip(results, rows, strict=True):
                result.update(zip(group, row, strict=True))
        return results

    def _run_command(self, source: Path, target: Target, listener: Listener) -> Outcome:
        outcome = self.run_alone(source, target)
        listener.has_run(source, target.mode)
        return outcome

    def run_programs(self, programs: Sequence[Program], target: Target) -> list[Outcome]:
        with written(programs) as sources:
            return [result[target] for result in self.run(sources, [target])]

    def run_alone(self, source: Path, target: Target) -> Outcome:
        if target.dart is None:
            return run_command(target.template, source, self.limits)
        return self.runner(target.dart).run_alone(source, target.mode)
