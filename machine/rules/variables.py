"""Reading and writing locations: local variables, static fields and everything `late`."""

from dataclasses import dataclass

from machine.configurations import Configuration, Cont, Context, Eval, ExprCont, Jumps, SCont, StmtCont
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.names import setter_name
from machine.rules.calls import apply, closure_name, throw_error
from machine.table import rule
from machine.values import UNSET, Env, FunctionValue, LazyLocation, Location, Value, extend


def read(location: Location, cx: Context, k: ExprCont) -> Configuration:
    if location.value is not UNSET:
        return Cont(k, location.value)
    assert isinstance(location, LazyLocation)
    if location.declaration.initializer is None:
        return _late_error(location, "has not been initialized", cx)
    return Eval(location.declaration.initializer, location.env, cx, InitializeK(location, cx, k))


def write(location: Location, value: Value, cx: Context, k: ExprCont) -> Configuration:
    if type(location) is LazyLocation and location.declaration.is_final and location.value is not UNSET:
        return _late_error(location, "has already been initialized", cx)
    location.value = value
    return Cont(k, value)


def _late_error(location: LazyLocation, problem: str, cx: Context) -> Configuration:
    return throw_error("_throwLateError", f"'{location.declaration.name}' {problem}", cx)


@dataclass(slots=True)
class InitializeK(ExprCont):
    location: LazyLocation
    cx: Context
    k: ExprCont


@rule("null safety: Late fields and variables")
def initialize_k(k: InitializeK, value: Value) -> Configuration:
    """⟨InitializeK(α, κE), V⟩ ⇒ ⟨κE, V⟩, !α = V; an error if α is final and was set meanwhile"""
    return write(k.location, value, k.cx, k.k)


@rule("draft 2.1.2")
def variable_get(e: n.VariableGet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨x, ρ, κE⟩ ⇒ ⟨κE, !ρ(x)⟩; a late x is initialized first"""
    value = env[e.name].value
    return read(env[e.name], cx, k) if value is UNSET else Cont(k, value)


@dataclass(slots=True)
class VarSetK(ExprCont):
    location: Location
    cx: Context
    k: ExprCont


@rule("draft 2.1.2")
def variable_set(e: n.VariableSet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨x = E, ρ, κE⟩ ⇒ ⟨E, ρ, VarSetK(ρ(x), κE)⟩"""
    return Eval(e.value, env, cx, VarSetK(env[e.name], cx, k))


@rule("draft 2.1.2")
def var_set_k(k: VarSetK, value: Value) -> Configuration:
    """⟨VarSetK(α, κE), V⟩ ⇒ ⟨κE, V⟩, !α = V"""
    return write(k.location, value, k.cx, k.k)


@dataclass(slots=True)
class LetK(ExprCont):
    let: n.Let
    env: Env
    cx: Context
    k: ExprCont


@rule("draft 2.1.4")
def let(e: n.Let, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨let x = E1 in E2, ρ, κE⟩ ⇒ ⟨E1, ρ, LetK(E2, ρ, x, κE)⟩"""
    return Eval(e.variable.initializer or n.NullLiteral(), env, cx, LetK(e, env, cx, k))


@rule("draft 2.1.4")
def let_k(k: LetK, value: Value) -> Configuration:
    """⟨LetK(E, ρ, x, κE), V⟩ ⇒ ⟨E, extend(ρ, x, V), κE⟩"""
    return Eval(k.let.body, extend(k.env, k.let.variable.name, value), k.cx, k.k)


@dataclass(slots=True)
class VarDeclarationK(ExprCont):
    name: str
    env: Env
    ks: StmtCont


@rule("draft 2.2.1")
def variable_declaration(
    s: n.VariableDeclaration, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨var x = E, ρ, κS⟩ ⇒ ⟨E, ρ, VarDeclarationK(ρ, x, κS)⟩; a late x keeps E for later"""
    if s.is_late:
        location = LazyLocation(UNSET, s, env)
        location.env = {**env, s.name: location}
        return SCont(ks, location.env)
    if s.initializer is None:
        return SCont(ks, extend(env, s.name, None))
    return Eval(s.initializer, env, cx, VarDeclarationK(s.name, env, ks))


@rule("draft 2.2.1")
def var_declaration_k(k: VarDeclarationK, value: Value) -> Configuration:
    """⟨VarDeclarationK(ρ, x, κS), V⟩ ⇒ ⟨κS, extend(ρ, x, V)⟩"""
    return SCont(k.ks, extend(k.env, k.name, value))


@rule("spec: Local Function Declaration")
def function_declaration(
    s: n.FunctionDeclaration, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨f(As) S, ρ, κS⟩ ⇒ ⟨κS, ρ'⟩, ρ' = extend(ρ, f, FunctionValue(As, S, ρ'))"""
    env = extend(env, s.name, None)
    env[s.name].value = FunctionValue(closure_name(cx), s.function, env)
    return SCont(ks, env)


@rule("spec: Evaluation of Implicit Variable Getters")
def static_get(e: n.StaticGet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨v, κE⟩ ⇒ ⟨κE, !v⟩, initializing the field on first use; or calls the getter v"""
    member = cx.store.static(e.target)
    if isinstance(member, n.Field):
        return read(cx.store.static_field(e.target, member), cx, k)
    return apply(cx.store.static_function(e.target), (), (), (), cx, k)


@dataclass(slots=True)
class ResultK(ExprCont):
    value: Value
    k: ExprCont


@rule("spec: Assignment")
def result_k(k: ResultK, _: Value) -> Configuration:
    """⟨ResultK(V, κE), _⟩ ⇒ ⟨κE, V⟩"""
    return Cont(k.k, k.value)


@dataclass(slots=True)
class StaticSetK(ExprCont):
    target: str
    cx: Context
    k: ExprCont


@rule("spec: Assignment")
def static_set(e: n.StaticSet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨v = E, κE⟩ ⇒ ⟨E, StaticSetK(v, κE)⟩"""
    return Eval(e.value, env, cx, StaticSetK(e.target, cx, k))


@rule("spec: Assignment")
def static_set_k(k: StaticSetK, value: Value) -> Configuration:
    """⟨StaticSetK(v, κE), V⟩ ⇒ ⟨κE, V⟩, !v = V; or calls the setter v with ResultK(V, κE)"""
    store, selector = k.cx.store, setter_name(k.target)
    member = store.static(selector)
    if isinstance(member, n.Field):
        return write(store.static_field(k.target, member), value, k.cx, k.k)
    return apply(store.static_function(selector), (), (value,), (), k.cx, ResultK(value, k.k))
