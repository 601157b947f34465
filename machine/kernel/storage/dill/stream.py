"""The bytes of a component: its primitive encodings, its index and its tables of strings and names."""

import struct
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from typing import TypeVar

from machine.errors import InvalidProgram
from machine.kernel.storage.dill.formats import FORMAT_OF_DART, KNOWN_FORMATS, layout_of
from machine.kernel.syntax.code_units import to_code_units
from machine.kernel.syntax.walk import MAX_NESTING

T = TypeVar("T")

MAGIC = b"\x90\xab\xcd\xef"
MAX_BYTES = 64 * 2**20
HEADER_BYTES = 18
_INDEX_WORDS = 9

# The machine has one core library, which stands for all of these.
MODELLED_LIBRARIES = frozenset(
    f"dart:{name}"
    for name in ("core", "async", "collection", "math", "typed_data", "convert", "_internal", "_compact_hash")
)


class Malformed(Exception):
    """The bytes break the format."""


def format_of(data: bytes) -> int:
    return int.from_bytes(data[4:8])


def check_header(data: bytes) -> None:
    if len(data) > MAX_BYTES:
        raise InvalidProgram(f"larger than the limit of {MAX_BYTES >> 20} MiB; compile a smaller program")
    if not data.startswith(MAGIC):
        raise InvalidProgram(
            "not a Kernel file: it lacks the magic number. "
            "Make one with `dart compile kernel --no-link-platform`, or pass the .dart file."
        )
    if len(data) >= 8 and format_of(data) not in KNOWN_FORMATS:
        darts = ", ".join(f"{major}.{minor}" for major, minor in FORMAT_OF_DART)
        raise InvalidProgram(
            f"Kernel format {format_of(data)} cannot be read, only that of Dart {darts}. "
            "Pass the .dart file instead, or compile it with one of those."
        )
    if int.from_bytes(data[-4:]) != len(data):
        raise InvalidProgram(
            "cut off, or several components in one file: its length is not the one it records. "
            "Compile it again, or pass the .dart file."
        )


class Stream:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.layout = layout_of(self.word_at(4))
        self.position = 0
        self.depth = 0
        count = self.word_at(len(data) - 8)
        first_offset = len(data) - 8 - 4 * (count + 1)
        self.library_offsets = self.words_at(first_offset, count + 1)
        index_end = first_offset - 4 * self.layout.has_compilation_mode
        index = self.words_at(index_end - 4 * _INDEX_WORDS, _INDEX_WORDS)
        self.sources_offset, self.constants_offset, _, names_offset, self.payloads_offset = index[:5]
        _, self.strings_offset, _, self.main_reference = index[5:]
        self.strings = self._read_strings(self.strings_offset)
        self.paths = self._read_paths(names_offset)
        self.prefixes: dict[str, str] = {}

    def word_at(self, offset: int) -> int:
        return self.words_at(offset, 1)[0]

    def words_at(self, offset: int, count: int) -> tuple[int, ...]:
        if offset < 0 or offset + 4 * count > len(self.data):
            raise Malformed("an index lies outside the file")
        return struct.unpack_from(f">{count}I", self.data, offset)

    def _read_strings(self, offset: int) -> list[str]:
        self.position = offset
        ends = self.many(self.uint)
        if list(ends) != sorted(ends):
            raise Malformed("the string table is out of order")
        text = self.data[self.position :]
        return [
            to_code_units(text[start:end].decode("utf-8", "surrogatepass"))
            for start, end in zip((0, *ends), ends, strict=False)
        ]

    def _read_paths(self, offset: int) -> list[tuple[str, ...]]:
        """Canonical names, each as the path from its library. Reference 0 is the null one."""
        self.position = offset
        paths: list[tuple[str, ...]] = [()]
        for _ in range(self.uint()):
            paths.append((*paths[self.uint()], self.string()))
            if len(paths[-1]) > 5:
                raise Malformed("a canonical name is too long")
        return paths

    def byte(self) -> int:
        self.position += 1
        return self.data[self.position - 1]

    def uint(self) -> int:
        data, start = self.data, self.position
        first = data[start]
        if first < 0x80:
            self.position = start + 1
            return first
        if first < 0xC0:
            self.position = start + 2
            return (first & 0x3F) << 8 | data[start + 1]
        self.position = start + 4
        return int.from_bytes(data[start : start + 4]) & 0x3FFFFFFF

    def skip(self, count: int = 1) -> None:
        """Skips what the tree does not keep: file offsets, flags, references. Each is one integer."""
        for _ in range(count):
            self.uint()

    def double(self) -> float:
        self.position += 8
        return float(struct.unpack_from("<d", self.data, self.position - 8)[0])

    def string(self) -> str:
        return self.strings[self.uint()]

    def inline_bytes(self) -> bytes:
        length = self.uint()
        self.position += length
        return self.data[self.position - length : self.position]

    def skip_inline_strings(self) -> None:
        self.many(self.inline_bytes)

    def many(self, read: Callable[[], T]) -> tuple[T, ...]:
        return tuple([read() for _ in range(self.uint())])

    def optional(self, read: Callable[[], T]) -> T | None:
        return read() if self.choice((False, True)) else None

    def choice(self, options: Sequence[T]) -> T:
        return options[self.byte()]

    def expect_tag(self, tag: int) -> None:
        if self.byte() != tag:
            raise Malformed(f"expected tag {tag}")

    def expect_position(self, recorded: int, what: str) -> None:
        if self.position != recorded:
            raise Malformed(f"{what} is recorded at byte {recorded}")

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InvalidProgram(
                f"the program nests more than {MAX_NESTING} levels deep; split it into functions"
            )

    def path(self) -> tuple[str, ...]:
        return self.paths[self.uint()]

    def prefix(self, uri: str) -> str:
        """A short name for a library that is unique in the component and tells no path."""
        if uri not in self.prefixes:
            if uri.startswith("dart:"):
                self.prefixes[uri] = "core" if uri in MODELLED_LIBRARIES else uri
            else:
                stem = "".join(c if c.isalnum() else "_" for c in PurePosixPath(uri).stem) or "library"
                taken = stem == "core" or stem in self.prefixes.values()
                self.prefixes[uri] = f"{stem}#{len(self.prefixes)}" if taken else stem
        return self.prefixes[uri]

    def qualified(self, uri: str, name: str) -> str:
        prefix = self.prefix(uri)
        return f"{prefix}::{name}" if prefix else name

    def private(self, uri: str, name: str) -> str:
        prefix = self.prefix(uri)
        return f"{name}@{prefix}" if prefix and name.startswith("_") else name

    def name(self) -> str:
        text = self.string()
        return self.private(self.path()[0], text) if text.startswith("_") else text

    def class_reference(self) -> str:
        uri, name = self.path()
        return self.qualified(uri, name)

    def member(self, path: tuple[str, ...]) -> tuple[str | None, str]:
        """The class, if there is one, and the name of the member at a canonical name."""
        if path[1].startswith("@"):
            return None, self.qualified(path[0], path[-1])
        return self.qualified(path[0], path[1]), self.private(path[3] if len(path) > 4 else path[0], path[-1])

    def static_reference(self) -> str:
        owner, name = self.member(self.path())
        return name if owner is None else f"{owner}.{name}"

    def class_member_reference(self) -> tuple[str, str]:
        owner, name = self.member(self.path())
        if owner is None:
            raise Malformed(f"{name} is not a member of a class")
        return owner, name
