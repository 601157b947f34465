"""Printing and parsing numbers."""

import math
import re
import string
from decimal import ROUND_HALF_UP, Context, Decimal

from machine.errors import Fault
from machine.primitives.numbers import MAX_INT, MIN_INT, Number, is_negative, wrap
from machine.primitives.strings import WHITESPACE
from machine.table import primitive

_DIGITS = string.digits + string.ascii_lowercase
_DOUBLE = re.compile(r"[+-]?(NaN|Infinity|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)")
_HEXADECIMAL = re.compile(r"([+-]?)0[xX]([0-9a-fA-F]+)")


def _check_range(value: int, low: int, high: int) -> None:
    if not low <= value <= high:
        raise Fault("_throwRangeError", f"Not in inclusive range {low}..{high}: {value}")


def _digits(magnitude: float, precision: int | None = None) -> tuple[str, int]:
    """The shortest digits that identify it, or exactly `precision` of them, and the first one's exponent."""
    if magnitude == 0:
        return "0" * (precision or 1), 0
    if precision is None:
        number = Decimal(repr(magnitude)).normalize(Context(prec=30))
    else:
        number = Context(prec=precision, rounding=ROUND_HALF_UP).plus(Decimal(magnitude))
    return "".join(map(str, number.as_tuple().digits)).ljust(precision or 0, "0"), number.adjusted()


def _exponential(digits: str, exponent: int) -> str:
    return f"{digits[0]}{'.' * (len(digits) > 1)}{digits[1:]}e{exponent:+}"


def _positional(digits: str, exponent: int) -> str:
    if exponent < 0:
        return "0." + "0" * (-exponent - 1) + digits
    whole, fraction = digits[: exponent + 1].ljust(exponent + 1, "0"), digits[exponent + 1 :]
    return f"{whole}.{fraction}" if fraction else whole


def _signed(a: Number, magnitude: str) -> str:
    return "-" * is_negative(a) + magnitude


@primitive("num.toString")
def to_string(a: Number) -> str:
    if type(a) is int:
        return str(a)
    if a == 0 or 1e-4 <= abs(a) < 1e16:
        # Here Python writes what the rest would.
        return repr(a)
    if not math.isfinite(a):
        return _signed(a, "NaN" if math.isnan(a) else "Infinity")
    digits, exponent = _digits(abs(a))
    if not -7 < exponent < 21:
        return _signed(a, _exponential(digits, exponent))
    text = _positional(digits, exponent)
    return _signed(a, text if "." in text else f"{text}.0")


@primitive("num.toStringAsFixed")
def to_string_as_fixed(a: Number, fraction_digits: int) -> str:
    _check_range(fraction_digits, 0, 20)
    if not abs(a) < 1e21:
        return to_string(float(a))
    unit = Decimal(1).scaleb(-fraction_digits)
    return _signed(a, f"{Decimal(abs(float(a))).quantize(unit, ROUND_HALF_UP, Context(prec=60)):f}")


@primitive("num.toStringAsExponential")
def to_string_as_exponential(a: Number, fraction_digits: int | None = None) -> str:
    _check_range(fraction_digits or 0, 0, 20)
    if not math.isfinite(a):
        return to_string(a)
    precision = None if fraction_digits is None else fraction_digits + 1
    return _signed(a, _exponential(*_digits(abs(float(a)), precision)))


@primitive("num.toStringAsPrecision")
def to_string_as_precision(a: Number, precision: int) -> str:
    _check_range(precision, 1, 21)
    if not math.isfinite(a):
        return to_string(a)
    digits, exponent = _digits(abs(float(a)), precision)
    return _signed(a, (_positional if -7 < exponent < precision else _exponential)(digits, exponent))


@primitive("int.toRadixString")
def to_radix_string(a: int, radix: int) -> str:
    _check_range(radix, 2, 36)
    text, rest = "", abs(a)
    while rest or not text:
        rest, digit = divmod(rest, radix)
        text = _DIGITS[digit] + text
    return "-" * (a < 0) + text


@primitive("_parseInt")
def parse_int(source: str, radix: int | None) -> int | None:
    text = source.strip(WHITESPACE)
    if radix is None and (match := _HEXADECIMAL.fullmatch(text)):
        magnitude = int(match[2], 16)
        if match[1] == "-":
            return -magnitude if -magnitude >= MIN_INT else None
        return wrap(magnitude) if magnitude < 2**64 else None
    radix = 10 if radix is None else radix
    _check_range(radix, 2, 36)
    match = re.fullmatch(f"([+-]?)0*([{_DIGITS[:radix]}]{{1,64}})", text, re.ASCII | re.IGNORECASE)
    if match is None:
        return None
    value = int(match[1] + match[2], radix)
    return value if MIN_INT <= value <= MAX_INT else None


@primitive("double.tryParse")
def parse_double(source: str) -> float | None:
    text = source.strip(WHITESPACE)
    return float(text) if _DOUBLE.fullmatch(text) else None
