"""Where dart2js and DDC depart from the specification with web numbers."""

import math
from collections.abc import Callable

from machine.classes import Instance
from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.names import OPERATORS
from machine.primitives import objects, storage
from machine.rules import dynamic, expressions, literals, members
from machine.rules.calls import throw_error
from machine.values import Env, HashTable, Record, Value, Values
from machine.variants.deviations.deviation import Deviation
from machine.variants.web import WEB
from machine.variants.web.numbers import number


def _unsigned(value: Value) -> Value:
    return 0 if type(value) is float and value == 0 else value


def _interpolation_without_sign(k: expressions.StringConcatenationK, value: Value) -> Configuration:
    return expressions.string_concatenation_k(k, _unsigned(value))


def _text_without_sign(ka: members.InstanceInvocationA, values: Values) -> Configuration:
    is_text = ka.invocation.name == "toString" and not ka.cx.is_in_library
    return members.instance_invocation_a(ka, (_unsigned(values[0]),) if is_text else values)


def _print_without_sign(k: objects.PrintK, value: Value) -> Configuration:
    return objects.print_k(k, _unsigned(value))


def _result_without_sign(name: str) -> Callable[..., Configuration]:
    def apply(cx: Context, k: ExprCont, *operands: Value) -> Configuration:
        _, result = WEB.primitives[name].apply(cx, k, *operands)
        return Cont(k, _unsigned(result) if all(type(operand) is int for operand in operands) else result)

    return apply


def _with_exact_digits(a: Value) -> Value:
    return str(a) if type(a) is int else WEB.primitives["num.toString"].apply(a)


def _power_as_in_javascript(base: Value, exponent: Value) -> Value:
    return (
        math.nan
        if abs(base) == 1 and not math.isfinite(exponent)
        else WEB.primitives["pow"].apply(base, exponent)
    )


def _literal_without_sign(e: n.DoubleLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    return Cont(k, _unsigned(number(e.value)))


def _with_unsigned_parts(held: Value) -> Value:
    if type(held) is HashTable:
        held.entries = [
            entry and (entry[0], _unsigned(entry[1]), _unsigned(entry[2])) for entry in held.entries
        ]
    return list(map(_unsigned, held)) if type(held) is list else _unsigned(held)


def _constant_without_sign(k: literals.CanonicalizeK, value: Value) -> Configuration:
    if type(value) is Record:
        value = Record(
            value.positional_count, {name: _unsigned(field) for name, field in value.fields.items()}
        )
    elif type(value) is Instance:
        for field in value.fields:
            field.value = _with_unsigned_parts(field.value)
    return literals.canonicalize_k(k, _unsigned(value))


def _key_without_sign(table: HashTable, hash_code: int, key: Value, value: Value) -> None:
    storage.insert(table, hash_code, _unsigned(key), value)


def _operand_as_argument(ka: dynamic.DynamicInvocationA, values: Values) -> Configuration:
    kinds = [type(value) in (int, float) for value in values]
    if ka.name in OPERATORS and ka.name not in ("==", "[]") and kinds == [True, False]:
        return throw_error("_throwArgumentError", "the operand is not a number", ka.cx)
    return dynamic.dynamic_invocation_a(ka, values)


DEVIATIONS = (
    # Where dart2js infers that a value is an integer, it turns it into text as JavaScript does, so -0.0 gives "0".
    Deviation(
        "js-interpolation-drops-sign-of-zero",
        "dart2js",
        {
            "string_concatenation_k": _interpolation_without_sign,
            "instance_invocation_a": _text_without_sign,
            "print_k": _print_without_sign,
        },
        is_erratic=True,
    ),
    # Where dart2js knows the range of the operands, it folds a result of -0.0 to 0.
    Deviation(
        "js-folding-drops-sign-of-zero",
        "dart2js",
        {name: _result_without_sign(name) for name in ("num.*", "num.unary-", "num.remainder")},
        is_erratic=True,
    ),
    # The front end writes all the digits of a whole number in a constant string, where JavaScript writes the fewest that
    # tell it apart. DDC has this too.
    Deviation(
        "js-constant-interpolates-exact-digits",
        "dart2js",
        {"num.toString": _with_exact_digits},
        is_erratic=True,
    ),
    # 1 or -1 to an infinite power, and 1 to the power of NaN, is NaN; the documentation of `pow` says 1. DDC has this too.
    Deviation("js-power-of-one-is-nan", "dart2js", {"pow": _power_as_in_javascript}),
    # An operator of a number that is invoked dynamically with the wrong type may throw an ArgumentError; the
    # specification asks for a type error.
    Deviation(
        "js-wrong-operand-is-argument-error",
        "dart2js",
        {"dynamic_invocation_a": _operand_as_argument},
        is_erratic=True,
    ),
    # In a constant, -0.0 becomes 0. A tree does not say which of its literals are written as constants.
    Deviation(
        "ddc-constant-loses-sign-of-zero",
        "ddc",
        {"double_literal": _literal_without_sign, "canonicalize_k": _constant_without_sign},
        is_erratic=True,
    ),
    # As a key of a map or an element of a set, -0.0 becomes 0.
    Deviation("ddc-key-loses-sign-of-zero", "ddc", {"_HashTable.insert": _key_without_sign}),
)
