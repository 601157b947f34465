"""Numbers as bytes. A buffer is a list of them, in which those of a NaN are marked, since Dart leaves its bits open."""

import ctypes
import math
import struct

from machine.primitives.numbers import Number
from machine.table import primitive

_OF_A_NAN = 256


def _layout(format_: str) -> struct.Struct:
    return struct.Struct(format_ if format_.startswith(">") else f"<{format_}")


@primitive("_readBytes")
def read_bytes(buffer: list[int], at: int, format_: str) -> Number | None:
    """Null if the answer depends on the bits of a NaN."""
    layout = _layout(format_)
    held = buffer[at : at + layout.size]
    value: Number = layout.unpack(bytes(byte % _OF_A_NAN for byte in held))[0]
    return value if max(held) < _OF_A_NAN or math.isnan(value) else None


@primitive("_writeBytes")
def write_bytes(buffer: list[int], at: int, format_: str, value: Number) -> None:
    layout = _layout(format_)
    if isinstance(value, int):
        data = (value % 256**layout.size).to_bytes(
            layout.size, "big" if format_.startswith(">") else "little"
        )
    else:
        assert format_.endswith(("f", "d")), "a double is stored among integers"
        try:
            data = layout.pack(value)
        except OverflowError:
            data = layout.pack(math.copysign(math.inf, value))
    mark = _OF_A_NAN if math.isnan(value) else 0
    buffer[at : at + layout.size] = [byte + mark for byte in data]


@primitive("_single")
def single(value: Number) -> float:
    """The nearest number of 32 bits."""
    return ctypes.c_float(value).value
