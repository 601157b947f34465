"""Numbers in sentences, and other people's text in ours."""

import re

# Also what reorders the text around it.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def counted(count: int, noun: str) -> str:
    """`1 program`, `2 programs`"""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """A program's output, or a file's name, must not be able to drive the terminal on which it is read."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def in_one_line(text: str) -> str:
    return text.replace("\n", "\\n")
