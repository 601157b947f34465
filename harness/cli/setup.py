"""From the options that commands share to a campaign's settings, its files and its folder."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from harness.campaign.settings import Settings
from harness.lab import Lab, Target
from harness.loading import Uncompiled, load, naming
from harness.runner.process import Limits, lines_of
from harness.sdk import find_dart, pinned_dart
from harness.source.files import as_utf8, read_text
from harness.triage.witnesses import outcome_on, testimony
from machine.errors import DartconformError
from machine.outcome import Ending
from machine.variants import semantics_named

_RESULTS = Path("out")


def target_settings(
    darts: tuple[str, ...],
    modes: tuple[str, ...],
    commands: tuple[str, ...],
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
    found = [find_dart(choice) for choice in darts] or ([] if commands else [find_dart()])
    settings = Settings(
        tuple(dict.fromkeys(found)),
        tuple(dict.fromkeys(modes)),
        commands,
        semantics=semantics,
        limits=Limits(timeout),
        reduce_seconds=0 if no_reduce else reduce_time,
        corpora=tuple(folder.absolute() for folder in corpora),
    )
    settings.targets()
    return settings


def check_usable(file: Path, settings: Settings) -> None:
    """A source that the pinned front end does not compile is the user's mistake only if every other Dart rejects it too."""
    try:
        load(file)
    except Uncompiled:
        with Lab(settings.limits) as lab, as_utf8(file) as source:
            heard = [outcome_on(Target(dart), source, lab) for dart in settings.darts]
            if all(outcome.ending.kind == "rejected" for outcome in heard):
                heard += testimony(source, Target(pinned_dart()), lab).values()
        if all(outcome.ending.kind == "rejected" for outcome in heard):
            raise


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
