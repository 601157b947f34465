"""Dart's tokens. Unlike the grammar, this takes any text, in any version of the language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

TokenKind = Literal["comment", "string", "number", "word", "mark"]

# `>` stands alone, since only a parser knows whether `>>` is one token or two.
_CODE = re.compile(
    r"""(?P<space>\s+) | (?P<comment>//[^\r\n]*|/\*|\A\#![^\r\n]*) | (?P<string>r?(?:\"{3}|'{3}|["']))
      | (?P<number>0[xX][\da-fA-F_]+ | (?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d[\d_]*)?)
      | (?P<word>[\w$]+)
      | (?P<mark>\.\.\.\??|\?\.\.?|\.\.|=>|\+\+|--|&&|\|\||(?:<<|\?\?|~/|[-+*/%&|^!=<])=?|.)""",
    re.VERBOSE,
)
_IN_COMMENT = re.compile(r"/\*|\*/|\Z")


@dataclass(frozen=True, slots=True)
class Token:
    """A string with interpolations is in several pieces, with their code in between."""

    kind: TokenKind
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def _end_of_comment(text: str, at: int) -> int:
    depth = 1
    while depth and at < len(text):
        mark = _IN_COMMENT.search(text, at)
        assert mark is not None
        depth, at = depth + (1 if mark[0] == "/*" else -1), mark.end()
    return at


def _end_of_piece(text: str, at: int, opening: str) -> int:
    """After the closing quote or the next `${`. A string that is not closed ends with its line."""
    quote = opening.removeprefix("r")
    stops = [quote, r"\Z", *["$"] * (len(quote) == 1), *[r"\$\{"] * (quote == opening)]
    character = r"(?:\\.|.)" if quote == opening else "."
    piece = re.compile(f"{character}*?(?:{'|'.join(stops)})", re.DOTALL | re.MULTILINE).match(text, at)
    assert piece is not None
    return piece.end()


def lex(text: str) -> Iterator[Token]:
    # For each open brace, the string that it interrupts, if any.
    braces: list[str] = []
    at = 0
    while found := _CODE.match(text, at):
        start, at, opening = found.start(), found.end(), found["string"]
        if found[0] == "{":
            braces.append("")
        elif found[0] == "}" and braces:
            opening = braces.pop()
        if opening:
            at = _end_of_piece(text, at, opening)
            braces += [opening] * text.endswith("${", start, at)
            yield Token("string", text[start:at], start)
        elif found["comment"]:
            at = _end_of_comment(text, at) if found[0] == "/*" else at
            yield Token("comment", text[start:at], start)
        elif not found["space"]:
            yield Token("number" if found["number"] else "word" if found["word"] else "mark", found[0], start)
