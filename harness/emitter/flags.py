"""The flags that a source needs. Ours name them on their second line, and the SDK's tests in their own comments."""

import re
from collections.abc import Sequence
from pathlib import Path

from machine.kernel.syntax.language import experiments_of
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.options import ASSERTIONS

ENABLE_ASSERTS = "--enable-asserts"
EXPERIMENT = "--enable-experiment="
_COMMENT = "// Run with: dart "
_SHARED_OPTIONS = re.compile(rf"^(?:{_COMMENT}|// SharedOptions=)(.*)", re.MULTILINE)
_VM_OPTIONS = re.compile(r"^// VMOptions=(.*)", re.MULTILINE)
# These decide what a program means. Any other flag only decides how the VM runs it.
_OF_MEANING = (ENABLE_ASSERTS, EXPERIMENT, "-D")

Flags = tuple[str, ...]


def flags_for(program: Program) -> Flags:
    flags = [ENABLE_ASSERTS] if ASSERTIONS in program.options else []
    return (*flags, *(EXPERIMENT + name for name in experiments_of(program)))


def flags_comment(flags: Sequence[str]) -> str:
    return f"{_COMMENT}{' '.join(flags)}\n" if flags else ""


def _in_one_spelling(flag: str) -> str:
    """The VM takes `_` for `-` in the name of a flag."""
    flag = re.sub("^--define=", "-D", flag)
    return re.sub("^--[^=]*", lambda name: name[0].replace("_", "-"), flag)


def configurations_of(source: Path) -> list[tuple[Flags, Flags]]:
    """The SDK runs a test once for each `// VMOptions=` line. For each: the flags that decide its meaning, and the rest."""
    is_text = source.suffix.lower() == ".dart" and source.is_file()
    text = source.read_text(encoding="utf-8-sig", errors="replace") if is_text else ""
    shared, configurations = " ".join(_SHARED_OPTIONS.findall(text)), []
    for line in _VM_OPTIONS.findall(text) or [""]:
        flags = dict.fromkeys(_in_one_spelling(word) for word in f"{shared} {line}".split() if word[0] == "-")
        meaning = tuple(flag for flag in flags if flag.startswith(_OF_MEANING))
        configurations.append((meaning, tuple(flag for flag in flags if flag not in meaning)))
    return configurations


def flags_of(source: Path) -> Flags:
    """Those that decide what it means: assertions, experiments and `-D`."""
    return configurations_of(source)[0][0]


def front_end_flags(source: Path) -> Flags:
    return tuple(flag for flag in flags_of(source) if flag != ENABLE_ASSERTS)


def experiments_in(flags: Sequence[str]) -> tuple[str, ...]:
    return tuple(
        name
        for flag in flags
        if flag.startswith(EXPERIMENT)
        for name in flag.removeprefix(EXPERIMENT).split(",")
    )
