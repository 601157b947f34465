"""Edits of a program's text. Each is in terms of the text as it was, so those that do not overlap can be joined."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from tree_sitter import Node

from harness.source.files import Files
from harness.source.grammar import NAMES, Run, descendants, parse, text_of

T = TypeVar("T")

_WORD = re.compile(rb"[A-Za-z_]\w*")


@dataclass(frozen=True, order=True)
class Change:
    file: str
    start: int
    end: int
    text: bytes = b""

    def is_within(self, other: "Change") -> bool:
        return self.file == other.file and other.start <= self.start and self.end <= other.end

    def overlaps(self, other: "Change") -> bool:
        return self.file == other.file and self.start < other.end and other.start < self.end


Edit = tuple[Change, ...]


class File:
    def __init__(self, name: str, text: str) -> None:
        self.name, self.text = name, text.encode()
        self.root = parse(self.text)

    @cached_property
    def nodes(self) -> list[Node]:
        return list(descendants(self.root))

    def of_type(self, types: Iterable[str]) -> Iterator[Node]:
        wanted = set(types)
        return (node for node in self.nodes if node.type in wanted)

    @cached_property
    def mentions(self) -> dict[bytes, list[Node]]:
        found: dict[bytes, list[Node]] = {}
        for node in self.of_type(NAMES):
            found.setdefault(text_of(node), []).append(node)
        return found

    def source(self, run: Run) -> bytes:
        return self.text[run[0].start_byte : run[-1].end_byte] if run else b""

    def words(self, run: Run) -> set[bytes]:
        return set(_WORD.findall(self.source(run)))

    def replacing(self, run: Run, text: bytes = b"") -> Change:
        return Change(self.name, run[0].start_byte, run[-1].end_byte, text)

    def without_item(self, item: Run) -> Change:
        """And the comma after it, or else the one before."""
        after, before = item[-1].next_sibling, item[0].prev_sibling
        if after is not None and after.type == ",":
            return Change(self.name, item[0].start_byte, (after.next_sibling or after).start_byte)
        return self.replacing([before, *item] if before is not None and before.type == "," else item)


def parsed(files: Files) -> list[File]:
    return [File(name, text) for name, text in files.items()]


def outermost(changes: Iterable[Change]) -> Edit:
    kept: list[Change] = []
    for change in sorted(set(changes), key=lambda change: (change.file, change.start, -change.end)):
        if not kept or not change.overlaps(kept[-1]):
            kept.append(change)
    return tuple(kept)


def joined(accepted: Edit, edit: Edit) -> Edit | None:
    """None if they conflict. A removal takes in any change within it."""
    for change in edit:
        for other in accepted:
            is_taken_in = (other.is_within(change) and not change.text) or (
                change.is_within(other) and not other.text and not change.text
            )
            if change.overlaps(other) and not is_taken_in:
                return None
    return outermost([*accepted, *edit])


def applied(files: Sequence[File], edit: Edit) -> Files:
    texts = {file.name: file.text for file in files}
    for change in sorted(edit, reverse=True):
        text = texts[change.file]
        texts[change.file] = text[: change.start] + change.text + text[change.end :]
    return {name: text.decode() for name, text in texts.items()}


def halves(things: Sequence[T]) -> Iterator[Sequence[T]]:
    """All of them, then each half, each quarter, and so on, and at last each one."""
    size = len(things)
    while size:
        yield from (things[start : start + size] for start in range(0, len(things), size))
        size = (size + 1) // 2 if size > 1 else 0
