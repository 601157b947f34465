"""`switch` over constants. Any case can be the target of a `continue`, and the end of a case leaves the switch."""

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
    SCont,
    StmtCont,
    SwitchCont,
    Switching,
)
from machine.kernel.syntax import nodes as n
from machine.table import rule
from machine.values import (
    Env,
    Value,
    Values,
    identity,
)


@dataclass(slots=True)
class SwitchK(ExprCont):
    cases: tuple[n.SwitchCase, ...]
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@dataclass(slots=True)
class CaseMatchA(ApplCont):
    switch: SwitchK
    value: Value


@dataclass(slots=True)
class ExitSwitchSK(StmtCont):
    env: Env
    cx: Context
    ks: StmtCont


@dataclass(slots=True)
class SwitchContinueK(SwitchCont):
    body: n.Statement
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


def with_case_labels(
    bodies: dict[str, n.Statement], env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Jumps:
    inner = replace(jumps, case_labels=dict(jumps.case_labels))
    for label, body in bodies.items():
        inner.case_labels[label] = SwitchContinueK(body, env, inner, cx, ks)
    return inner


@rule("draft 2.4")
def switch_statement(
    s: n.SwitchStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨switch (E) Cs, clbls, κS⟩ ⇒ ⟨E, SwitchK(Cs, clbls', κS)⟩; clbls' adds a ContinueL for every labelled case"""
    jumps = with_case_labels({case.label: case.body for case in s.cases if case.label}, env, jumps, cx, ks)
    return Eval(s.expression, env, cx, SwitchK(s.cases, env, jumps, cx, ks))


@rule("draft 2.4")
def switch_k(k: SwitchK, value: Value) -> Configuration:
    """⟨SwitchK(case Es: S :: Cs, κS), V⟩ ⇒ ⟨Es, CaseMatchA(S, Cs, V, κS)⟩; ⟨SwitchK([], ρ, κS), _⟩ ⇒ ⟨κS, ρ⟩"""
    if not k.cases:
        return SCont(k.ks, k.env)
    return EvalList(k.cases[0].expressions, k.env, k.cx, CaseMatchA(k, value))


def case_matches(case: n.SwitchCase, constants: Values, value: Value) -> bool:
    """The constants have primitive equality: identity, except that 1 == 1.0."""
    if type(value) is float:
        return case.is_default or any(type(c) in (int, float) and c == value for c in constants)
    return case.is_default or identity(value) in map(identity, constants)


@rule("draft 2.4")
def case_match_a(ka: CaseMatchA, constants: Values) -> Configuration:
    """⟨CaseMatchA(S, Cs, V, κS), Vs⟩ ⇒ ⟨S, ExitSwitchSK(κS)⟩ if the case matches, else ⟨SwitchK(Cs, κS), V⟩"""
    k = ka.switch
    if case_matches(k.cases[0], constants, ka.value):
        return Exec(k.cases[0].body, k.env, k.jumps, k.cx, ExitSwitchSK(k.env, k.cx, k.ks))
    return Cont(SwitchK(k.cases[1:], k.env, k.jumps, k.cx, k.ks), ka.value)


@rule("patterns: Implicit break")
def exit_switch_sk(ks: ExitSwitchSK, _: Env) -> Configuration:
    """⟨ExitSwitchSK(ρ, κS), _⟩ ⇒ ⟨κS, ρ⟩"""
    return SCont(ks.ks, ks.env)


@rule("spec: Continue")
def continue_switch_statement(
    s: n.ContinueSwitchStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨continue C, clbls⟩ ⇒ ⟨clbls(C)⟩"""
    return Switching(jumps.case_labels[s.label])


@rule("spec: Continue")
def switch_continue_k(kswitch: SwitchContinueK) -> Configuration:
    """⟨SwitchContinueK(S, ρ, κS)⟩ ⇒ ⟨S, ρ, ExitSwitchSK(κS)⟩"""
    return Exec(
        kswitch.body,
        kswitch.env,
        kswitch.jumps,
        kswitch.cx,
        ExitSwitchSK(kswitch.env, kswitch.cx, kswitch.ks),
    )
