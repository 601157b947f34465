"""How the tree spells names.

A declaration outside the main library carries its library: `core::List`, `util::helper`. A static
member is `Class.member`, and an unnamed factory `Class.`. A private member name outside the main
library carries the library behind it, `_length@core`, so that it overrides nothing by accident.
"""

CORE = "core::"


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

# Each operator method, and how many arguments it takes.
OPERATORS = {"unary-": 0, "~": 0, "[]=": 2} | dict.fromkeys(
    ["+", "-", "*", "/", "~/", "%", "&", "|", "^", "<<", ">>", ">>>", "<", "<=", ">", ">=", "==", "[]"], 1
)
