"""Strings of UTF-16 code units. Members that take a `Pattern` are Dart code on top of these."""

from collections.abc import Callable

from machine.errors import Fault, Unsupported
from machine.kernel.syntax.code_units import to_code_points, to_code_units
from machine.table import primitive
from machine.values import Value, bounded, check_length

# Unicode's White_Space, and the byte-order mark, as the documentation of `trim` lists them.
WHITESPACE = "".join(
    map(
        chr,
        [
            *range(9, 14),
            0x20,
            0x85,
            0xA0,
            0x1680,
            *range(0x2000, 0x200B),
            0x2028,
            0x2029,
            0x202F,
            0x205F,
            0x3000,
            0xFEFF,
        ],
    )
)

primitive("String.length", "_Buffer.length")(len)
primitive("String.trim")(lambda text: text.strip(WHITESPACE))
primitive("String.trimLeft")(lambda text: text.lstrip(WHITESPACE))
primitive("String.trimRight")(lambda text: text.rstrip(WHITESPACE))
primitive("String.endsWith")(str.endswith)
primitive("_indexOf")(str.find)


def check_index(index: int, length: int) -> int:
    if not 0 <= index < length:
        raise Fault("_throwRangeError", f"index {index} is not below the length {length}")
    return index


def check_range(start: int, end: int | None, length: int) -> slice:
    end = length if end is None else end
    if not 0 <= start <= end <= length:
        raise Fault("_throwRangeError", f"{start}..{end} is not within 0..{length}")
    return slice(start, end)


@primitive("String.==")
def equals(text: str, other: Value) -> bool:
    return type(other) is str and text == other


@primitive("String.+")
def concatenate(text: str, other: str) -> str:
    return bounded(text + other)


@primitive("String.*")
def repeat(text: str, times: int) -> str:
    check_length(len(text) * times)
    return text * times if text and times > 0 else ""


@primitive("String.[]")
def character_at(text: str, index: int) -> str:
    return text[check_index(index, len(text))]


@primitive("String.codeUnitAt")
def code_unit_at(text: str, index: int) -> int:
    return ord(character_at(text, index))


@primitive("String.substring")
def substring(text: str, start: int, end: int | None = None) -> str:
    return text[check_range(start, end, len(text))]


def check_comparable(other: object, *classes: type) -> None:
    """The parameter of `compareTo` is covariant, and a primitive is called without that check."""
    if type(other) not in classes:
        raise Fault("_throwTypeError", "it cannot be compared with that")


@primitive("String.compareTo")
def compare_to(text: str, other: str) -> int:
    check_comparable(other, str)
    return (text > other) - (text < other)


def _change_case(text: str, change: Callable[[str], str]) -> str:
    characters = to_code_points(text)
    changed = [change(character) for character in characters]
    if any(len(character) > 1 for character in changed):
        raise Unsupported("changing the case of a character that becomes several")
    return to_code_units("".join(changed))


primitive("String.toUpperCase")(lambda text: _change_case(text, str.upper))
primitive("String.toLowerCase")(lambda text: _change_case(text, str.lower))


@primitive("_fromCharCode")
def from_char_code(code: int) -> str:
    return to_code_units(chr(check_index(code, 0x110000)))


@primitive("_join")
def join(parts: list[str], separator: str) -> str:
    return bounded(separator.join(parts))
