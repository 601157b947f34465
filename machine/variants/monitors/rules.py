"""The nodes that carry claims, and the variant of the semantics that checks them as it passes."""

from dataclasses import dataclass, replace

from machine.classes import Member
from machine.configurations import ACont, ApplCont, Configuration, Cont, Context, Eval, ExprCont
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.names import is_core
from machine.rules import dynamic, members, variables
from machine.semantics import SPECIFICATION
from machine.table import Rule, Transition, rule
from machine.values import CLASS, Env, Value, Values
from machine.variants.monitors.claims import Claim, Verdict

Claims = tuple[Claim, ...]

_RULES: dict[str, Rule] = {}


@dataclass(frozen=True)
class Claimed(n.Expression):
    """The claims are about the value of `expression`. If it `is_argument`, they rest on who calls the function."""

    expression: n.Expression
    claims: Claims
    is_argument: bool = False


@dataclass(frozen=True)
class ClaimedCall(n.Expression):
    """The claims are about the operands of `call`, whose rule evaluates them as one list."""

    call: n.Expression
    claims: Claims


@dataclass(frozen=True)
class ClaimedField(n.Field):
    """The claims are about each value that is read from it."""

    claims: Claims = ()


class Broken(Exception):
    def __init__(self, claim: Claim, values: Values, cx: Context) -> None:
        self.claim, self.values, self.cx = claim, values, cx


def _check(claims: Claims, values: Values, env: Env, cx: Context, is_argument: bool = False) -> None:
    for claim in claims:
        verdict = claim.assertion.judge(values, env, cx)
        if verdict is Verdict.BROKEN:
            if cx.is_in_library or (is_argument and _is_called_by_library(cx)):
                # The analysis has seen the calls that the VM's library makes. Nothing that follows need hold.
                claim.verdict = Verdict.SKIPPED
                raise Unsupported("a call that only the machine's library makes")
            raise Broken(claim, values, cx)
        if verdict > claim.verdict:
            claim.verdict = verdict


def _is_called_by_library(cx: Context) -> bool:
    caller = cx.stack and cx.stack[1]
    return caller is not None and is_core(caller[0])


@dataclass(slots=True)
class ClaimedK(ExprCont):
    claims: Claims
    is_argument: bool
    env: Env
    cx: Context
    k: ExprCont


@rule("monitor", _RULES)
def claimed(e: Claimed, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E claimed to be Cs, κE⟩ ⇒ ⟨E, ClaimedK(Cs, κE)⟩"""
    return Eval(e.expression, env, cx, ClaimedK(e.claims, e.is_argument, env, cx, k))


@rule("monitor", _RULES)
def claimed_k(k: ClaimedK, value: Value) -> Configuration:
    """⟨ClaimedK(Cs, κE), V⟩ ⇒ ⟨κE, V⟩ if Cs hold of V"""
    _check(k.claims, (value,), k.env, k.cx, k.is_argument)
    return Cont(k.k, value)


@dataclass(slots=True)
class ClaimedCallA(ApplCont):
    claims: Claims
    env: Env
    cx: Context
    ka: ApplCont


@rule("monitor", _RULES)
def claimed_call(e: ClaimedCall, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E claimed to be Cs, κE⟩ ⇒ ⟨Es, ClaimedCallA(Cs, κA)⟩, where ⟨E, κE⟩ ⇒ ⟨Es, κA⟩"""
    operands, _, _, ka = SPECIFICATION.rules_by_focus[type(e.call)].apply(e.call, env, cx, k)
    return operands, env, cx, ClaimedCallA(e.claims, env, cx, ka)


@rule("monitor", _RULES)
def claimed_call_a(ka: ClaimedCallA, values: Values) -> Configuration:
    """⟨ClaimedCallA(Cs, κA), Vs⟩ ⇒ ⟨κA, Vs⟩ if Cs hold of Vs"""
    _check(ka.claims, values, ka.env, ka.cx)
    return ACont(ka.ka, values)


def _after_reading(member: Member | None, cx: Context, k: ExprCont) -> ExprCont:
    if member is None or type(member.declaration) is not ClaimedField:
        return k
    return ClaimedK(member.declaration.claims, False, member.owner.env, cx, k)


def _checking_fields(original: Transition) -> Transition:
    def apply(k: members.InstanceGetK | dynamic.DynamicGetK, receiver: Value) -> Configuration:
        after = _after_reading(k.cx.store.class_of(receiver).members[k.name], k.cx, k.k)
        return original(type(k)(k.name, k.cx, after), receiver)

    return apply


def _super_property_get(e: n.SuperPropertyGet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    member = env[CLASS].value.superclass.members[e.name]
    return members.super_property_get(e, env, cx, _after_reading(member, cx, k))


def _static_get(e: n.StaticGet, env: Env, cx: Context, k: ExprCont) -> Configuration:
    if isinstance(field := cx.store.static(e.target), ClaimedField):
        k = ClaimedK(field.claims, False, {}, cx, k)
    return variables.static_get(e, env, cx, k)


MONITORED = replace(SPECIFICATION, rules={**SPECIFICATION.rules, **_RULES}).override(
    {
        "instance_get_k": _checking_fields(members.instance_get_k),
        "dynamic_get_k": _checking_fields(dynamic.dynamic_get_k),
        "super_property_get": _super_property_get,
        "static_get": _static_get,
    }
)
