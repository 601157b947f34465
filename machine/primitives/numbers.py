"""Arithmetic on 64-bit integers and doubles, and `dart:math`."""

import math
import operator
from collections.abc import Callable

from machine.errors import Fault
from machine.primitives.strings import check_comparable
from machine.table import primitive
from machine.values import Value

Number = int | float

MIN_INT, MAX_INT = -(2**63), 2**63 - 1


def wrap(value: int) -> int:
    return value if MIN_INT <= value <= MAX_INT else (value - MIN_INT) % 2**64 + MIN_INT


def _arithmetic(operation: Callable[[Value, Value], Value]) -> Callable[[Number, Number], Number]:
    def apply(a: Number, b: Number) -> Number:
        result: Number = operation(a, b)
        return wrap(result) if type(result) is int else result

    return apply


for _name, _operation in {"+": operator.add, "-": operator.sub, "*": operator.mul}.items():
    primitive(f"num.{_name}")(_arithmetic(_operation))

# Python compares an integer with a double exactly, as the documentation of `num` asks.
COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
for _name, _operation in COMPARISONS.items():
    primitive(f"num.{_name}")(_operation)

for _name, _operation in {"&": operator.and_, "|": operator.or_, "^": operator.xor}.items():
    primitive(f"int.{_name}", f"bool.{_name}")(_operation)

primitive("int.~")(operator.invert)
primitive("num.toDouble")(float)
primitive("num.isNaN")(math.isnan)
primitive("num.isInfinite")(math.isinf)
primitive("num.isFinite")(math.isfinite)


@primitive("num.==")
def equals(a: Number, b: Value) -> bool:
    return type(b) in (int, float) and a == b


@primitive("num.unary-")
def negate(a: Number) -> Number:
    return wrap(-a) if type(a) is int else -a


@primitive("num.abs", "int.abs", "double.abs")
def absolute(a: Number) -> Number:
    return wrap(abs(a)) if type(a) is int else abs(a)


@primitive("num./")
def divide(a: Number, b: Number) -> float:
    if b != 0:
        return float(a) / float(b)
    return math.nan if a == 0 or math.isnan(a) else math.copysign(math.inf, a) * math.copysign(1, b)


def _check_divisor(b: int) -> None:
    if b == 0:
        raise Fault("_throwDivisionByZero", "")


@primitive("num.~/")
def truncating_divide(a: Number, b: Number) -> int:
    if type(a) is int and type(b) is int:
        _check_divisor(b)
        return wrap(abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1))
    return to_int(divide(a, b))


@primitive("num.remainder", "double.remainder")
def remainder(a: Number, b: Number) -> Number:
    if type(a) is int and type(b) is int:
        _check_divisor(b)
        return abs(a) % abs(b) * (-1 if a < 0 else 1)
    return math.nan if b == 0 or math.isinf(a) else math.fmod(a, b)


@primitive("num.%")
def modulo(a: Number, b: Number) -> Number:
    """Never negative, not even a negative zero."""
    rest = remainder(a, b)
    return rest + abs(b) if rest < 0 else abs(rest)


def _check_shift(count: int) -> int:
    if count < 0:
        raise Fault("_throwArgumentError", f"{count}")
    return min(count, 64)


@primitive("int.<<")
def shift_left(a: int, count: int) -> int:
    return wrap(a << _check_shift(count))


@primitive("int.>>")
def shift_right(a: int, count: int) -> int:
    return a >> _check_shift(count)


@primitive("int.>>>")
def shift_right_unsigned(a: int, count: int) -> int:
    return wrap(a % 2**64 >> _check_shift(count))


@primitive("int.bitLength")
def bit_length(a: int) -> int:
    return (~a if a < 0 else a).bit_length()


@primitive("int.gcd")
def gcd(a: int, b: int) -> int:
    return wrap(math.gcd(a, b))


@primitive("int.modPow")
def mod_pow(a: int, exponent: int, modulus: int) -> int:
    if exponent < 0 or modulus <= 0:
        raise Fault("_throwRangeError", "the exponent is negative or the modulus is not positive")
    return pow(a, exponent, modulus)


@primitive("int.modInverse")
def mod_inverse(a: int, modulus: int) -> int:
    if modulus <= 0:
        raise Fault("_throwRangeError", "the modulus is not positive")
    if math.gcd(a, modulus) != 1:
        raise Fault("_throwException", "Not coprime")
    return pow(a, -1, modulus)


@primitive("num.isNegative")
def is_negative(a: Number) -> bool:
    return not math.isnan(a) and math.copysign(1, a) < 0


@primitive("num.sign")
def sign(a: Number) -> Number:
    return a if a == 0 or math.isnan(a) else type(a)(1 if a > 0 else -1)


@primitive("num.compareTo")
def compare_to(a: Number, b: Number) -> int:
    """A total order: -0.0 is below 0.0, and NaN above everything."""
    check_comparable(b, int, float)
    left, right = ((True, 0, True) if math.isnan(x) else (False, x, not is_negative(x)) for x in (a, b))
    return (left > right) - (left < right)


@primitive("num.toInt", "num.truncate")
def to_int(a: Number) -> int:
    if not math.isfinite(a):
        raise Fault("_throwUnsupportedError", "Infinity or NaN toInt")
    return max(MIN_INT, min(MAX_INT, int(a)))


def round_half_away(a: float) -> int:
    whole = math.trunc(a)
    return whole + (int(math.copysign(1, a)) if abs(a - whole) >= 0.5 else 0)


def _enter_rounding(name: str, to_whole: Callable[[float], int]) -> None:
    @primitive(f"num.{name}ToDouble")
    def to_double(a: Number) -> float:
        return math.copysign(to_whole(a), a) if math.isfinite(a) else a

    if name != "truncate":
        primitive(f"num.{name}")(lambda a: a if type(a) is int else to_int(to_double(a)))


_enter_rounding("round", round_half_away)
_enter_rounding("floor", math.floor)
_enter_rounding("ceil", math.ceil)
_enter_rounding("truncate", math.trunc)


def _total(function: Callable[[float], float]) -> Callable[[Number], float]:
    """IEEE 754 has a result where Python raises."""

    def apply(a: Number) -> float:
        try:
            return function(float(a))
        except OverflowError:
            return math.inf
        except ValueError:
            return -math.inf if function is math.log and a == 0 else math.nan

    return apply


for _name in ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log"):
    primitive(_name)(_total(getattr(math, _name)))
primitive("atan2")(math.atan2)


@primitive("pow")
def power(base: Number, exponent: Number) -> Number:
    if type(base) is int and type(exponent) is int and exponent >= 0:
        return wrap(pow(base, exponent, 2**64))
    infinity = -math.inf if is_negative(base) and exponent % 2 == 1 else math.inf
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return infinity
    except ValueError:
        return infinity if base == 0 else math.nan
