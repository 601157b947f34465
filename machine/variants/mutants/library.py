"""Faults in arithmetic, strings and collections."""

import math
from collections.abc import Callable

from machine.primitives import big_int, number_text, numbers, storage, strings, typed_data
from machine.values import HashTable, Value
from machine.variants.mutants.registry import original, plant


def _on_ints(entry: str, name: str, wrong: Callable[[int, int], int]) -> None:
    right = original(entry)
    plant(
        name, entry, lambda a, b: wrong(a, b) if type(a) is int and type(b) is int and b != 0 else right(a, b)
    )


def _to_32_bits(value: int) -> int:
    return (value + 2**31) % 2**32 - 2**31


def _update_moves_key(table: HashTable, slot: int, value: Value) -> None:
    if entry := table.entries[slot]:
        storage.remove_at(table, slot)
        storage.insert(table, entry[0], entry[1], value)


_on_ints("num.+", "addition-saturates", lambda a, b: max(numbers.MIN_INT, min(numbers.MAX_INT, a + b)))
_on_ints(
    "num.-",
    "subtraction-wraps-at-32-bits",
    lambda a, b: _to_32_bits(a - b) if a == _to_32_bits(a) and b == _to_32_bits(b) else numbers.wrap(a - b),
)
_on_ints("num.*", "multiplication-through-doubles", lambda a, b: numbers.wrap(int(float(a) * float(b))))
_on_ints("num.~/", "division-floors", lambda a, b: numbers.wrap(a // b))
_on_ints("num.%", "modulo-takes-the-divisors-sign", lambda a, b: a % b)
_on_ints("num.remainder", "remainder-is-modulo", lambda a, b: a % abs(b))
_on_ints("int.<<", "shift-count-masked", lambda a, b: numbers.shift_left(a, b if b < 0 else b & 63))
plant("unsigned-shift-is-signed", "int.>>>", numbers.shift_right)
plant("gcd-keeps-the-sign", "int.gcd", lambda a, b: numbers.gcd(a, b) * (-1 if a < 0 else 1))
plant("bit-length-of-magnitude", "int.bitLength", int.bit_length)
plant("negation-subtracts-from-zero", "num.unary-", lambda a: numbers.negate(a) + 0)
plant("division-by-zero-ignores-its-sign", "num./", lambda a, b: numbers.divide(a, abs(b) if b == 0 else b))
plant("nan-equals-itself", "num.==", lambda a, b: numbers.equals(a, b) or (a != a and b != b))
plant("less-or-equal-negates-greater", "num.<=", lambda a, b: not a > b)
plant(
    "rounding-to-even", "num.roundToDouble", lambda a: math.copysign(round(a), a) if math.isfinite(a) else a
)
plant("compare-to-is-subtraction", "num.compareTo", lambda a, b: (a > b) - (a < b))
plant(
    "doubles-print-as-in-python",
    "num.toString",
    lambda a: repr(a) if math.isfinite(a) else number_text.to_string(a),
)
plant(
    "fixed-digits-round-to-even",
    "num.toStringAsFixed",
    lambda a, digits: f"{a:.{digits}f}" if abs(a) < 1e21 else number_text.to_string(a),
)
plant(
    "length-counts-code-points",
    "String.length",
    lambda text: len(text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")),
)
plant("trim-knows-only-ascii", "String.trim", lambda text: text.strip(strings.WHITESPACE[:6]))
plant(
    "negative-index-counts-from-end",
    "_Buffer.[]",
    lambda buffer, index: storage.element_at(buffer, index + len(buffer) * (index < 0)),
)
plant("updating-a-key-moves-it", "_HashTable.setValueAt", _update_moves_key)
plant(
    "typed-list-reads-unsigned",
    "_readBytes",
    lambda buffer, at, format_: typed_data.read_bytes(
        buffer, at, format_.translate(str.maketrans("bhi", "BHI"))
    ),
)
plant(
    "byte-data-ignores-endianness",
    "_writeBytes",
    lambda buffer, at, format_, value: typed_data.write_bytes(buffer, at, format_.removeprefix(">"), value),
)
plant(
    "big-integers-wrap",
    "_unbounded",
    lambda operation, a, b: numbers.wrap(big_int.unbounded(operation, a, b)),
)
plant("lanes-keep-double-precision", "_single", lambda value: value)
