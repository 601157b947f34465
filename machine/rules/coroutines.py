"""`await` and `yield`. They suspend a coroutine, and the core library decides when to resume it."""

from dataclasses import dataclass, replace
from enum import IntEnum

from machine.configurations import (
    Configuration,
    Cont,
    Context,
    Eval,
    Exec,
    ExprCont,
    Handler,
    Jumps,
    StmtCont,
    Throwing,
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.rules.calls import ExitSK
from machine.rules.statements import AsyncReturnK, ExpressionK
from machine.table import primitive, rule
from machine.values import (
    COROUTINE,
    Coroutine,
    Env,
    Location,
    Value,
    extend,
    resolve,
)

_ANY_FUTURE = t.core_type("Future", t.ANYTHING)


class Stop(IntEnum):
    """Why a coroutine stopped, as `_Coroutine` numbers the reasons."""

    RETURNED = 0
    AWAITS_FUTURE = 1
    AWAITS_VALUE = 2
    YIELDS = 3
    YIELDS_ALL = 4


@dataclass(slots=True)
class Point:
    """A place at which a coroutine, or its caller, goes on: with a value, an exception or a return."""

    cx: Context
    k: ExprCont
    return_k: ExprCont | None = None


def suspend(coroutine: Coroutine, reason: Stop, value: Value, point: Point | None) -> Configuration:
    coroutine.suspended, coroutine.value = point, value
    return Cont(coroutine.caller.k, int(reason))


@dataclass(slots=True)
class CoroutineReturnK(ExprCont):
    coroutine: Coroutine


@dataclass(slots=True)
class CoroutineH(Handler):
    coroutine: Coroutine


@primitive("_Coroutine.resume", takes_control=True)
def resume(cx: Context, k: ExprCont, coroutine: Coroutine, value: Value) -> Configuration:
    is_started, coroutine.caller = coroutine.caller is not None, Point(cx, k)
    if is_started:
        return Cont(coroutine.suspended.k, value)
    done = CoroutineReturnK(coroutine)
    jumps = Jumps({}, {}, done, awaits_result=coroutine.function.async_marker == "async")
    inner = Context(cx.store, (coroutine.name, cx.stack), cx.depth + 1, CoroutineH(coroutine))
    return Exec(coroutine.body, extend(coroutine.env, COROUTINE, coroutine), jumps, inner, ExitSK(done))


@primitive("_Coroutine.resumeThrowing", takes_control=True)
def resume_throwing(
    cx: Context, k: ExprCont, coroutine: Coroutine, exception: Value, trace: Value
) -> Configuration:
    coroutine.caller = Point(cx, k)
    return Throwing(coroutine.suspended.cx.handler, exception, trace)


@primitive("_Coroutine.resumeReturning", takes_control=True)
def resume_returning(cx: Context, k: ExprCont, coroutine: Coroutine) -> Configuration:
    coroutine.caller = Point(cx, k)
    return Cont(coroutine.suspended.return_k, None)


@primitive("_Coroutine.value")
def last_value(coroutine: Coroutine) -> Value:
    return coroutine.value


@primitive("_Coroutine.copy")
def copy(coroutine: Coroutine) -> Coroutine:
    """Each iterator of a `sync*` function has parameters of its own."""
    env = coroutine.env
    fresh = {p.name: Location(env[p.name].value) for p in coroutine.function.parameters if p.name in env}
    return replace(coroutine, env=env | fresh)


@rule("spec: Function Invocation")
def coroutine_return_k(k: CoroutineReturnK, value: Value) -> Configuration:
    """⟨CoroutineReturnK(c), V⟩ ⇒ ⟨c's caller, returned V⟩"""
    return suspend(k.coroutine, Stop.RETURNED, value, None)


@rule("spec: Function Invocation")
def coroutine_h(h: CoroutineH, exception: Value, trace: Value) -> Configuration:
    """⟨CoroutineH(c), V, st⟩ ⇒ ⟨the handler of c's caller, V, st⟩"""
    return Throwing(h.coroutine.caller.cx.handler, exception, trace)


@dataclass(slots=True)
class AwaitK(ExprCont):
    coroutine: Coroutine
    future_type: t.DartType
    cx: Context
    k: ExprCont


@rule("spec: Await Expressions")
def await_expression(e: n.AwaitExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨await E, κE⟩ ⇒ ⟨E, AwaitK(Future<flatten(T)>, κE)⟩, T the static type of E"""
    future_type = resolve(e.runtime_check_type or _ANY_FUTURE, env)
    return Eval(e.operand, env, cx, AwaitK(env[COROUTINE].value, future_type, cx, k))


@rule("spec: Await Expressions")
def await_k(k: AwaitK, value: Value) -> Configuration:
    """⟨AwaitK(F, κE), V⟩ ⇒ suspends at κE, until V completes if it is an F, else for one microtask"""
    reason = Stop.AWAITS_FUTURE if k.cx.store.is_instance(value, k.future_type) else Stop.AWAITS_VALUE
    return suspend(k.coroutine, reason, value, Point(k.cx, k.k))


@rule("spec: Return")
def async_return_k(k: AsyncReturnK, value: Value) -> Configuration:
    """⟨AsyncReturnK(κE), V⟩ ⇒ awaits V, under the handlers of the `return`, if it is a future of the value type"""
    if k.cx.store.is_instance(value, t.core_type("Future", k.coroutine.value_type)):
        return suspend(k.coroutine, Stop.AWAITS_FUTURE, value, Point(k.cx, k.k))
    return Cont(k.k, value)


@dataclass(slots=True)
class YieldK(ExprCont):
    coroutine: Coroutine
    reason: Stop
    point: Point


@rule("spec: Yield")
def yield_statement(s: n.YieldStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨yield E, κE, κS⟩ ⇒ ⟨E, YieldK(κE, κS)⟩"""
    reason = Stop.YIELDS_ALL if s.is_yield_star else Stop.YIELDS
    return Eval(
        s.expression, env, cx, YieldK(env[COROUTINE].value, reason, Point(cx, ExpressionK(ks, env), jumps.k))
    )


@rule("spec: Yield")
def yield_k(k: YieldK, value: Value) -> Configuration:
    """⟨YieldK(κE, κS), V⟩ ⇒ suspends with V, to go on at κS, or to return through κE if cancelled"""
    return suspend(k.coroutine, k.reason, value, k.point)
