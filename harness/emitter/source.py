"""Whole Dart files: the language comment, what the code needs, and the code."""

from dataclasses import replace
from pathlib import Path

from harness.emitter.flags import flags_comment, flags_for
from harness.emitter.spellings import emitter_for
from harness.emitter.spellings.libraries import IN_SEVERAL_FILES, laid_out
from harness.emitter.spellings.privacy import marked_private, settled
from machine.kernel.syntax.language import Language, language_of, spelled
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.walk import room_for_nesting


def language_comment(language: Language) -> str:
    """As the first line of a file, it keeps the SDK and the project from deciding what the file means."""
    return f"// @dart={spelled(language)}\n"


def to_files(program: Program, stem: str, verifies: bool = False) -> dict[str, str]:
    """By name: `STEM.dart`, and then the libraries and parts that lie beside it.

    The program must have passed `verify`, unless this `verifies` it, which is cheaper than doing both.
    """
    with room_for_nesting():
        marked, marks = marked_private(program)
        libraries = settled(laid_out(emitter_for(marked, verifies), stem, marks), marks)
    comment = language_comment(language_of(program))
    files = {name: comment + text for library in libraries for name, text in library.items()}
    files[f"{stem}.dart"] = comment + flags_comment(flags_for(program)) + libraries[0][f"{stem}.dart"]
    return files


def to_dart(program: Program) -> str:
    """As one file, even if its spellings ask for several."""
    spellings = tuple(name for name in program.spellings if name not in IN_SEVERAL_FILES)
    (text,) = to_files(replace(program, spellings=spellings), "main").values()
    return text


def as_listing(files: dict[str, str]) -> str:
    """For reading: the first, and each other one under its name."""
    (_, first), *others = files.items()
    return first + "".join(f"\n// ---- {name}\n{text}" for name, text in others)


def write_dart(program: Program, path: Path, verifies: bool = False) -> None:
    for name, text in to_files(program, path.stem, verifies).items():
        path.with_name(name).write_text(text, encoding="utf-8")
