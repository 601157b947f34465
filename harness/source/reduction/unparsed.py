"""Passes for a file that the grammar cannot parse, such as one with primary constructors. They know only lines and brackets."""

import re
from collections.abc import Iterator, Sequence

from harness.source.lexer import lex
from harness.source.reduction.editing import Change, Edit, File, halves, outermost

_CODE_LINE = re.compile(rb"^(?![ \t]*//).+\n", re.MULTILINE)


def _brackets(file: File) -> Iterator[tuple[int, int, list[int]]]:
    """Where each pair opens and closes, and the commas that stand directly in it."""
    opened: list[tuple[int, list[int]]] = []
    # One character for each byte, so that the places are those of the bytes.
    for token in lex(file.text.decode("latin-1")):
        if token.text in ("(", "[", "{"):
            opened.append((token.start, []))
        elif token.text == "," and opened:
            opened[-1][1].append(token.start)
        elif token.text in (")", "]", "}") and opened:
            start, commas = opened.pop()
            yield start, token.start, commas


def lines(files: Sequence[File]) -> Iterator[Edit]:
    """Removes lines. One that opens a bracket takes with it all up to the line that closes it."""
    for file in (file for file in files if file.root.has_error):
        pairs, removals = sorted(_brackets(file)), []
        for line in _CODE_LINE.finditer(file.text):
            end = line.end()
            for start, close, _ in pairs:
                if line.start() <= start < end <= close:
                    end = file.text.find(b"\n", close) + 1 or len(file.text)
            removals.append(Change(file.name, line.start(), end))
        yield from map(outermost, halves(removals))


def bracketed(files: Sequence[File]) -> Iterator[Edit]:
    """`C(int a, int b)`  ->  `C()`, `C(int a)` or `C(int b)`"""
    for file in (file for file in files if file.root.has_error):
        for start, close, commas in _brackets(file):
            if file.text[start + 1 : close].strip():
                yield (Change(file.name, start + 1, close),)
            yield from (
                (Change(file.name, a + 1, b + 1),) for a, b in zip([start, *commas], commas, strict=False)
            )
            yield from ((Change(file.name, last, close),) for last in commas[-1:])
