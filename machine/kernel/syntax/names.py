"""How the tree spells names.

A declaration outside the main library carries its library: `core::List`, `util::helper`. A static
member is `Class.member`, and an unnamed factory `Class.`. A private member name outside the main
library carries the library behind it, `_length@core`, so that it overrides nothing by accident.
"""

import re

CORE = "core::"
# In Kernel that has been read, the selector of a dynamic `f(x)`. Unlike `f.call(x)`, it ignores a getter named `call`.
IMPLICIT_CALL = "#call"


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
        "Random",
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

TYPED_DATA_NAMES = re.compile(r"(Uint|Int|Float)\d+(Clamped)?List|TypedData(List)?|Byte(Buffer|Data)|Endian")


def is_optional_class(name: str) -> bool:
    """Whether it is, or is a member of, a core class whose names are free in a program that uses none of these.

    Stored programs may have taken the names of any class that is added to the core library.
    """
    plain = source_name(name).partition(".")[0]
    return is_core(name) and (plain == "BigInt" or TYPED_DATA_NAMES.fullmatch(plain) is not None)


# Each operator method, and how many arguments it takes.
OPERATORS = {"unary-": 0, "~": 0, "[]=": 2} | dict.fromkeys(
    ["+", "-", "*", "/", "~/", "%", "&", "|", "^", "<<", ">>", ">>>", "<", "<=", ">", ">=", "==", "[]"], 1
)
