"""Names as a person would choose them, in place of the generators' `C1`, `f2` and `v3`."""

import re
from collections.abc import Iterator

from harness.source.files import Files
from harness.source.lexer import Token, lex

_GENERATED = re.compile(r"(_?)([A-Za-z]|probe)\d+|([A-Za-z]+)\d*\$")
_INTERPOLATED = re.compile(r"(?<!\\)\$([A-Za-z_]\w*)")
_VARIABLES, _FUNCTIONS = "x y z w u v a b c d", "foo bar baz qux"
# By the letter that the generators give to each kind of declaration.
_NAMES = {
    "C": "A B C D",
    "M": "M N",
    "E": "E F",
    "X": "X Y Z",
    "T": "T U V W S",
    "L": "outer inner",
    "f": _FUNCTIONS,
    "g": _FUNCTIONS,
    "m": _FUNCTIONS,
    "probe": "identity",
    "a": "a b c d",
    "k": "one two three",
    "i": "i j k",
    "n": "n count",
    "e": "e error",
}


def _names_in(token: Token) -> Iterator[tuple[int, str]]:
    """Each with its offset. A string has those that it interpolates."""
    if token.kind == "word":
        yield token.start, token.text
    elif token.kind == "string" and not token.text.startswith("r"):
        yield from ((token.start + found.start(1), found[1]) for found in _INTERPOLATED.finditer(token.text))


def _candidates(name: str) -> list[str]:
    if not (found := _GENERATED.fullmatch(name)):
        return []
    if found[3]:
        return [found[3]] if len(found[3]) > 1 else ["Alias", "OtherAlias"]
    return [found[1] + each for each in _NAMES.get(found[2], _VARIABLES).split()]


def with_readable_names(files: Files, output: str) -> Files:
    """A name stays if the program's `output` or one of its strings has it, since then it is part of the meaning."""
    tokens = {file: list(lex(text)) for file, text in files.items()}
    places = {file: [place for token in own for place in _names_in(token)] for file, own in tokens.items()}
    used = dict.fromkeys(name for own in places.values() for _, name in own)
    strings = (_INTERPOLATED.sub("", t.text) for own in tokens.values() for t in own if t.kind == "string")
    shown = " ".join([output, *strings])
    chosen: dict[str, str] = {}
    for name in (name for name in used if name.rstrip("$") not in shown):
        free = (new for new in _candidates(name) if new not in used and new not in chosen.values())
        chosen[name] = next(free, name)

    def renamed(text: str, own: list[tuple[int, str]]) -> str:
        for start, name in reversed(own):
            text = text[:start] + chosen.get(name, name) + text[start + len(name) :]
        return text

    return {file: renamed(text, places[file]) for file, text in files.items()}
