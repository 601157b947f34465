"""Where the VM's runtime departs from the specification."""

from collections.abc import Callable
from dataclasses import dataclass

from machine.configurations import (
    Configuration,
    Cont,
    Context,
    Eval,
    ExprCont,
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.primitives import big_int, numbers
from machine.rules import coroutines, expressions
from machine.rules.expressions import StringConcatenationK
from machine.rules.statements import AsyncReturnK
from machine.values import (
    Env,
    Record,
    Value,
    Values,
)
from machine.variants.deviations.deviation import Deviation, temporaries


def _as_doubles(compare: Callable[[Value, Value], bool]) -> Callable[[Value, Value], bool]:
    def apply(a: Value, b: Value) -> bool:
        return compare(float(a), float(b)) if {type(a), type(b)} == {int, float} else compare(a, b)

    return apply


def _one_for_zeroth(power: Callable[[int, int, int], int]) -> Callable[[int, int, int], int]:
    return lambda base, exponent, modulus: (
        1 if (exponent, modulus) == (0, 1) else power(base, exponent, modulus)
    )


def _interpolation_converts_last(
    e: n.StringConcatenation, env: Env, cx: Context, k: ExprCont
) -> Configuration:
    if all(isinstance(part, n.VariableGet) and part.name.startswith("#") for part in e.expressions):
        return Cont(StringConcatenationK("", e.expressions, env, cx, k), "")
    parts = temporaries(e.expressions)
    return Eval(
        n.BlockExpression(parts, n.StringConcatenation(tuple(n.VariableGet(p.name) for p in parts))),
        env,
        cx,
        k,
    )


@dataclass(slots=True)
class _Unawaited:
    future: Value


def _return_without_await(k: AsyncReturnK, value: Value) -> Configuration:
    is_future = k.cx.store.is_instance(value, t.core_type("Future", k.coroutine.value_type))
    return Cont(k.k, _Unawaited(value) if is_future else value)


def _await_after_return(k: coroutines.CoroutineReturnK, value: Value) -> Configuration:
    if not isinstance(value, _Unawaited):
        return coroutines.coroutine_return_k(k, value)
    cx = k.coroutine.caller.cx.handled_by(coroutines.CoroutineH(k.coroutine))
    return coroutines.suspend(
        k.coroutine, coroutines.Stop.AWAITS_FUTURE, value.future, coroutines.Point(cx, k)
    )


def _record_equals_itself(ka: expressions.EqualsA, values: Values) -> Configuration:
    is_same_record = type(values[0]) is Record and values[0] is values[1]
    return Cont(ka.k, True) if is_same_record else expressions.equals_a(ka, values)


DEVIATIONS = (
    # A record equals itself at once; the specification compares its fields, and NaN does not equal itself.
    Deviation("record-equals-itself", "runtime", {"equals_a": _record_equals_itself}),
    # An int is rounded to a double before it is compared with one; the documentation of `num` compares
    # their numerical values.
    Deviation(
        "int-double-comparison",
        "runtime",
        {
            f"num.{name}": _as_doubles(compare)
            for name, compare in {**numbers.COMPARISONS, "==": numbers.equals}.items()
        },
    ),
    # All interpolated expressions are evaluated before any `toString` is called; the specification converts
    # each in turn.
    Deviation("interpolation-order", "runtime", {"string_concatenation": _interpolation_converts_last}),
    # `return future` in an async function awaits only after leaving the function, so `catch` and `finally`
    # miss it.
    Deviation(
        "async-return-in-try",
        "runtime",
        {"async_return_k": _return_without_await, "coroutine_return_k": _await_after_return},
    ),
    # Anything to the power of 0 is 1, even modulo 1, where every number is 0.
    Deviation(
        "zeroth-power-ignores-modulus",
        "runtime",
        {"int.modPow": _one_for_zeroth(numbers.mod_pow), "_unboundedPower": _one_for_zeroth(big_int.power)},
    ),
)
