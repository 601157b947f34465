"""Extensions and extension types."""

from dataclasses import dataclass

from machine.configurations import (
    ApplCont,
    Configuration,
    Cont,
    Context,
    Eval,
    EvalList,
    ExprCont,
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.rules.calls import Names, actual_types, enter
from machine.table import rule
from machine.values import THIS, Env, FunctionValue, Location, Value, Values


@dataclass(slots=True)
class ExtensionA(ApplCont):
    invocation: s.ExtensionInvocation
    extension_types: tuple[t.DartType, ...]
    types: tuple[t.DartType, ...]
    names: Names
    cx: Context
    k: ExprCont


def _within(extension: n.Extension, types: tuple[t.DartType, ...], receiver: Value) -> Env:
    bindings = t.bind(extension.type_parameters, types)
    return {THIS: Location(receiver), **{name: Location(type_) for name, type_ in bindings.items()}}


@rule("spec: Extensions")
def extension_invocation(e: s.ExtensionInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨X(E).m(Es), κE⟩ ⇒ ⟨E :: Es, ExtensionA(X, m, κE)⟩"""
    arguments = e.arguments or n.NO_ARGUMENTS
    ka = ExtensionA(
        e, actual_types(e.type_arguments, env), actual_types(arguments.types, env), arguments.names, cx, k
    )
    return EvalList((e.receiver, *arguments.expressions), env, cx, ka)


@rule("spec: Extensions")
def extension_a(ka: ExtensionA, values: Values) -> Configuration:
    """⟨ExtensionA(X, m, κE), V :: Vs⟩ ⇒ enters X's m, whatever V's class, with `this` bound to V"""
    e = ka.invocation
    extension = ka.cx.store.hierarchy.extensions[e.extension]
    member = extension.member(e.name)
    if member is None and e.name == s.REPRESENTATION:
        return Cont(ka.k, values[0])
    assert member is not None
    env = _within(extension, ka.extension_types, values[0])
    return enter(f"{e.extension}.{e.name}", member.function, env, ka.types, values[1:], ka.names, ka.cx, ka.k)


@dataclass(slots=True)
class ExtensionTearOffK(ExprCont):
    tear_off: s.ExtensionTearOff
    extension_types: tuple[t.DartType, ...]
    cx: Context
    k: ExprCont


@rule("spec: Extensions")
def extension_tear_off(e: s.ExtensionTearOff, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨X(E).m, κE⟩ ⇒ ⟨E, ExtensionTearOffK(X, m, κE)⟩"""
    return Eval(e.receiver, env, cx, ExtensionTearOffK(e, actual_types(e.type_arguments, env), cx, k))


@rule("spec: Extensions")
def extension_tear_off_k(k: ExtensionTearOffK, receiver: Value) -> Configuration:
    """⟨ExtensionTearOffK(X, m, κE), V⟩ ⇒ ⟨κE, a new closure of X's m, with `this` bound to V⟩"""
    e = k.tear_off
    extension = k.cx.store.hierarchy.extensions[e.extension]
    member = extension.member(e.name)
    assert member is not None
    return Cont(
        k.k,
        FunctionValue(
            f"{e.extension}.{e.name}", member.function, _within(extension, k.extension_types, receiver)
        ),
    )


@rule("extension types: Dynamic semantics")
def extension_type_creation(e: s.ExtensionTypeCreation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨X(E), κE⟩ ⇒ ⟨E, κE⟩"""
    return Eval(e.operand, env, cx, k)
