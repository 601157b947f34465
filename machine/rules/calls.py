"""Entering functions: static calls, closures and instantiation."""

from dataclasses import dataclass, replace

from machine.configurations import (
    ApplCont,
    Configuration,
    Cont,
    Context,
    Eval,
    EvalList,
    Exec,
    ExprCont,
    Jumps,
    StmtCont,
    Throwing,
)
from machine.errors import Fault, NoShortcut
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.types import (
    DartType,
    TypeParameter,
    bind,
    emitted_type,
    normalize,
    substitute,
)
from machine.store import function_type
from machine.table import rule
from machine.values import (
    THIS,
    Coroutine,
    Env,
    FunctionValue,
    Location,
    Primitive,
    StackTrace,
    Value,
    Values,
    resolve,
)

Types = tuple[DartType, ...]
Names = tuple[str, ...]

_DRIVERS = {
    "sync*": ("Iterable", "_syncStar"),
    "async": ("Future", "_async"),
    "async*": ("Stream", "_asyncStar"),
}


def call_core(name: str, values: Values, cx: Context, k: ExprCont, types: Types = ()) -> Configuration:
    return apply(cx.store.static_function(f"core::{name}"), types, values, (), cx, k)


def throw_error(thrower: str, message: str, cx: Context) -> Configuration:
    return call_core(thrower, (message,), cx, NO_RETURN)


NULL_CHECK = "Null check operator used on a null value"


def type_error(cx: Context, message: str = "a value is not of the expected type") -> Configuration:
    return throw_error("_throwTypeError", message, cx)


NO_RETURN = ExprCont()


def actual_types(types: Types, env: Env) -> Types:
    return tuple([resolve(type_, env) for type_ in types]) if types else ()


def apply(
    callee: FunctionValue, types: Types, values: Values, names: Names, cx: Context, k: ExprCont
) -> Configuration:
    if callee.primitive is not None:
        if THIS in callee.env:
            values = (callee.env[THIS].value, *values)
        return call_primitive(callee.primitive, values, cx, k)
    return enter(
        callee.name, callee.function, callee.env.copy(), callee.type_arguments or types, values, names, cx, k
    )


def call_primitive(primitive: Primitive, values: Values, cx: Context, k: ExprCont) -> Configuration:
    cx.store.used_primitives.add(primitive.name)
    try:
        if primitive.takes_control:
            configuration: Configuration = primitive.apply(cx, k, *values)
            return configuration
        return Cont(k, primitive.apply(*values))
    except Fault as fault:
        return throw_error(fault.thrower, fault.message, cx)


def enter(
    name: str,
    function: n.FunctionNode,
    env: Env,
    types: Types,
    values: Values,
    names: Names,
    cx: Context,
    k: ExprCont,
) -> Configuration:
    """Binds the formals in `env`, which must be a fresh copy, and executes the body."""
    if cx.depth >= cx.store.max_depth and not name.startswith("core::_throw"):
        cx.store.note_unspecified("the depth of the stack")
        overflow = cx.store.core_class("StackOverflowError").allocate()
        return Throwing(cx.handler, overflow, StackTrace(cx.stack))
    if types:
        for type_parameter, type_ in zip(function.type_parameters, types, strict=True):
            env[type_parameter.name] = Location(type_)
    omitted = bind_arguments(function, env, values, names)
    if function.has_covariance and not covariant_arguments_fit(function, env, omitted, cx):
        return type_error(cx)
    if name in cx.store.shortcuts and not names:
        try:
            return Cont(k, cx.store.shortcuts[name](cx.store, env, *values))
        except NoShortcut:
            pass
        except Fault as fault:
            return throw_error(fault.thrower, fault.message, cx)
    assert function.body is not None
    # Executing the declaration of an omitted parameter binds it to its default value.
    body = n.Block((*omitted, function.body)) if omitted else function.body
    cx = Context(cx.store, (name, cx.stack), cx.depth + 1, cx.handler)
    if function.async_marker == "sync":
        return Exec(body, env, Jumps({}, {}, k), cx, ExitSK(k))
    container, driver = _DRIVERS[function.async_marker]
    value_type = resolve(emitted_type(function.return_type, container), env)
    return call_core(driver, (Coroutine(name, function, body, env, value_type),), cx, k, (value_type,))


def bind_arguments(
    function: n.FunctionNode, env: Env, values: Values, names: Names
) -> tuple[n.VariableDeclaration, ...]:
    """Returns the parameters that got no argument."""
    omitted_named = function.named
    if names:
        positional = []
        for name, value in zip(names, values, strict=True):
            if name:
                env[name] = Location(value)
            else:
                positional.append(value)
        values = tuple(positional)
        omitted_named = tuple(parameter for parameter in function.named if parameter.name not in names)
    if values:
        env.update(zip(function.positional_names, map(Location, values)))  # noqa: B905
    return function.positional[len(values) :] + omitted_named


def covariant_arguments_fit(
    function: n.FunctionNode, env: Env, omitted: tuple[n.VariableDeclaration, ...], cx: Context
) -> bool:
    for parameter in function.parameters:
        is_checked = parameter.is_covariant and not (omitted and parameter in omitted)
        if is_checked and not cx.store.is_instance(env[parameter.name].value, resolve(parameter.type, env)):
            return False
    return all(
        cx.store.subtyping.holds(env[parameter.name].value, resolve(parameter.bound, env))
        for parameter in function.type_parameters
        if parameter.is_covariant
    )


def within_bounds(parameters: tuple[TypeParameter, ...], types: Types, cx: Context) -> bool:
    bindings = bind(parameters, types)
    return all(cx.store.subtyping.holds(bindings[p.name], substitute(p.bound, bindings)) for p in parameters)


@dataclass(slots=True)
class ExitSK(StmtCont):
    k: ExprCont


@rule("spec: Functions")
def exit_sk(ks: ExitSK, env: Env) -> Configuration:
    """⟨ExitSK(κE), _⟩ ⇒ ⟨κE, null⟩"""
    return Cont(ks.k, None)


@dataclass(slots=True)
class StaticInvocationA(ApplCont):
    callee: FunctionValue
    types: Types
    names: Names
    cx: Context
    k: ExprCont


@rule("draft 2.1.5")
def static_invocation(e: n.StaticInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨f(Es), κE⟩ ⇒ ⟨Es, StaticInvocationA(f, κE)⟩"""
    callee, types = cx.store.static_function(e.target), actual_types(e.arguments.types, env)
    return EvalList(
        e.arguments.expressions, env, cx, StaticInvocationA(callee, types, e.arguments.names, cx, k)
    )


@rule("spec: Binding Actuals to Formals")
def static_invocation_a(ka: StaticInvocationA, values: Values) -> Configuration:
    """⟨StaticInvocationA(f, κE), Vs⟩ ⇒ ⟨f.body, extend(f.ρ, f.formals, Vs), [], [], f :: st, κE, ExitSK(κE)⟩"""
    return apply(ka.callee, ka.types, values, ka.names, ka.cx, ka.k)


@rule("spec: Function Closurization")
def static_tear_off(e: n.StaticTearOff, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨f, κE⟩ ⇒ ⟨κE, the one function value of f⟩"""
    return Cont(k, cx.store.static_function(e.target))


@rule("draft 1.12")
def function_expression(e: n.FunctionExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨(As) S, ρ, κE⟩ ⇒ ⟨κE, FunctionValue(As, S, ρ)⟩"""
    return Cont(k, FunctionValue(closure_name(cx), e.function, env))


def closure_name(cx: Context) -> str:
    return f"{cx.stack[0] if cx.stack else ''}".removesuffix(".<closure>") + ".<closure>"


@dataclass(slots=True)
class CalleeK(ExprCont):
    arguments: n.Arguments
    env: Env
    cx: Context
    k: ExprCont


@rule("spec: Function Expression Invocation")
def function_invocation(e: n.FunctionInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E(Es), κE⟩ ⇒ ⟨E, CalleeK(Es, κE)⟩"""
    return Eval(e.receiver, env, cx, CalleeK(e.arguments, env, cx, k))


@rule("spec: Function Expression Invocation")
def callee_k(k: CalleeK, callee: Value) -> Configuration:
    """⟨CalleeK(Es, κE), V⟩ ⇒ ⟨Es, StaticInvocationA(V, κE)⟩"""
    ka = StaticInvocationA(callee, actual_types(k.arguments.types, k.env), k.arguments.names, k.cx, k.k)
    return EvalList(k.arguments.expressions, k.env, k.cx, ka)


@dataclass(slots=True)
class InstantiationK(ExprCont):
    types: Types
    cx: Context
    k: ExprCont


@rule("spec: Generic Function Instantiation")
def instantiation(e: n.Instantiation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E<Ts>, κE⟩ ⇒ ⟨E, InstantiationK(Ts, κE)⟩"""
    return Eval(e.expression, env, cx, InstantiationK(actual_types(e.type_arguments, env), cx, k))


@rule("spec: Generic Function Instantiation")
def instantiation_k(k: InstantiationK, generic: FunctionValue) -> Configuration:
    """⟨InstantiationK(Ts, κE), V⟩ ⇒ ⟨κE, V with Ts⟩, or a TypeError if Ts break V's bounds"""
    if not within_bounds(function_type(generic).type_parameters, k.types, k.cx):
        return type_error(k.cx, "a type argument is not within its bound")
    origin = (generic.origin or generic, tuple(map(normalize, k.types)))
    return Cont(k.k, replace(generic, origin=origin, type_arguments=k.types, type=None))
