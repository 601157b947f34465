"""The members of numbers on the web.

Our library is written for 64 bits, and stands for one that gives the documented results. So its own arithmetic
stays exact, and is noted as unspecified where a double could not follow it.
"""

import math
import operator
import re
from collections.abc import Callable
from typing import Any

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.errors import Fault, Unsupported
from machine.primitives import big_int, number_text, numbers, objects, typed_data
from machine.primitives.numbers import Number
from machine.semantics import SPECIFICATION
from machine.values import Primitive, Value
from machine.variants.web.numbers import MAX_SAFE, as_index, is_exact, is_integer, number

PRIMITIVES: dict[str, Primitive] = {}

_PRECISION = "the precision of the library's arithmetic on large integers"
_SIGN_OF_ZERO = "whether an integer that the library makes is 0 or -0.0"
_WORD = 2**32

Operation = Callable[..., Value]


def _native(name: str) -> Operation:
    return SPECIFICATION.primitives[name].apply


def _plain(*names: str) -> Callable[[Operation], Operation]:
    def enter(function: Operation) -> Operation:
        PRIMITIVES.update({name: Primitive(name, function, takes_control=False) for name in names})
        return function

    return enter


def _in_context(*names: str) -> Callable[[Operation], Operation]:
    """For a function that takes the context first."""

    def enter(function: Operation) -> Operation:
        def apply(cx: Context, k: ExprCont, *operands: Value) -> Configuration:
            return Cont(k, function(cx, *operands))

        PRIMITIVES.update({name: Primitive(name, apply, takes_control=True) for name in names})
        return function

    return enter


def _double(value: Number) -> float:
    if type(value) is int and not is_exact(value):
        raise Unsupported("an integer of the library's that JavaScript cannot hold")
    return float(value)


def _zero(cx: Context) -> Number:
    """For a result that was rounded up to zero, or that the library got by negating zero."""
    _, is_negative = cx.store.primitives["_choosesOtherwise"].apply(cx, None, _SIGN_OF_ZERO)
    return -0.0 if is_negative else 0


def _operator(name: str, on_doubles: Operation) -> None:
    """`on_doubles` takes the context and the operands."""
    exact = _native(name)

    @_in_context(name)
    def apply(cx: Context, *operands: Number) -> Value:
        if not cx.is_in_library or any(type(operand) is not int for operand in operands):
            result = on_doubles(cx, *map(_double, operands))
            return number(result) if type(result) is float else result
        result = exact(*operands)
        is_wide_mask = name == "int.&" and not 0 <= operands[1] < _WORD
        if is_wide_mask or (name.startswith("num.") and not is_exact(result)):
            cx.store.note_unspecified(_PRECISION)
        # The operands may stand for doubles, as the lanes of a `Float32x4` do.
        is_negated_zero = result == 0 and (
            name == "num.unary-" or (name == "num.*" and any(a < 0 for a in operands))
        )
        return _zero(cx) if is_negated_zero else result


def _as_in_javascript(function: Operation) -> Operation:
    return lambda _, *operands: function(*operands)


_operator("num.+", _as_in_javascript(operator.add))
_operator("num.-", _as_in_javascript(operator.sub))
_operator("num.*", _as_in_javascript(operator.mul))
_operator("num.unary-", _as_in_javascript(operator.neg))


def _remainder(function: Operation) -> Operation:
    def apply(cx: Context, a: float, b: float) -> Value:
        if b == 0 and is_integer(number(a)):
            # It is NaN, which an `int` may then hold.
            cx.store.note_unspecified("the remainder of an integer by zero on the web")
        return function(a, b)

    return apply


def _to_integer(cx: Context, a: float, to_whole: Callable[[float], int] = math.trunc) -> Number:
    """No double is too large to be an integer."""
    if not math.isfinite(a):
        raise Fault("_throwUnsupportedError", "Infinity or NaN toInt")
    return to_whole(a) or (_zero(cx) if numbers.is_negative(a) else 0)


_operator("num.%", _remainder(numbers.modulo))
_operator("num.remainder", _remainder(numbers.remainder))
_operator("double.remainder", _remainder(numbers.remainder))
_operator("num.~/", lambda cx, a, b: _to_integer(cx, numbers.divide(a, b)))


def _rounding(to_whole: Callable[[float], int], *names: str) -> None:
    _in_context(*(f"num.{name}" for name in names))(lambda cx, a: _to_integer(cx, _double(a), to_whole))


_rounding(math.trunc, "toInt", "truncate")
_rounding(numbers.round_half_away, "round")
_rounding(math.floor, "floor")
_rounding(math.ceil, "ceil")
_plain("num.abs", "int.abs", "double.abs")(lambda a: number(abs(a)) if type(a) is float else abs(a))


# Bits


def _unsigned(a: float) -> int:
    return int(a) % _WORD if math.isfinite(a) else 0


def _count(count: float) -> int:
    if count < 0:
        raise Fault("_throwArgumentError", f"{count}")
    return int(min(count, 32))


def _shift_right(_: Context, a: float, count: float) -> int:
    """The shift is signed only if the number is negative."""
    bits = _unsigned(a)
    return _unsigned((bits - _WORD if a < 0 and bits >= _WORD // 2 else bits) >> _count(count))


def _bitwise(function: Operation) -> Operation:
    return lambda _, *operands: _unsigned(function(*map(_unsigned, operands)))


_operator("int.&", _bitwise(operator.and_))
_operator("int.|", _bitwise(operator.or_))
_operator("int.^", _bitwise(operator.xor))
_operator("int.~", _bitwise(operator.invert))
_operator("int.<<", lambda _, a, count: (_unsigned(a) << _count(count)) % _WORD)
_operator("int.>>", _shift_right)
_operator("int.>>>", lambda _, a, count: _unsigned(a) >> _count(count))


# What is documented only for integers that need no rounding


def _exact_up_to(limit: int, name: str) -> None:
    @_in_context(name)
    def apply(cx: Context, *operands: Number) -> Value:
        integers = list(map(as_index, operands))
        if not cx.is_in_library and max(map(abs, integers)) > limit:
            cx.store.note_unspecified(_PRECISION)
        return _native(name)(*integers)


for _name in ("int.gcd", "int.modInverse", "int.bitLength", "int.toRadixString"):
    _exact_up_to(MAX_SAFE, _name)
# It has to multiply two remainders.
_exact_up_to(math.isqrt(MAX_SAFE), "int.modPow")


@_plain("pow")
def _power(base: Number, exponent: Number) -> Number:
    return number(numbers.power(_double(base), _double(exponent)))


@_in_context("_parseInt")
def _parse_int(cx: Context, source: str, radix: Number | None) -> Number | None:
    value = number_text.parse_int(source, as_index(radix))
    if big_int.parse(source, as_index(radix)) != value or not is_exact(value or 0):
        cx.store.note_unspecified("how a numeral is parsed that JavaScript cannot hold")
    return _zero(cx) if value == 0 and "-" in source else value


@_in_context("_clampedToInt")
def _clamped_to_int(cx: Context, value: int) -> int:
    if abs(value) > MAX_SAFE:
        cx.store.note_unspecified(_PRECISION)
    return big_int.clamped_to_int(value)


# Text, identity and bytes


@_plain("num.toString")
def _to_string(a: Number) -> str:
    text = number_text.to_string(_double(a))
    return text if text == "-0.0" else re.sub(r"\.0$", "", text)


@_plain("identical", "Object.==")
def _identical(a: Value, b: Value) -> bool:
    """It cannot tell the zeros apart, and no NaN is identical to itself."""
    return bool(a == b) if {type(a), type(b)} <= {int, float} else objects.identical(a, b)


def _check_width(format_: str) -> None:
    if format_.endswith(("q", "Q")):
        raise Unsupported("an integer of 64 bits in typed data on the web")


@_plain("_readBytes")
def _read_bytes(buffer: list[int], at: Number, format_: str) -> Any:
    _check_width(format_)
    value = typed_data.read_bytes(buffer, as_index(at), format_)
    return number(value) if type(value) is float else value


@_plain("_writeBytes")
def _write_bytes(buffer: list[int], at: Number, format_: str, value: Number) -> None:
    _check_width(format_)
    stored = float(value) if format_.endswith(("f", "d")) else as_index(value)
    typed_data.write_bytes(buffer, as_index(at), format_, stored)
