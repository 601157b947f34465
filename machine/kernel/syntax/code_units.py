"""Dart strings are Python strings with one character for each UTF-16 code unit."""

import re

_ASTRAL = re.compile("[\U00010000-\U0010ffff]")


def _surrogate_pair(match: re.Match[str]) -> str:
    high, low = divmod(ord(match[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)


def to_code_units(text: str) -> str:
    return text if text.isascii() else _ASTRAL.sub(_surrogate_pair, text)


def to_code_points(code_units: str, errors: str = "surrogatepass") -> str:
    """Pairs are joined. `errors` says, as for a codec, what becomes of a lone surrogate."""
    return code_units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", errors)


def as_printed(code_units: str) -> str:
    """What a reader of stdout sees: pairs are joined, and a lone surrogate is U+FFFD."""
    return code_units if code_units.isascii() else to_code_points(code_units, "replace")
