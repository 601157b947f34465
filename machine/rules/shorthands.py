"""Null-aware and compound operators, cascades, and what inference supplies."""

from dataclasses import dataclass

from machine.configurations import (
    Configuration,
    Cont,
    Context,
    Eval,
    ExprCont,
)
from machine.kernel.syntax import elaboration
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.rules.expressions import AsK
from machine.table import rule
from machine.values import Env, TypeValue, Value, resolve


@dataclass(slots=True)
class IfNullK(ExprCont):
    right: n.Expression
    env: Env
    cx: Context
    k: ExprCont


@rule("spec: If-null Expressions")
def if_null(e: s.IfNull, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E1 ?? E2, κE⟩ ⇒ ⟨E1, IfNullK(E2, κE)⟩"""
    return Eval(e.left, env, cx, IfNullK(e.right, env, cx, k))


@rule("spec: If-null Expressions")
def if_null_k(k: IfNullK, value: Value) -> Configuration:
    """⟨IfNullK(E, κE), V⟩ ⇒ ⟨E, κE⟩ if V is null, else ⟨κE, V⟩"""
    return Eval(k.right, k.env, k.cx, k.k) if value is None else Cont(k.k, value)


@rule("null safety: Null aware operator")
def null_aware_access(e: s.NullAwareAccess, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E?.a.b, κE⟩ ⇒ ⟨let x = E in x == null ? null : x.a.b, κE⟩"""
    return Eval(cx.store.derived(e, elaboration.expand_null_aware_access), env, cx, k)


@rule("spec: Cascades")
def cascade(e: s.Cascade, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E..a..b, κE⟩ ⇒ ⟨let x = E in block {x.a; x.b;} => x, κE⟩"""
    return Eval(cx.store.derived(e, elaboration.expand_cascade), env, cx, k)


@rule("spec: Compound Assignment")
def compound_assignment(e: s.CompoundAssignment, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E1.v op= E2, κE⟩ ⇒ ⟨let x = E1 in x.v = x.v op E2, κE⟩; `??=` writes only if it read null"""
    return Eval(cx.store.derived(e, elaboration.expand_compound_assignment), env, cx, k)


@rule("spec: Postfix Expressions")
def increment(e: s.Increment, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨++v, κE⟩ ⇒ ⟨v += 1, κE⟩; ⟨v++, κE⟩ ⇒ ⟨let x = v in let _ = v = x + 1 in x, κE⟩"""
    return Eval(cx.store.derived(e, elaboration.expand_increment), env, cx, k)


@rule("spec: Dynamic Type System")
def implicit_cast(e: s.ImplicitCast, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E where a T is expected, ρ, κE⟩ ⇒ ⟨E, AsK(ρ(T), κE)⟩"""
    return Eval(e.operand, env, cx, AsK(resolve(e.type, env), cx, k))


@rule("type system: Upper and lower bounds, Flow analysis")
def inferred_type(e: s.InferredType, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨the static type of E, κE⟩ ⇒ ⟨κE, Type(NORM(T))⟩, T inferred after promotion"""
    return Cont(k, TypeValue(t.normalize(cx.store.derived(e, cx.store.inference.inferred_type))))
