"""The constructs that match patterns: `switch`, `if-case`, declarations and assignments."""

from collections.abc import Hashable
from dataclasses import dataclass

from machine.configurations import (
    Configuration,
    Cont,
    Context,
    Eval,
    Exec,
    ExprCont,
    Jumps,
    SCont,
    StmtCont,
)
from machine.errors import Stuck
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.rules.calls import throw_error
from machine.rules.exceptions import ScopeSK
from machine.rules.patterns import SUBJECT, Subject
from machine.rules.switches import with_case_labels
from machine.table import rule
from machine.values import (
    Env,
    Location,
    Value,
    extend,
    truth,
)


@dataclass(slots=True)
class CasesK(ExprCont):
    """Each arm is a head, None for the default, and what to do when it matches.

    An expression's arms go on at `k`; a statement's have `jumps` and go on at `ks`.
    """

    arms: tuple[tuple[s.PatternGuard | None, n.Expression | n.Statement], ...]
    results: dict[Hashable, Value]
    env: Env
    cx: Context
    k: ExprCont | None = None
    jumps: Jumps | None = None
    ks: StmtCont | None = None

    def take(self, env: Env) -> Configuration:
        body = self.arms[0][1]
        if isinstance(body, n.Expression):
            assert self.k is not None
            return Eval(body, env, self.cx, self.k)
        assert self.jumps is not None and self.ks is not None
        return Exec(body, env, self.jumps, self.cx, ScopeSK(self.env, self.ks))

    def pass_on(self, value: Value) -> Configuration:
        return Cont(
            CasesK(self.arms[1:], self.results, self.env, self.cx, self.k, self.jumps, self.ks), value
        )


@dataclass(slots=True)
class HeadK(ExprCont):
    cases: CasesK
    subject: Subject
    guard: n.Expression | None


@dataclass(slots=True)
class GuardK(ExprCont):
    cases: CasesK
    value: Value
    env: Env


def bound(env: Env, subject: Subject) -> Env:
    return env | {name: Location(value) for name, value in subject.bindings.items()}


@rule("patterns: Switch expression")
def switch_expression(e: s.SwitchExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨switch (E) {arms}, κE⟩ ⇒ ⟨E, CasesK(arms, κE)⟩"""
    arms = tuple((case.head, case.expression) for case in e.cases)
    return Eval(e.expression, env, cx, CasesK(arms, {}, env, cx, k=k))


@rule("patterns: Switch statement")
def pattern_switch_statement(
    e: s.PatternSwitchStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨switch (E) {arms}, clbls, κS⟩ ⇒ ⟨E, CasesK(arms, clbls', κS)⟩; clbls' adds every labelled case"""
    jumps = with_case_labels({case.label: case.body for case in e.cases if case.label}, env, jumps, cx, ks)
    arms = tuple((head, case.body) for case in e.cases for head in case.heads or (None,))
    return Eval(e.expression, env, cx, CasesK(arms, {}, env, cx, jumps=jumps, ks=ks))


@rule("patterns: If-case statement")
def if_case_statement(
    e: s.IfCaseStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨if (E case P) S1 else S2, κS⟩ ⇒ ⟨E, CasesK([P: S1, default: S2], κS)⟩"""
    arms = ((e.head, e.then), (None, e.otherwise or n.Block()))
    return Eval(e.expression, env, cx, CasesK(arms, {}, env, cx, jumps=jumps, ks=ks))


@rule("patterns: Switch statement")
def cases_k(k: CasesK, value: Value) -> Configuration:
    """⟨CasesK(P when E: S :: arms), v⟩ ⇒ ⟨P, v, HeadK(E, S, arms)⟩; a default ⇒ S; no arm left ⇒ ⟨κS, ρ⟩"""
    if not k.arms:
        if k.ks is None:
            raise Stuck("no case of a switch expression matches")
        return SCont(k.ks, k.env)
    if (head := k.arms[0][0]) is None:
        return k.take(k.env)
    subject = Subject(value, (), k.results, {})
    return Eval(head.pattern, extend(k.env, SUBJECT, subject), k.cx, HeadK(k, subject, head.guard))


@rule("patterns: Switch statement")
def head_k(k: HeadK, matched: Value) -> Configuration:
    """⟨HeadK(E, S, arms), true⟩ ⇒ ⟨E, ρ with P's variables, GuardK(S, arms)⟩; false ⇒ ⟨CasesK(arms), v⟩"""
    if not matched:
        return k.cases.pass_on(k.subject.value)
    env = bound(k.cases.env, k.subject)
    return (
        k.cases.take(env)
        if k.guard is None
        else Eval(k.guard, env, k.cases.cx, GuardK(k.cases, k.subject.value, env))
    )


@rule("patterns: Switch statement")
def guard_k(k: GuardK, holds: Value) -> Configuration:
    """⟨GuardK(S, arms), V⟩ ⇒ S if V, else ⟨CasesK(arms), v⟩"""
    return k.cases.take(k.env) if truth(holds) else k.cases.pass_on(k.value)


@dataclass(slots=True)
class DestructureK(ExprCont):
    """A declaration goes on at a statement continuation, an assignment at an expression's."""

    pattern: n.Pattern
    env: Env
    cx: Context
    then: StmtCont | ExprCont


@dataclass(slots=True)
class DestructuredK(ExprCont):
    destructuring: DestructureK
    subject: Subject


@rule("patterns: Pattern variable declaration")
def pattern_variable_declaration(
    e: s.PatternVariableDeclaration, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨final P = E, κS⟩ ⇒ ⟨E, DestructureK(P, κS)⟩"""
    return Eval(e.initializer, env, cx, DestructureK(e.pattern, env, cx, ks))


@rule("patterns: Pattern assignment")
def pattern_assignment(e: s.PatternAssignment, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨P = E, κE⟩ ⇒ ⟨E, DestructureK(P, κE)⟩"""
    return Eval(e.expression, env, cx, DestructureK(e.pattern, env, cx, k))


@rule("patterns: Pattern variable declaration")
def destructure_k(k: DestructureK, value: Value) -> Configuration:
    """⟨DestructureK(P, κ), v⟩ ⇒ ⟨P, v, DestructuredK(v, κ)⟩"""
    subject = Subject(value, (), {}, {})
    return Eval(k.pattern, extend(k.env, SUBJECT, subject), k.cx, DestructuredK(k, subject))


@rule("patterns: Pattern assignment")
def destructured_k(k: DestructuredK, matched: Value) -> Configuration:
    """⟨DestructuredK(v, κ), true⟩ ⇒ declares, or only now assigns, P's variables; false ⇒ a StateError"""
    env, then = k.destructuring.env, k.destructuring.then
    if not matched:
        return throw_error("_throwStateError", "Pattern matching error", k.destructuring.cx)
    if isinstance(then, StmtCont):
        return SCont(then, bound(env, k.subject))
    for name, value in k.subject.bindings.items():
        env[name].value = value
    return Cont(then, k.subject.value)
