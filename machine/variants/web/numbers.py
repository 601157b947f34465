"""How a number is held: as a Python `int` if it is finite and whole, and otherwise as a `float`. So is -0.0."""

import math

from machine.errors import Unsupported
from machine.primitives.big_int import nearest_double
from machine.primitives.numbers import Number
from machine.values import Value

MAX_SAFE = 2**53


def is_exact(value: int) -> bool:
    """Whether a double can hold it."""
    return -MAX_SAFE <= value <= MAX_SAFE or nearest_double(value) == value


def number(value: float) -> Number:
    return int(value) if value % 1 == 0 and (value or math.copysign(1, value) > 0) else value


def is_whole_double(value: Value) -> bool:
    """-0.0 and the infinities are integers too."""
    return type(value) is float and (value == 0 or math.isinf(value))


def is_integer(value: Value) -> bool:
    return type(value) is int or is_whole_double(value)


def as_index(value: Value) -> Value:
    if type(value) is float and value != 0:
        raise Unsupported(f"{value} where the library takes an integer")
    return 0 if type(value) is float else value
