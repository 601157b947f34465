"""From the options that commands share to a campaign's settings, its files and its folder."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from harness.backends import command_named
from harness.model.settings import Settings
from harness.process import Limits, lines_of
from harness.sdk import find_dart
from harness.sdk.locate import as_option, find_builds
from harness.source.files import read_text
from harness.subjects.loading import naming
from machine.errors import DartconformError
from machine.outcome import Ending
from machine.variants import semantics_named

_RESULTS = Path("out")


def target_settings(
    darts: tuple[str, ...],
    modes: tuple[str, ...],
    commands: tuple[str, ...],
    baseline: str | None,
    timeout: float,
    reduce_time: float,
    no_reduce: bool,
    corpora: tuple[Path, ...],
    semantics: str,
) -> Settings:
    """Given only other implementations, it needs no Dart."""
    semantics_named(semantics)
    if missing := [folder for folder in corpora if not folder.is_dir()]:
        raise DartconformError(f"there is no corpus at {missing[0]}; check the path")
    choices = darts or (() if commands else (as_option(find_dart()),))
    found = find_builds([*choices, *filter(None, [baseline])])
    old = found.pop() if baseline else None
    if old in found:
        raise DartconformError(
            f"the baseline is the very Dart under test, {baseline}; give the changed build with --dart"
        )
    settings = Settings(
        tuple(dict.fromkeys(found)),
        tuple(dict.fromkeys(modes)),
        commands,
        semantics=semantics,
        limits=Limits(timeout),
        reduce_seconds=0 if no_reduce else reduce_time,
        corpora=tuple(folder.absolute() for folder in corpora),
        baseline=old,
    )
    names = [dart.label for dart in found] + [command_named(command).name for command in commands]
    if len(set(names)) < len(settings.darts) + len(commands):
        raise DartconformError(
            "two implementations have one name; give each --dart and --target a name of its own"
        )
    settings.backends()
    return settings


def expected_lines(path: Path | None, files: Sequence[Path]) -> tuple[str, ...] | None:
    if path is None:
        return None
    if len(files) != 1:
        raise DartconformError("--expected is the output of one program; check one file at a time with it")
    with naming(path):
        text = read_text(path)
    lines = lines_of((text if "\n" in text else text.replace("\r", "\n")).encode())
    # A finding's `expected.txt` ends so.
    return lines[:-1] if lines[-1:] == (f"<{Ending()}>",) else lines


def new_results_folder(kind: str) -> Path:
    _RESULTS.mkdir(exist_ok=True)
    return (
        _RESULTS / Path(tempfile.mkdtemp(prefix=time.strftime(f"{kind}-%Y%m%d-%H%M%S-"), dir=_RESULTS)).name
    )
