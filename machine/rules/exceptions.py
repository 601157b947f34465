"""`throw`, `catch` and `finally`."""

from dataclasses import dataclass

from machine.configurations import (
    BreakCont,
    Breaking,
    Configuration,
    Cont,
    Context,
    Eval,
    Exec,
    ExprCont,
    Handler,
    Jumps,
    SCont,
    StmtCont,
    SwitchCont,
    Switching,
    Throwing,
)
from machine.errors import Stuck
from machine.kernel.syntax import nodes as n
from machine.rules.calls import type_error
from machine.table import rule
from machine.values import Env, Location, StackTrace, Value, resolve


@dataclass(slots=True)
class ThrowK(ExprCont):
    cx: Context


def throw(exception: Value, trace: Value, cx: Context) -> Configuration:
    """An `Error` remembers where it was first thrown."""
    member = cx.store.class_of(exception).members["_stackTrace@core"]
    if member is not None and member.slot is not None and exception.fields[member.slot].value is None:
        exception.fields[member.slot].value = trace
    return Throwing(cx.handler, exception, trace)


@rule("spec: Throw")
def throw_expression(e: n.Throw, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨throw E, st, H⟩ ⇒ ⟨E, ThrowK(st, H)⟩"""
    return Eval(e.expression, env, cx, ThrowK(cx))


@rule("spec: Throw")
def throw_k(k: ThrowK, exception: Value) -> Configuration:
    """⟨ThrowK(st, H), V⟩ ⇒ ⟨H, V, st⟩"""
    if exception is None:
        return type_error(k.cx, "null was thrown")
    return throw(exception, StackTrace(k.cx.stack), k.cx)


@rule("spec: Rethrow")
def rethrow(e: n.Rethrow, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨rethrow, H, cex, cst⟩ ⇒ ⟨H, cex, cst⟩"""
    if cx.exception is None:
        raise Stuck("rethrow outside a catch clause")
    return Throwing(cx.handler, cx.exception, cx.exception_trace)


@dataclass(slots=True)
class CatchH(Handler):
    catches: tuple[n.Catch, ...]
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@rule("spec: Try")
def try_catch(s: n.TryCatch, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨try S catches, H, κS⟩ ⇒ ⟨S, CatchH(catches, H, κS), κS⟩"""
    return Exec(s.body, env, jumps, cx.handled_by(CatchH(s.catches, env, jumps, cx, ks)), ks)


@rule("spec: Try")
def catch_h(h: CatchH, exception: Value, trace: Value) -> Configuration:
    """⟨CatchH(catches, H, κS), V, st⟩ ⇒ the first clause that V matches, with cex = V, cst = st; else ⟨H, V, st⟩"""
    for clause in h.catches:
        if h.cx.store.is_instance(exception, resolve(clause.guard, h.env)):
            bound = ((clause.exception, exception), (clause.stack_trace, trace))
            env = h.env | {name: Location(value) for name, value in bound if name}
            return Exec(clause.body, env, h.jumps, h.cx.catching(exception, trace), ScopeSK(h.env, h.ks))
    return Throwing(h.cx.handler, exception, trace)


@dataclass(slots=True)
class ScopeSK(StmtCont):
    env: Env
    ks: StmtCont


@rule("spec: Scoping")
def scope_sk(ks: ScopeSK, _: Env) -> Configuration:
    """⟨ScopeSK(ρ, κS), _⟩ ⇒ ⟨κS, ρ⟩"""
    return SCont(ks.ks, ks.env)


@dataclass(slots=True)
class Finalizer:
    body: n.Statement
    env: Env
    jumps: Jumps
    cx: Context

    def then(self, pending: Configuration) -> Configuration:
        return Exec(self.body, self.env, self.jumps, self.cx, ResumeSK(pending))


@dataclass(slots=True)
class ResumeSK(StmtCont):
    pending: Configuration


@dataclass(slots=True)
class FinallySK(StmtCont):
    finalizer: Finalizer
    ks: StmtCont


@dataclass(slots=True)
class FinallyReturnK(ExprCont):
    finalizer: Finalizer


@dataclass(slots=True)
class FinallyH(Handler):
    finalizer: Finalizer


@dataclass(slots=True)
class FinallyBreak(BreakCont):
    finalizer: Finalizer
    kb: BreakCont


@dataclass(slots=True)
class FinallyContinue(SwitchCont):
    finalizer: Finalizer
    kswitch: SwitchCont


@rule("spec: Try")
def try_finally(s: n.TryFinally, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨try S finally F, lbls, clbls, H, κE, κS⟩ ⇒ ⟨S, …⟩ with each of the five ways out wrapped in F"""
    finalizer = Finalizer(s.finalizer, env, jumps, cx)
    guarded = Jumps(
        {label: FinallyBreak(finalizer, kb) for label, kb in jumps.labels.items()},
        {label: FinallyContinue(finalizer, kswitch) for label, kswitch in jumps.case_labels.items()},
        FinallyReturnK(finalizer),
        jumps.awaits_result,
    )
    return Exec(s.body, env, guarded, cx.handled_by(FinallyH(finalizer)), FinallySK(finalizer, ks))


@rule("spec: Try")
def finally_sk(ks: FinallySK, _: Env) -> Configuration:
    """⟨FinallySK(F, ρ, κS), _⟩ ⇒ ⟨F, ResumeSK(⟨κS, ρ⟩)⟩"""
    return ks.finalizer.then(SCont(ks.ks, ks.finalizer.env))


@rule("spec: Try")
def finally_return_k(k: FinallyReturnK, value: Value) -> Configuration:
    """⟨FinallyReturnK(F, κE), V⟩ ⇒ ⟨F, ResumeSK(⟨κE, V⟩)⟩"""
    return k.finalizer.then(Cont(k.finalizer.jumps.k, value))


@rule("spec: Try")
def finally_h(h: FinallyH, exception: Value, trace: Value) -> Configuration:
    """⟨FinallyH(F, H), V, st⟩ ⇒ ⟨F, ResumeSK(⟨H, V, st⟩)⟩"""
    return h.finalizer.then(Throwing(h.finalizer.cx.handler, exception, trace))


@rule("spec: Try")
def finally_break(kb: FinallyBreak) -> Configuration:
    """⟨FinallyBreak(F, κB)⟩ ⇒ ⟨F, ResumeSK(⟨κB⟩)⟩"""
    return kb.finalizer.then(Breaking(kb.kb))


@rule("spec: Try")
def finally_continue(kswitch: FinallyContinue) -> Configuration:
    """⟨FinallyContinue(F, κswitch)⟩ ⇒ ⟨F, ResumeSK(⟨κswitch⟩)⟩"""
    return kswitch.finalizer.then(Switching(kswitch.kswitch))


@rule("spec: Try")
def resume_sk(ks: ResumeSK, _: Env) -> Configuration:
    """⟨ResumeSK(C), _⟩ ⇒ C"""
    return ks.pending
