"""Regular expressions, which Dart takes from ECMAScript."""

import re
from functools import lru_cache

from regress import RegressError

from machine.errors import Unsupported
from machine.kernel.syntax.code_units import to_code_points, to_code_units
from machine.primitives.regexp.characters import compiled
from machine.primitives.regexp.matching import Matcher
from machine.primitives.regexp.parsing import Capture, group_names, parse, repeats_a_boundary
from machine.table import primitive

# ECMAScript has gained these since Dart's engine was written, and Dart has them only in its latest releases.
_MODIFIERS = re.compile(r"\(\?[ims-]+:")


def _characters(text: str, flags: str) -> str:
    if "u" not in flags:
        return text
    try:
        return to_code_points(text, "strict")
    except UnicodeDecodeError:
        raise Unsupported("a lone surrogate with a Unicode regular expression") from None


@lru_cache(256)
def _whole(pattern: str, flags: str) -> Capture:
    return Capture(0, parse(_characters(pattern, flags), "u" in flags))


@primitive("_regExpGroups")
def groups_of(pattern: str) -> list[str | None]:
    return group_names(pattern)


@primitive("_regExpError")
def error_in(pattern: str, flags: str) -> str | None:
    names = list(filter(None, group_names(pattern)))
    if _MODIFIERS.search(pattern) or len(set(names)) < len(names):
        raise Unsupported("modifiers or repeated group names in a regular expression")
    try:
        compiled(_characters(pattern, flags), flags)
    except RegressError as error:
        return str(error)
    # The library lets this pass.
    return "Nothing to repeat" if repeats_a_boundary(pattern) else None


@primitive("_regExpMatch")
def first_match(pattern: str, flags: str, text: str, start: int, is_prefix: bool) -> list[int]:
    subject, first = _characters(text, flags), len(_characters(text[:start], flags))
    matcher, whole, unset = (
        Matcher(subject, flags),
        _whole(pattern, flags),
        (None,) * (len(group_names(pattern)) + 1),
    )

    def in_units(position: int) -> int:
        return len(to_code_units(subject[:position])) if "u" in flags else position

    for position in [first] if is_prefix else range(first, len(subject) + 1):
        if captures := matcher.match(whole, position, unset):
            return [end for span in captures for end in (map(in_units, span) if span else (-1, -1))]
    return []
