"""How the tree spells names.

A declaration outside the main library carries its library: `core::List`, `util::helper`. A static
member is `Class.member`, and an unnamed factory `Class.`. A private member name outside the main
library carries the library behind it, `_length@core`, so that it overrides nothing by accident.
"""

import re
from functools import cache

CORE = "core::"
# In Kernel that has been read, the selector of a dynamic `f(x)`. Unlike `f.call(x)`, it ignores a getter named `call`.
IMPLICIT_CALL = "#call"
# A class that extends one of these must be marked `base`.
BASE_CLASSES = frozenset(["core::LinkedListEntry"])


def is_core(name: str) -> bool:
    return name.startswith(CORE)


def source_name(name: str) -> str:
    """The name as Dart source spells it."""
    return name.rpartition("::")[2].partition("@")[0]


def setter_name(name: str) -> str:
    return name + "="


# What Dart source reaches only through an import. The rest of `core::` is `dart:core`.
MATH_NAMES = frozenset(
    {
        "MutableRectangle",
        "Point",
        "Random",
        "Rectangle",
        "acos",
        "asin",
        "atan",
        "atan2",
        "cos",
        "exp",
        "log",
        "max",
        "min",
        "pow",
        "sin",
        "sqrt",
        "tan",
    }
)

_LISTS_OF_NUMBERS = r"(Uint|Int|Float)\d+(Clamped)?List|TypedData(List)?|Byte(Buffer|Data)|Endian"
# By library, the names that the core library has gained since version 2 of the program format.
_SINCE_FORMAT_2 = {
    "core": "Uri",
    "async": r"MultiStreamController|Zone(Delegate|Specification)",
    "collection": r"LinkedList(Entry)?|DoubleLinkedQueue(Entry)?|SplayTree(Map|Set)",
    "convert": r"(Ascii|Latin1|Base64)(Codec|Encoder|Decoder)|base64(Decode|Encode|UrlEncode)|HtmlEscape(Mode)?"
    r"|LineSplitter|JsonUtf8Encoder|(Byte|Chunked|String)ConversionSink|ClosableStringSink",
    "math": r"Point|(Mutable)?Rectangle",
    "typed_data": r"(Float32x4|Int32x4|Float64x2)(List)?|BytesBuilder",
}
_BEFORE = {
    "async": r"FutureOr|Completer|Timer|Stream\w+|Zone|scheduleMicrotask|unawaited|runZoned\w*"
    r"|(Event|Stream)Sink|TimeoutException|AsyncError",
    "collection": r"\w*Hash(Map|Set)|\w*Queue|\w+(Base|View)",
    "convert": r"json(En|De)code|(Json|Utf8)\w+|Codec|Converter|Encoding",
    "typed_data": _LISTS_OF_NUMBERS,
}
# `Zone` has gained members.
_GAINED = tuple(map(re.compile, [f"BigInt|{_LISTS_OF_NUMBERS}", "Zone", "|".join(_SINCE_FORMAT_2.values())]))


@cache
def library_of(plain_name: str) -> str:
    """The `dart:` library that exports it. The functions of `dart:math` are in `MATH_NAMES`."""
    patterns = (*_SINCE_FORMAT_2.items(), *_BEFORE.items())
    return next((library for library, pattern in patterns if re.fullmatch(pattern, plain_name)), "core")


@cache
def gain_of(name: str) -> int | None:
    """The addition to the core library that brought this class, function or member. None if it has always been there.

    Stored programs may have taken its names, so they are free in a program that uses nothing of that addition.
    """
    plain = source_name(name).partition(".")[0]
    return next(
        (index for index, names in enumerate(_GAINED) if is_core(name) and names.fullmatch(plain)), None
    )


# Each operator method, and how many arguments it takes.
OPERATORS = {"unary-": 0, "~": 0, "[]=": 2} | dict.fromkeys(
    ["+", "-", "*", "/", "~/", "%", "&", "|", "^", "<<", ">>", ">>>", "<", "<=", ">", ">=", "==", "[]"], 1
)
