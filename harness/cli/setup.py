"""From the options that commands share to a campaign's settings and its folder."""

import tempfile
import time
from pathlib import Path

from harness.campaign.settings import Settings
from harness.runner.process import Limits
from harness.sdk import find_dart
from machine.errors import DartconformError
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


def new_results_folder(kind: str) -> Path:
    _RESULTS.mkdir(exist_ok=True)
    return (
        _RESULTS / Path(tempfile.mkdtemp(prefix=time.strftime(f"{kind}-%Y%m%d-%H%M%S-"), dir=_RESULTS)).name
    )
