"""The flags that a source needs. It names them on its second line, for people and for the runner."""

from collections.abc import Sequence
from pathlib import Path

from machine.kernel.syntax.language import is_experimental
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.options import ASSERTIONS, NULL_AWARE_ELEMENTS

ENABLE_ASSERTS = "--enable-asserts"
_EXPERIMENT = f"--enable-experiment={NULL_AWARE_ELEMENTS}"
_COMMENT = "// Run with: dart "


def flags_for(program: Program) -> tuple[str, ...]:
    flags = [ENABLE_ASSERTS] if ASSERTIONS in program.options else []
    return (*flags, _EXPERIMENT) if is_experimental(program) else tuple(flags)


def flags_comment(flags: Sequence[str]) -> str:
    return f"{_COMMENT}{' '.join(flags)}\n" if flags else ""


def flags_of(source: Path) -> tuple[str, ...]:
    """Only those that we write, so that a file cannot choose how the VM is run."""
    if source.suffix.lower() != ".dart" or not source.is_file():
        return ()
    with source.open(errors="replace") as file:
        _, line = file.readline(), file.readline()
    named = line.split() if line.startswith(_COMMENT) else []
    return tuple(flag for flag in (ENABLE_ASSERTS, _EXPERIMENT) if flag in named)


def experiments_of(source: Path) -> tuple[str, ...]:
    """Those of its flags that are for the front end."""
    return tuple(flag for flag in flags_of(source) if flag != ENABLE_ASSERTS)
