"""Getting, setting and invoking the members of objects, where the static types vouch for the access."""

from dataclasses import dataclass

from machine.classes import Instance, Member, RuntimeClass
from machine.configurations import ApplCont, Configuration, Cont, Context, Eval, EvalList, ExprCont
from machine.errors import Stuck, Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import is_core, setter_name
from machine.rules.calls import Names, Types, actual_types, apply, call_primitive, enter, type_error
from machine.rules.variables import ResultK, read, write
from machine.table import rule
from machine.values import CLASS, THIS, Env, FunctionValue, Location, Record, Value, Values, identity, resolve

CALL = "call"


def lookup(receiver: Value, selector: str, cx: Context) -> Member:
    """A well-typed program lacks a member only where the core library is incomplete."""
    cls = receiver.cls if type(receiver) is Instance else cx.store.class_of(receiver)
    if (member := cls.members[selector]) is None:
        raise _lack(cls, selector)
    return member


def _lack(cls: RuntimeClass, selector: str) -> Exception:
    """Where no class of the library could supply it, the Kernel is at fault."""
    above: RuntimeClass | None = cls
    while above is not None and not is_core(above.type.name):
        above = above.superclass
    is_programs_own = above is not cls and above is not None and above.type == t.OBJECT
    name = f"{cls.type.name}.{selector}"
    return Stuck(f"{name} is called, and has no implementation") if is_programs_own else Unsupported(name)


def call_member(
    member: Member, receiver: Value, types: Types, values: Values, names: Names, cx: Context, k: ExprCont
) -> Configuration:
    if member.primitive is not None:
        return call_primitive(member.primitive, (receiver, *values), cx, k)
    assert isinstance(member.declaration, n.Procedure)
    env = {**member.owner.env, THIS: Location(receiver)}
    return enter(member.name, member.declaration.function, env, types, values, names, cx, k)


def tear_off(member: Member, receiver: Value) -> FunctionValue:
    assert member.method is not None
    env = {**member.owner.env, THIS: Location(receiver)}
    return FunctionValue(
        member.name, member.method, env, member.primitive, origin=(member, identity(receiver))
    )


def get_member(member: Member, receiver: Value, cx: Context, k: ExprCont) -> Configuration:
    if member.slot is not None:
        return read(receiver.fields[member.slot], cx, k)
    if member.method is not None:
        return Cont(k, tear_off(member, receiver))
    return call_member(member, receiver, (), (), (), cx, k)


def set_member(member: Member, receiver: Value, value: Value, cx: Context, k: ExprCont) -> Configuration:
    field = member.declaration
    if not isinstance(field, n.Field):
        return call_member(member, receiver, (), (value,), (), cx, ResultK(value, k))
    if field.is_covariant and not cx.store.is_instance(value, resolve(field.type, member.owner.env)):
        return type_error(cx)
    return write(receiver.fields[member.slot], value, cx, k)


def has_own_property(receiver: Value, name: str) -> bool:
    """A record's fields, and a function's `call`, belong to no class."""
    return (type(receiver) is Record and name in receiver.fields) or (
        type(receiver) is FunctionValue and name == CALL
    )


def get(receiver: Value, name: str, cx: Context, k: ExprCont) -> Configuration:
    if type(receiver) is not Instance and has_own_property(receiver, name):
        return Cont(k, receiver.fields[name] if type(receiver) is Record else receiver)
    return get_member(lookup(receiver, name, cx), receiver, cx, k)


@dataclass(slots=True)
class CallResultK(ExprCont):
    """Calls what a getter returns. Its rule is with the dynamic calls."""

    types: Types
    values: Values
    names: Names
    cx: Context
    k: ExprCont


def invoke_member(
    member: Member, receiver: Value, types: Types, values: Values, names: Names, cx: Context, k: ExprCont
) -> Configuration:
    if member.method is None:
        return get_member(member, receiver, cx, CallResultK(types, values, names, cx, k))
    return call_member(member, receiver, types, values, names, cx, k)


def invoke(receiver: Value, name: str, values: Values, cx: Context, k: ExprCont) -> Configuration:
    return invoke_member(lookup(receiver, name, cx), receiver, (), values, (), cx, k)


@rule("spec: This")
def this_expression(e: n.ThisExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨this, ρ, κE⟩ ⇒ ⟨κE, !ρ(this)⟩"""
    return Cont(k, env[THIS].value)


@dataclass(slots=True)
class InstanceGetK(ExprCont):
    name: str
    cx: Context
    k: ExprCont


@rule("spec: Getter Access and Method Extraction")
def instance_get(e: n.InstanceGet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E.m, κE⟩ ⇒ ⟨E, InstanceGetK(m, κE)⟩"""
    return Eval(e.receiver, env, cx, InstanceGetK(e.name, cx, k))


@rule("spec: Getter Access and Method Extraction")
def instance_get_k(k: InstanceGetK, receiver: Value) -> Configuration:
    """⟨InstanceGetK(m, κE), V⟩ ⇒ reads V's field m, calls its getter m, or tears off its method m"""
    return get(receiver, k.name, k.cx, k.k)


@dataclass(slots=True)
class InstanceSetA(ApplCont):
    name: str
    cx: Context
    k: ExprCont


@rule("spec: Assignment")
def instance_set(e: n.InstanceSet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E1.m = E2, κE⟩ ⇒ ⟨[E1, E2], InstanceSetA(m, κE)⟩"""
    return EvalList((e.receiver, e.value), env, cx, InstanceSetA(e.name, cx, k))


@rule("spec: Assignment")
def instance_set_a(ka: InstanceSetA, values: Values) -> Configuration:
    """⟨InstanceSetA(m, κE), [V1, V2]⟩ ⇒ ⟨κE, V2⟩ after writing V1's field m or calling its setter"""
    receiver, value = values
    return set_member(lookup(receiver, setter_name(ka.name), ka.cx), receiver, value, ka.cx, ka.k)


@dataclass(slots=True)
class InstanceInvocationA(ApplCont):
    invocation: n.InstanceInvocation
    env: Env
    cx: Context
    k: ExprCont


@rule("spec: Ordinary Invocation")
def instance_invocation(e: n.InstanceInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E.m(Es), κE⟩ ⇒ ⟨E :: Es, InstanceInvocationA(m, κE)⟩"""
    return EvalList((e.receiver, *e.arguments.expressions), env, cx, InstanceInvocationA(e, env, cx, k))


@rule("spec: Ordinary Invocation")
def instance_invocation_a(ka: InstanceInvocationA, values: Values) -> Configuration:
    """⟨InstanceInvocationA(m, κE), V :: Vs⟩ ⇒ enters the method m of V's class, with `this` bound to V"""
    receiver, name, arguments = values[0], ka.invocation.name, ka.invocation.arguments
    if type(receiver) is FunctionValue and name == CALL:
        return apply(
            receiver, actual_types(arguments.types, ka.env), values[1:], arguments.names, ka.cx, ka.k
        )
    member = lookup(receiver, name, ka.cx)
    if member.primitive is not None:
        return call_primitive(member.primitive, values, ka.cx, ka.k)
    return invoke_member(
        member, receiver, actual_types(arguments.types, ka.env), values[1:], arguments.names, ka.cx, ka.k
    )


def _super_member(selector: str, env: Env) -> Member:
    superclass = env[CLASS].value.superclass
    member: Member | None = superclass.members[selector]
    if member is None:
        raise Unsupported(f"{superclass.type.name}.{selector}")
    return member


@rule("spec: Super Getter Access and Method Closurization")
def super_property_get(e: n.SuperPropertyGet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨super.m, κE⟩ ⇒ gets m, looked up above the class that the code is in"""
    return get_member(_super_member(e.name, env), env[THIS].value, cx, k)


@dataclass(slots=True)
class SuperSetK(ExprCont):
    name: str
    env: Env
    cx: Context
    k: ExprCont


@rule("spec: Assignment")
def super_property_set(e: n.SuperPropertySet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨super.m = E, κE⟩ ⇒ ⟨E, SuperSetK(m, κE)⟩"""
    return Eval(e.value, env, cx, SuperSetK(e.name, env, cx, k))


@rule("spec: Assignment")
def super_set_k(k: SuperSetK, value: Value) -> Configuration:
    """⟨SuperSetK(m, κE), V⟩ ⇒ sets m, looked up above the class that the code is in"""
    return set_member(_super_member(setter_name(k.name), k.env), k.env[THIS].value, value, k.cx, k.k)


@dataclass(slots=True)
class SuperInvocationA(ApplCont):
    invocation: n.SuperMethodInvocation
    env: Env
    cx: Context
    k: ExprCont


@rule("spec: Superinvocations")
def super_method_invocation(e: n.SuperMethodInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨super.m(Es), κE⟩ ⇒ ⟨Es, SuperInvocationA(m, κE)⟩"""
    return EvalList(e.arguments.expressions, env, cx, SuperInvocationA(e, env, cx, k))


@rule("spec: Superinvocations")
def super_invocation_a(ka: SuperInvocationA, values: Values) -> Configuration:
    """⟨SuperInvocationA(m, κE), Vs⟩ ⇒ enters m, looked up above the class that the code is in"""
    name, arguments = ka.invocation.name, ka.invocation.arguments
    if name == "==" and values[0] is None:
        return Cont(ka.k, False)
    member, types = _super_member(name, ka.env), actual_types(arguments.types, ka.env)
    return invoke_member(member, ka.env[THIS].value, types, values, arguments.names, ka.cx, ka.k)
