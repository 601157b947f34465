"""A program as text: its main file, and the libraries and parts that it needs, side by side in one folder."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote, urlparse

from tree_sitter import Node

from harness.emitter import language_comment
from harness.files import scratch_folder
from harness.sdk import PINNED
from harness.sdk.packages import marked_language, package_file, package_language
from harness.source.grammar import DIRECTIVES, descendants, parse, text_of, tokens
from machine.errors import InvalidProgram
from machine.kernel.storage import codec
from machine.kernel.syntax.language import Language

MAIN = "repro.dart"

Files = dict[str, str]
"""By name. `repro.dart` comes first, and the others are called `repro.*.dart`."""

_MAX_FILES = 500
_SCRIPT_TAG = re.compile(r"\A#!.*\n")
_OWN_URI = re.compile(r"""(?<=['"])repro(?=(\.\w+)*\.dart['"])""")
_DIRECTIVE = re.compile(r"^\s*(?:import|export|part)\b[^;]*;", re.MULTILINE)


def read_text(path: Path) -> str:
    """In UTF-8, or in the encoding that its byte-order mark names."""
    data = codec.read_bytes(path)
    try:
        return data.decode(json.detect_encoding(data)).replace("\r\n", "\n")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidProgram(
            f"line {line} has the byte 0x{error.object[error.start]:02X}, which is not UTF-8. "
            "The file seems to be in a legacy encoding such as Windows-1252; save it as UTF-8"
        ) from None


def uris_in(root: Node) -> Iterator[tuple[Node, str]]:
    for directive in root.children:
        if directive.type in DIRECTIVES:
            for node in descendants(directive):
                if node.type == "uri":
                    yield node, text_of(node).decode().removeprefix("r").strip("'\"")


def _file_at(uri: str, source: Path, main: Path) -> Path | None:
    parsed = urlparse(uri)
    if parsed.scheme == "package":
        return package_file(uri, main)
    path = source.parent / unquote(parsed.path)
    return path.resolve() if parsed.scheme in ("", "file") and path.is_file() else None


def _name_for(path: Path, main: Path, taken: Sequence[str]) -> str:
    stem = re.sub(r"\W", "_", path.stem.removeprefix(f"{main.stem}."))
    names = (f"repro.{stem}{number or ''}.dart" for number in range(len(taken) + 1))
    return next(name for name in names if name not in taken)


def _read_all(main: Path) -> dict[Path, tuple[str, str]]:
    """Each file with its new name, and its text with the new names of the others."""
    names, found = {main.resolve(): MAIN}, {}
    pending = list(names)
    while pending:
        path = pending.pop(0)
        try:
            text = _SCRIPT_TAG.sub("", read_text(path)).encode()
        except InvalidProgram as error:
            raise InvalidProgram(str(error) if names[path] == MAIN else f"in {path.name}, {error}") from None
        for node, uri in reversed(list(uris_in(parse(text)))):
            if (other := _file_at(uri, path, main)) is None:
                continue
            if other not in names:
                names[other] = _name_for(other, main, list(names.values()))
                pending.append(other)
            text = text[: node.start_byte] + f"'{names[other]}'".encode() + text[node.end_byte :]
        if len(names) > _MAX_FILES:
            raise InvalidProgram(f"it needs more than {_MAX_FILES} files; remove some of its imports")
        found[path] = names[path], text.decode().removesuffix("\n") + "\n"
    return found


def _marked(text: str, language: Language | None) -> str:
    if language is None or marked_language(text.encode()):
        return text
    return language_comment(language) + text


def read_files(main: Path) -> Files:
    """They need no project around them: a file of a package is copied too, and names the package's language."""
    return {name: _in_its_language(text, path, main) for path, (name, text) in _read_all(main).items()}


def _in_its_language(text: str, path: Path, main: Path) -> str:
    language = package_language(path, main)
    return _marked(text, language and min(language, PINNED))


def standalone_text(path: Path, main: Path) -> str:
    """Of one file of a program. It names the language of its package."""
    return _in_its_language(_SCRIPT_TAG.sub("", read_text(path)), path, main)


def in_language(files: Files, language: Language) -> Files:
    """Those that name no language are given this one."""
    return {name: _marked(text, language) for name, text in files.items()}


def renamed(files: Files, stem: str) -> dict[str, str]:
    return {
        stem + name.removeprefix("repro"): _DIRECTIVE.sub(lambda found: _OWN_URI.sub(stem, found[0]), text)
        for name, text in files.items()
    }


def words_of(files: Files) -> tuple[bytes, ...]:
    """What is left without comments and layout."""
    return tuple(text_of(token) for text in files.values() for token in tokens(parse(text.encode())))


def write_files(files: Files, path: Path) -> Path:
    """With `path` for the main one."""
    for name, text in renamed(files, path.stem).items():
        path.with_name(name).write_text(text, encoding="utf-8")
    return path


@contextmanager
def written_files(programs: Sequence[Files]) -> Iterator[list[Path]]:
    """The main file of each, for as long as the block runs."""
    with scratch_folder() as folder:
        yield [write_files(files, folder / f"p{index}.dart") for index, files in enumerate(programs)]


def name_for_copy(file: Path, number: int = 0) -> str:
    """Like the file's own, and safe in a URI."""
    return f"{re.sub(r'[^A-Za-z0-9_-]', '_', file.stem)}{f'_{number}' if number else ''}.dart"


def _is_utf8(data: bytes) -> bool:
    return json.detect_encoding(data).startswith("utf-8") and data.decode(errors="ignore").encode() == data


def in_utf8(file: Path, copy: Path) -> Path:
    """Dart reads nothing else, so a program with a file in another encoding is written to `copy`."""
    if not file.is_file() or all(_is_utf8(path.read_bytes()) for path in own_files(file)):
        return file
    return write_files(read_files(file), copy)


def own_files(main: Path, with_packages: bool = False) -> list[Path]:
    """The program's files, as far as they are in UTF-8. This is much faster than parsing them."""
    found = [main.resolve()]
    for path in found:
        directives = " ".join(_DIRECTIVE.findall(path.read_bytes().decode("utf-8-sig", "replace")))
        uris = (
            uri
            for uri in re.findall(r"""['"]([^'"\s]+)['"]""", directives)
            if with_packages or ":" not in uri
        )
        others = (_file_at(uri, path, main) for uri in uris)
        found += [other for other in dict.fromkeys(others) if other and other not in found]
    return found


def own_texts(main: Path, with_packages: bool = False) -> list[str]:
    return [path.read_text(encoding="utf-8-sig", errors="replace") for path in own_files(main, with_packages)]
