"""Member access that no static type vouches for: the checks, and `noSuchMethod`."""

from dataclasses import dataclass

from machine.configurations import ApplCont, Configuration, Context, Eval, EvalList, ExprCont
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import IMPLICIT_CALL, setter_name
from machine.rules.calls import Names, Types, actual_types, apply, call_core, type_error, within_bounds
from machine.rules.members import CALL, CallResultK, get, has_own_property, set_member, tear_off
from machine.rules.variables import ResultK
from machine.store import function_type
from machine.table import rule
from machine.values import Env, FunctionValue, Symbol, TypeValue, Value, Values, resolve

# As `_InvocationMirror` numbers them.
METHOD, GETTER, SETTER = 0, 1, 2


def _split(values: Values, names: Names) -> tuple[list[Value], dict[str, Value]]:
    if not names:
        return list(values), {}
    pairs = list(zip(names, values, strict=True))
    return [value for name, value in pairs if not name], {name: value for name, value in pairs if name}


def no_such_method(
    receiver: Value,
    kind: int,
    name: str,
    types: Types,
    values: Values,
    names: Names,
    cx: Context,
    k: ExprCont,
) -> Configuration:
    positional, named = _split(values, names)
    type_values = [TypeValue(t.normalize(type_)) for type_ in types]
    entries = [item for key, value in named.items() for item in (Symbol(key), value)]
    return call_core("_noSuchMethod", (receiver, Symbol(name), kind, type_values, positional, entries), cx, k)


def _accepts_shape(
    type_: t.FunctionType, types: Types, positional: list[Value], named: dict[str, Value]
) -> bool:
    return (
        len(types) in (0, len(type_.type_parameters))
        and type_.required_count <= len(positional) <= len(type_.positional)
        and named.keys() <= {parameter.name for parameter in type_.named}
        and all(parameter.name in named for parameter in type_.named if parameter.is_required)
    )


def _accepts_values(
    type_: t.FunctionType, positional: list[Value], named: dict[str, Value], cx: Context
) -> bool:
    return all(map(cx.store.is_instance, positional, type_.positional)) and all(
        cx.store.is_instance(named[parameter.name], parameter.type)
        for parameter in type_.named
        if parameter.name in named
    )


def invoke_dynamically(
    receiver: Value, name: str, types: Types, values: Values, names: Names, cx: Context, k: ExprCont
) -> Configuration:
    is_implicit, name = name == IMPLICIT_CALL, CALL if name == IMPLICIT_CALL else name
    member = cx.store.class_of(receiver).members[name]
    if type(receiver) is FunctionValue and name == CALL:
        callee = receiver
    elif member is not None and member.method is not None:
        callee = tear_off(member, receiver)
    elif not is_implicit and (member is not None or has_own_property(receiver, name)):
        return get(receiver, name, cx, CallResultK(types, values, names, cx, k))
    else:
        return no_such_method(receiver, METHOD, name, types, values, names, cx, k)
    type_, (positional, named) = function_type(callee), _split(values, names)
    if not _accepts_shape(type_, types, positional, named):
        return no_such_method(receiver, METHOD, name, types, values, names, cx, k)
    if types and not within_bounds(type_.type_parameters, types, cx):
        return type_error(cx, "a type argument is not within its bound")
    types = types or tuple(parameter.default for parameter in type_.type_parameters)
    if not _accepts_values(t.instantiate(type_, types), positional, named, cx):
        return type_error(cx)
    return apply(callee, types, values, names, cx, k)


@rule("spec: Ordinary Invocation")
def call_result_k(k: CallResultK, callee: Value) -> Configuration:
    """⟨CallResultK(Vs, κE), V⟩ ⇒ invokes V(Vs) dynamically"""
    return invoke_dynamically(callee, IMPLICIT_CALL, k.types, k.values, k.names, k.cx, k.k)


@dataclass(slots=True)
class DynamicInvocationA(ApplCont):
    name: str
    types: Types
    names: Names
    cx: Context
    k: ExprCont


@rule("spec: Ordinary Invocation")
def dynamic_invocation(e: n.DynamicInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E.m(Es), κE⟩ ⇒ ⟨E :: Es, DynamicInvocationA(m, κE)⟩"""
    ka = DynamicInvocationA(e.name, actual_types(e.arguments.types, env), e.arguments.names, cx, k)
    return EvalList((e.receiver, *e.arguments.expressions), env, cx, ka)


@rule("spec: Binding Actuals to Formals")
def dynamic_invocation_a(ka: DynamicInvocationA, values: Values) -> Configuration:
    """⟨DynamicInvocationA(m, κE), V :: Vs⟩ ⇒ enters V's m if Vs fit; else noSuchMethod or a TypeError"""
    return invoke_dynamically(values[0], ka.name, ka.types, values[1:], ka.names, ka.cx, ka.k)


@dataclass(slots=True)
class DynamicGetK(ExprCont):
    name: str
    cx: Context
    k: ExprCont


@rule("spec: Getter Access and Method Extraction")
def dynamic_get(e: n.DynamicGet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E.m, κE⟩ ⇒ ⟨E, DynamicGetK(m, κE)⟩"""
    return Eval(e.receiver, env, cx, DynamicGetK(e.name, cx, k))


@rule("spec: Getter Access and Method Extraction")
def dynamic_get_k(k: DynamicGetK, receiver: Value) -> Configuration:
    """⟨DynamicGetK(m, κE), V⟩ ⇒ gets V's m if it has one; else noSuchMethod"""
    if has_own_property(receiver, k.name) or k.cx.store.class_of(receiver).members[k.name] is not None:
        return get(receiver, k.name, k.cx, k.k)
    return no_such_method(receiver, GETTER, k.name, (), (), (), k.cx, k.k)


@dataclass(slots=True)
class DynamicSetA(ApplCont):
    name: str
    cx: Context
    k: ExprCont


@rule("spec: Assignment")
def dynamic_set(e: n.DynamicSet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E1.m = E2, κE⟩ ⇒ ⟨[E1, E2], DynamicSetA(m, κE)⟩"""
    return EvalList((e.receiver, e.value), env, cx, DynamicSetA(e.name, cx, k))


@rule("spec: Assignment")
def dynamic_set_a(ka: DynamicSetA, values: Values) -> Configuration:
    """⟨DynamicSetA(m, κE), [V1, V2]⟩ ⇒ sets V1's m if V2 fits; else noSuchMethod or a TypeError"""
    (receiver, value), selector, cx = values, setter_name(ka.name), ka.cx
    member = cx.store.class_of(receiver).members[selector]
    if member is None:
        name, at, library = ka.name.partition("@")
        return no_such_method(
            receiver, SETTER, f"{name}={at}{library}", (), (value,), (), cx, ResultK(value, ka.k)
        )
    setter = member.declaration
    expected = setter.type if isinstance(setter, n.Field) else setter.function.positional[0].type
    if not cx.store.is_instance(value, resolve(expected, member.owner.env)):
        return type_error(cx)
    return set_member(member, receiver, value, cx, ka.k)
