"""The pass that shortens strings. A regular expression or a JSON text is a program within the program."""

import re
from collections.abc import Iterator

from generators.reduction.inspection import Edit, Inspected
from machine.kernel.syntax import nodes as n

# An escape or a surrogate pair goes whole or not at all.
_CHARACTER = re.compile("\\\\?(?:[\ud800-\udbff][\udc00-\udfff]|.)", re.DOTALL)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_GROUP_MARK = re.compile(r"^\?(?:<?[=!]|:|<\w+>)")


def _without_a_run(characters: list[str]) -> Iterator[str]:
    length = len(characters)
    while length := length // 2:
        for start in range(0, len(characters), length):
            yield "".join(characters[:start] + characters[start + length :])


def _without_brackets(characters: list[str]) -> Iterator[str]:
    """With and without what they hold. Cutting off one of a pair would only give a syntax error."""
    opened: list[int] = []
    for end, character in enumerate(characters):
        if character in _CLOSERS:
            opened.append(end)
        elif opened and character == _CLOSERS[characters[opened[-1]]]:
            start = opened.pop()
            before, within, after = map(
                "".join, (characters[:start], characters[start + 1 : end], characters[end + 1 :])
            )
            within = _GROUP_MARK.sub("", within)
            yield from (within, before + after, before + within + after)


def shorten_strings(tree: Inspected) -> Iterator[Edit]:
    """'x(?:a|b)+'  ->  '(?:a|b)+'  ->  'a|b+'  ->  'b+'"""
    for node in tree.nodes:
        if isinstance(node, n.StringLiteral):
            characters = _CHARACTER.findall(node.value)
            shorter = dict.fromkeys([*_without_brackets(characters), *_without_a_run(characters)])
            yield from ({id(node): n.StringLiteral(text)} for text in shorter)
