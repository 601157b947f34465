"""Regular expressions, which Dart takes from ECMAScript. The engine knows only code points, and only searches from the start."""

import re
from functools import lru_cache

from regress import Regex, RegressError

from machine.errors import Unsupported
from machine.kernel.syntax.code_units import to_code_points, to_code_units
from machine.table import primitive

# Each surrogate is given to the engine as a private character, so that it stays one unit.
_SURROGATES, _STAND_INS = range(0xD800, 0xE000), range(0xF0000, 0xF0800)
_AS_STAND_INS = dict(zip(_SURROGATES, _STAND_INS, strict=True))
_SURROGATE = re.compile("[\ud800-\udfff]")
_COULD_TELL_A_STAND_IN = re.compile(r"\\u[c-fC-F{]|[\ud800-\uffff]-|-[\ud800-\uffff]")
_GROUP = re.compile(r"\\.|\[(?:\\.|[^\]\\])*\]|(\((?:\?<(?![=!])([^>]*)>|(?!\?)))", re.DOTALL)
# ECMAScript has gained these since Dart's engine was written, and Dart has them only in its latest releases.
_MODIFIERS = re.compile(r"\(\?[ims-]+:")
_RANGE_PAST_ASCII = re.compile(r"-(?:\\u|[^\0-\x7f])")
_MAX_START = 20_000


def _for_engine(text: str, flags: str) -> str:
    if not _SURROGATE.search(text):
        return text
    if "u" not in flags:
        return text.translate(_AS_STAND_INS)
    try:
        return to_code_points(text, "strict")
    except UnicodeDecodeError:
        raise Unsupported("a lone surrogate with a Unicode regular expression") from None


def _is_folded_otherwise(character: str) -> bool:
    """Without `u`, ECMAScript ignores case by taking capitals, and never into ASCII. The engine always folds."""
    capital = character.upper()
    has_iota_subscript = "\u1f80" <= character <= "\u1ffc"
    becomes_ascii = len(capital) == 1 and capital.isascii() and not character.isascii()
    return has_iota_subscript or becomes_ascii or character.lower().upper() != capital


def _could_tell_the_folding(pattern: str, text: str) -> bool:
    could_match_ascii = _RANGE_PAST_ASCII.search(pattern) and not set("sSkK").isdisjoint(text)
    return bool(could_match_ascii) or any(map(_is_folded_otherwise, {*pattern, *text}))


@lru_cache(256)
def _compiled(pattern: str, flags: str) -> Regex:
    return Regex(_for_engine(pattern, flags), flags)


@primitive("_regExpGroups")
def group_names(pattern: str) -> list[str | None]:
    return [found[2] for found in _GROUP.finditer(pattern) if found[1]]


@primitive("_regExpError")
def error_in(pattern: str, flags: str) -> str | None:
    names = list(filter(None, group_names(pattern)))
    if _MODIFIERS.search(pattern) or len(set(names)) < len(names):
        raise Unsupported("modifiers or repeated group names in a regular expression")
    try:
        _compiled(pattern, flags)
    except RegressError as error:
        return str(error)
    return None


@primitive("_regExpMatch")
def first_match(pattern: str, flags: str, text: str, start: int, is_prefix: bool) -> list[int]:
    if start > _MAX_START:
        raise Unsupported(f"a regular expression past the first {_MAX_START:,} characters of a string")
    if "u" not in flags and _SURROGATE.search(text) and _COULD_TELL_A_STAND_IN.search(pattern):
        raise Unsupported("a regular expression that picks out surrogates")
    if "i" in flags and "u" not in flags and _could_tell_the_folding(pattern, text):
        raise Unsupported("a letter with an irregular case in a regular expression that ignores case")
    subject, passed = _for_engine(text, flags), len(_for_engine(text[:start], flags))
    # What lies before the start is still seen by `^`, `\b` and lookbehind.
    position = f"(?<={'(?<![^])' * is_prefix}[^]{{{passed}}})" if is_prefix or passed else ""
    match = _compiled(f"{position}(?:{pattern})", flags).find(subject)
    if match is None:
        return []
    data = subject.encode()

    def in_units(offset: int) -> int:
        before = data[:offset].decode()
        return len(to_code_units(before)) if "u" in flags else len(before)

    spans = (match.group(number) for number in range(len(group_names(pattern)) + 1))
    return [
        end for span in spans for end in ((in_units(span.start), in_units(span.stop)) if span else (-1, -1))
    ]
