"""Arithmetic on integers of any size, for `BigInt`."""

import math
import operator
import re
from collections.abc import Callable

from machine.errors import Fault, Unsupported
from machine.primitives.numbers import MAX_INT, MIN_INT, Number
from machine.table import primitive

_MAX_BITS = 2**13


def _check_size(bits: int) -> None:
    if bits > _MAX_BITS:
        raise Unsupported(f"a BigInt of more than {_MAX_BITS:,} bits")


def _shift_left(a: int, count: int) -> int:
    _check_size(count if a else 0)
    return a << count if a else 0


_OPERATIONS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "~/": lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1),
    "%": lambda a, b: a % abs(b),
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": _shift_left,
    ">>": operator.rshift,
    "gcd": math.gcd,
}


@primitive("_unbounded")
def unbounded(operation: str, a: int, b: int) -> int:
    if operation in ("~/", "%") and b == 0:
        raise Fault("_throwDivisionByZero", "")
    if operation in ("<<", ">>") and b < 0:
        raise Fault("_throwArgumentError", "the shift is negative")
    result = _OPERATIONS[operation](a, b)
    _check_size(result.bit_length())
    return result


@primitive("_unboundedPower")
def power(base: int, exponent: int, modulus: int | None) -> int:
    if exponent < 0 or (modulus is not None and modulus <= 0):
        raise Fault("_throwArgumentError", "the exponent is negative or the modulus is not positive")
    if modulus is None and abs(base) > 1:
        _check_size((base.bit_length() - 1) * exponent)
    return pow(base, exponent, modulus)


@primitive("_parseUnbounded")
def parse(source: str, radix: int | None) -> int | None:
    if radix is not None and not 2 <= radix <= 36:
        raise Fault("_throwRangeError", f"the radix {radix} is not from 2 to 36")
    if (match := re.fullmatch(r"\s*([+-]?)([0-9A-Za-z]+)\s*", source)) is None:
        return None
    sign, digits = match.groups()
    _check_size(2 * len(digits))
    if radix is None:
        radix, digits = (16, digits[2:]) if re.match("0[xX].", digits) else (10, digits)
    return int(sign + digits, radix) if all(int(digit, 36) < radix for digit in digits) else None


@primitive("_wholePart")
def whole_part(value: Number) -> int:
    if not math.isfinite(value):
        raise Unsupported("BigInt.from of a number that is not finite")
    return int(value)


@primitive("_clampedToInt")
def clamped_to_int(value: int) -> int:
    return max(MIN_INT, min(MAX_INT, value))


@primitive("_nearestDouble")
def nearest_double(value: int) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
