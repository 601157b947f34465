"""A whole Dart file: the language comment, what the code needs, and the code."""

from harness.emitter.spellings import emitter_for
from machine.kernel.language import Language, language_of, spelled
from machine.kernel.nodes import Program
from machine.kernel.walk import room_for_nesting


def language_comment(language: Language) -> str:
    """As the first line of a file, it keeps the SDK and the project from deciding what the file means."""
    return f"// @dart={spelled(language)}\n"


def to_dart(program: Program) -> str:
    """The program must have passed `verify`."""
    with room_for_nesting():
        emitter = emitter_for(program)
        body = emitter.text(emitter.program)
    preamble = ("\n".join(sorted(emitter.imports)), *sorted(emitter.helpers))
    return language_comment(language_of(program)) + "".join(f"{part}\n\n" for part in preamble if part) + body
