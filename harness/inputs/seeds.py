"""The programs that `fuzz --like` starts from."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from harness.source.files import MAIN, Files, read_files, write_files
from harness.source.lexer import lex
from harness.source.mutation import Specimen
from harness.subjects import Text
from machine.errors import DartconformError, InvalidProgram

_MAX_BYTES = 50_000
_PART = re.compile(r"^part\s+of\b", re.MULTILINE)
# Any other could reach outside its process, and an edit could make it do anything there.
_HARMLESS = frozenset(["core", "async", "collection", "convert", "math", "typed_data"])
_KEPT_COMMENT = re.compile(r"// *(?:@dart|SharedOptions|VMOptions|Run with)")


def _without_comments(text: str) -> str:
    """A test's marks of its errors would no longer be true. Lines stay as they are."""
    pieces, at = list[str](), 0
    for token in lex(text):
        if token.kind == "comment" and not _KEPT_COMMENT.match(token.text):
            pieces, at = [*pieces, text[at : token.start]], token.end
    return re.sub(r"\n\s*\n", "\n", "".join([*pieces, text[at:]])).lstrip()


@dataclass(frozen=True, eq=False)
class Seed:
    """Only its main file is edited. `name` says where it comes from."""

    name: str
    files: Files

    @cached_property
    def specimen(self) -> Specimen:
        return Specimen(self.files[MAIN].encode())

    @property
    def subject(self) -> Text:
        return Text(self.files)

    def edited(self, name: str, text: bytes) -> "Seed":
        return Seed(name, self.files | {MAIN: text.decode(errors="replace")})

    @property
    def is_harmless(self) -> bool:
        texts = self.files.values()
        libraries = {name for text in texts for name in re.findall(r"""['"]dart:(\w*)""", text)}
        return libraries <= _HARMLESS and not any("package:" in text for text in texts)

    def write(self, path: Path) -> Path:
        """Seeds share the libraries that they only import, so that those are compiled once for a batch."""
        others = {name: text for name, text in self.files.items() if name != MAIN}
        if any(MAIN in text for text in others.values()) or re.search(
            r"^part\b", self.files[MAIN], re.MULTILINE
        ):
            return write_files(self.files, path)
        shared = path.with_name(hashlib.sha256(repr(others).encode()).hexdigest()[:16])
        if others and not shared.exists():
            shared.mkdir()
            for name, text in others.items():
                (shared / name).write_text(text, encoding="utf-8")
        text = self.files[MAIN]
        for name in others:
            text = text.replace(f"'{name}'", f"'{shared.name}/{name}'")
        path.write_text(text, encoding="utf-8")
        return path


def seed_of(name: str, files: Files) -> Seed:
    return Seed(name, files | {MAIN: _without_comments(files[MAIN])})


def seed_files(paths: Sequence[Path]) -> list[Path]:
    files = [
        file for path in paths for file in (sorted(path.rglob("[!.]*.dart")) if path.is_dir() else [path])
    ]
    for path in paths:
        if not path.exists() or not (path.is_dir() or path.suffix.lower() == ".dart"):
            raise DartconformError(f"{path} is no .dart file or folder; check the path after --like")
    if not files:
        raise DartconformError(f"{paths[0]} holds no .dart file; check the path after --like")
    return list(dict.fromkeys(files))


def read_seed(file: Path) -> Seed:
    if file.is_file() and file.stat().st_size > _MAX_BYTES:
        raise InvalidProgram(f"it has more than {_MAX_BYTES:,} bytes; give a smaller file")
    files = read_files(file)
    if _PART.search(files[MAIN]):
        raise InvalidProgram("it is a part; give its library")
    return seed_of(str(file), files)
