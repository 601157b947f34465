"""Collections with control flow, null-aware and compound operators, cascades and extensions."""

from dataclasses import dataclass

from machine.configurations import (
    ACont,
    ApplCont,
    Configuration,
    Cont,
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
from machine.kernel.syntax import types as t
from machine.kernel.type_system.inference import Inference
from machine.rules.calls import NO_RETURN, Names, actual_types, call_core, enter
from machine.rules.expressions import AsK
from machine.rules.literals import HashedA, ListA
from machine.rules.statements import ExpressionK
from machine.table import rule
from machine.values import THIS, Env, FunctionValue, Location, TypeValue, Value, Values, extend, resolve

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


@rule("type system: Upper and lower bounds, Flow analysis")
def inferred_type(e: s.InferredType, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨the static type of E, κE⟩ ⇒ ⟨κE, Type(NORM(T))⟩, T inferred after promotion"""
    return Cont(k, TypeValue(t.normalize(cx.store.derived(e, Inference(cx.store.subtyping).inferred_type))))
