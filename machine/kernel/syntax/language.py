"""The version of the Dart language that a program is written in."""

from dataclasses import replace

from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.options import OPTIONS, RELEASES
from machine.kernel.syntax.spellings import SPELLINGS

Language = tuple[int, ...]

# The versions in which a verified tree is known to have one and the same meaning.
LANGUAGES: dict[str, Language] = {f"3.{minor}": (3, minor) for minor in range(15)}
OLDEST, NEWEST = min(LANGUAGES.values()), max(LANGUAGES.values())


def spelled(language: Language) -> str:
    return ".".join(map(str, language))


def needed_language(program: Program) -> Language:
    """The oldest that has the program's constructs, spellings and options."""
    has_extension_types = any(extension.is_type for extension in program.extensions)
    needs = [*(SPELLINGS[name] for name in program.spellings), *(OPTIONS[name] for name in program.options)]
    return max([(3, 3) if has_extension_types else OLDEST, *needs])


def language_of(program: Program) -> Language:
    return needed_language(program) if program.language is None else LANGUAGES[program.language]


def experiments_of(program: Program) -> list[str]:
    """With one, only a Dart of its very language runs the program, and only with a flag."""
    return [name for name in program.options if language_of(program) < RELEASES.get(name, OLDEST)]


def written_for(program: Program, dart_release: tuple[int, ...] | None) -> Program:
    """Gives one that names no language the newest that this Dart has; for no Dart, the oldest that will do."""
    if program.language is not None:
        released = [
            RELEASES[name] for name in experiments_of(program) if RELEASES[name] <= (dart_release or OLDEST)
        ]
        return replace(program, language=spelled(max(released))) if released else program
    language = needed_language(program)
    if dart_release is not None:
        language = max(language, min(dart_release[:2], NEWEST))
    return replace(program, language=spelled(language))


def in_older_languages(program: Program) -> list[Program]:
    """The same tree in each older language that has its constructs, oldest first, and needs no further flag."""
    own = language_of(program)
    needed = max([needed_language(program), *(RELEASES.get(name, OLDEST) for name in program.options)])
    return [
        replace(program, language=name) for name, language in LANGUAGES.items() if needed <= language < own
    ]
