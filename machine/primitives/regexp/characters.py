"""Which characters a letter, an escape or a class matches. The library `regress` has Unicode's tables for that."""

import re
from functools import lru_cache

from regress import Regex

from machine.errors import Unsupported

# Each surrogate is given to the library as a private character, since it knows only code points.
_SURROGATES, _STAND_INS = range(0xD800, 0xE000), range(0xF0000, 0xF0800)
_AS_STAND_INS = dict(zip(_SURROGATES, _STAND_INS, strict=True))
_COULD_TELL_A_STAND_IN = re.compile(r"\\u[c-fC-F{]|[\ud800-\uffff]-|-[\ud800-\uffff]")
_RANGE_PAST_ASCII = re.compile(r"-(?:\\u|[^\0-\x7f])")
_FOLDED_INTO_ASCII = "sSkK\u017f\u212a"


@lru_cache(1024)
def compiled(pattern: str, flags: str) -> Regex:
    return Regex(pattern.translate(_AS_STAND_INS), flags)


def _is_folded_otherwise(character: str) -> bool:
    """Without `u`, ECMAScript ignores case by taking capitals, and never into ASCII. The library always folds."""
    capital = character.upper()
    has_iota_subscript = "\u1f80" <= character <= "\u1ffc"
    becomes_ascii = len(capital) == 1 and capital.isascii() and not character.isascii()
    return has_iota_subscript or becomes_ascii or character.lower().upper() != capital


def _could_tell_the_folding(source: str, flags: str, character: str) -> bool:
    if "u" in flags:
        return source[0] == "[" and r"\W" in source and character in _FOLDED_INTO_ASCII
    could_match_ascii = _RANGE_PAST_ASCII.search(source) and character in _FOLDED_INTO_ASCII
    return bool(could_match_ascii) or any(map(_is_folded_otherwise, source + character))


@lru_cache(2**14)
def admits(source: str, flags: str, character: str) -> bool:
    if ord(character) in _SURROGATES:
        if "u" in flags:
            raise Unsupported("a lone surrogate with a Unicode regular expression")
        if _COULD_TELL_A_STAND_IN.search(source):
            raise Unsupported("a regular expression that picks out surrogates")
    if "i" in flags and _could_tell_the_folding(source, flags, character):
        raise Unsupported("a letter with an irregular case in a regular expression that ignores case")
    return compiled(source, flags).find(character.translate(_AS_STAND_INS)) is not None


def are_same(one: str, other: str, flags: str) -> bool:
    """As a back reference compares them."""
    return one == other or ("i" in flags and one.isalpha() and admits(one, flags, other))
