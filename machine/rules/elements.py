"""Collections with control flow and spreads."""

from dataclasses import dataclass

from machine.configurations import (
    ACont,
    ApplCont,
    Configuration,
    Context,
    Eval,
    EvalList,
    Exec,
    ExprCont,
    Jumps,
    SCont,
    StmtCont,
)
from machine.kernel.syntax import elaboration
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.rules.calls import NO_RETURN, actual_types, call_core
from machine.rules.literals import HashedA, ListA
from machine.rules.statements import ExpressionK
from machine.table import rule
from machine.values import Env, Value, Values, extend

ITEMS = "#items"


@dataclass(slots=True)
class CollectedSK(StmtCont):
    items: list[Value]
    ka: ApplCont


@rule("spec: Collection Literal Element Evaluation")
def collection(e: s.Collection, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨[Ss], κE⟩ ⇒ ⟨{Ss}, CollectedSK(Vs, κA)⟩, Vs an empty sequence and κA that of a plain literal"""
    types = actual_types(e.type.arguments, env)
    builder = "_setLiteral" if e.type.name == "core::Set" else "_mapLiteral"
    ks = CollectedSK(
        [], ListA(types[0], cx, k) if e.type.name == "core::List" else HashedA(builder, types, cx, k)
    )
    return Exec(n.Block(e.elements), extend(env, ITEMS, ks.items), Jumps({}, {}, NO_RETURN), cx, ks)


@rule("spec: Collection Literal Element Evaluation")
def collected_sk(ks: CollectedSK, _: Env) -> Configuration:
    """⟨CollectedSK(Vs, κA), _⟩ ⇒ ⟨κA, Vs⟩"""
    return ACont(ks.ka, tuple(ks.items))


@dataclass(slots=True)
class ElementA(ApplCont):
    env: Env
    ks: StmtCont


@rule("spec: Collection Literal Element Evaluation")
def element(e: s.Element, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨E, κS⟩ ⇒ ⟨[E], ElementA(κS)⟩; ⟨E1: E2, κS⟩ ⇒ ⟨[E1, E2], ElementA(κS)⟩"""
    return EvalList((e.value,) if e.key is None else (e.key, e.value), env, cx, ElementA(env, ks))


@rule("spec: Collection Literal Element Evaluation")
def element_a(ka: ElementA, values: Values) -> Configuration:
    """⟨ElementA(κS), Vs⟩ ⇒ ⟨κS, ρ⟩, appending Vs to the sequence"""
    ka.env[ITEMS].value.extend(values)
    return SCont(ka.ks, ka.env)


@rule("null-aware elements: Runtime semantics")
def null_aware_element(
    e: s.NullAwareElement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨?E, κS⟩ ⇒ ⟨{x = E; if (x != null) x}, κS⟩; a null key that is checked leaves the value unevaluated"""
    return Exec(elaboration.expand_null_aware_element(e), env, jumps, cx, ks)


@dataclass(slots=True)
class SpreadK(ExprCont):
    env: Env
    cx: Context
    ks: StmtCont


@rule("spec: Collection Literal Element Evaluation")
def spread(e: s.Spread, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨...E, κS⟩ ⇒ ⟨E, SpreadK(κS)⟩"""
    return Eval(e.expression, env, cx, SpreadK(env, cx, ks))


@rule("spec: Collection Literal Element Evaluation")
def spread_k(k: SpreadK, value: Value) -> Configuration:
    """⟨SpreadK(κS), V⟩ ⇒ ⟨κS, ρ⟩, appending V's elements or entries to the sequence unless V is null"""
    if value is None:
        return SCont(k.ks, k.env)
    return call_core("_spread", (k.env[ITEMS].value, value), k.cx, ExpressionK(k.ks, k.env))
