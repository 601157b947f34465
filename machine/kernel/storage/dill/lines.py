"""Which line of the source each node comes from. The tree does not keep that, so a trace asks for it here."""

from collections.abc import Callable
from functools import cache
from pathlib import PurePosixPath
from typing import TypeVar

from machine.kernel.storage.dill.component import Component, ComponentReader, read_with
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.node import Node

N = TypeVar("N", bound=Node)


class _PlaceReader(ComponentReader):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.places: list[tuple[Node, int, int]] = []
        # For each node that is being read, the first offset within it.
        self._starts: list[int | None] = []

    def read_offset(self) -> None:
        super().read_offset()
        if self._starts and self._starts[-1] is None:
            self._starts = [self.offset if start is None else start for start in self._starts]

    def _placed(self, read: Callable[[], N]) -> N:
        self._starts.append(None)
        node = read()
        if (start := self._starts.pop()) is not None:
            self.places.append((node, self.file, start))
        return node

    def expression(self) -> n.Expression:
        return self._placed(super().expression)

    def statement(self) -> n.Statement:
        return self._placed(super().statement)


class SourceLines(dict[int, str]):
    """By the `id` of a node: its file, line number and line, as in `a.dart:3: print(x);`."""

    def read_component(self, data: bytes) -> Component:
        reader, component = read_with(_PlaceReader, data)
        # It holds the nodes, so that no other object gets their ids.
        self._places = reader.places
        # Every use of a constant is the same node, which therefore has no one line.
        constants = set(map(id, reader.constants))
        lines_of = cache(lambda file: reader.text_of(file).splitlines())
        for node, file, offset in reader.places:
            if id(node) not in constants:
                uri, number = reader.line_of(file, offset)
                # A file that was compiled without its sources has the number alone.
                text = b"".join(lines_of(file)[number - 1 : number]).decode(errors="replace").strip()
                self[id(node)] = f"{PurePosixPath(uri).name}:{number}: {text}"
        return component
