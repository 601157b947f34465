"""Blocks, conditionals, `return`, labels and assertions."""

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
    Jumps,
    SCont,
    StmtCont,
)
from machine.kernel.syntax import nodes as n
from machine.rules.calls import NO_RETURN, call_core
from machine.table import rule
from machine.values import COROUTINE, Coroutine, Env, Value, truth


@dataclass(slots=True)
class ExpressionK(ExprCont):
    ks: StmtCont
    env: Env


@rule("draft 2.2.2")
def expression_statement(
    s: n.ExpressionStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨E;, ρ, κS⟩ ⇒ ⟨E, ρ, ExpressionK(κS, ρ)⟩"""
    return Eval(s.expression, env, cx, ExpressionK(ks, env))


@rule("spec: Expression Statements")
def expression_k(k: ExpressionK, _: Value) -> Configuration:
    """⟨ExpressionK(κS, ρ), _⟩ ⇒ ⟨κS, ρ⟩"""
    return SCont(k.ks, k.env)


@dataclass(slots=True)
class BlockSK(StmtCont):
    rest: tuple[n.Statement, ...]
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@rule("draft 2.2.2")
def block(s: n.Block, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨{S :: Ss}, ρ, κS⟩ ⇒ ⟨S, ρ, BlockSK(Ss, ρ, κS)⟩; ⟨{}, ρ, κS⟩ ⇒ ⟨κS, ρ⟩"""
    if not s.statements:
        return SCont(ks, env)
    return Exec(s.statements[0], env, jumps, cx, BlockSK(s.statements[1:], env, jumps, cx, ks))


@rule("draft 2.2.2")
def block_sk(ks: BlockSK, env: Env) -> Configuration:
    """⟨BlockSK(S :: Ss, ρ, κS), ρ'⟩ ⇒ ⟨S, ρ', BlockSK(Ss, ρ, κS)⟩; ⟨BlockSK([], ρ, κS), _⟩ ⇒ ⟨κS, ρ⟩"""
    if not ks.rest:
        return SCont(ks.ks, ks.env)
    return Exec(ks.rest[0], env, ks.jumps, ks.cx, BlockSK(ks.rest[1:], ks.env, ks.jumps, ks.cx, ks.ks))


@dataclass(slots=True)
class BlockExpressionSK(StmtCont):
    rest: tuple[n.Statement, ...]
    value: n.Expression
    cx: Context
    k: ExprCont


@rule("Kernel: BlockExpression")
def block_expression(e: n.BlockExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨block {Ss} => E, ρ, κE⟩ ⇒ ⟨BlockExpressionSK(Ss, E, κE), ρ⟩"""
    return SCont(BlockExpressionSK(e.statements, e.value, cx, k), env)


@rule("Kernel: BlockExpression")
def block_expression_sk(ks: BlockExpressionSK, env: Env) -> Configuration:
    """⟨BlockExpressionSK(Ss, E, κE), ρ⟩ ⇒ executes the first of Ss; ⟨E, ρ, κE⟩ when none is left"""
    if not ks.rest:
        return Eval(ks.value, env, ks.cx, ks.k)
    return Exec(
        ks.rest[0],
        env,
        Jumps({}, {}, NO_RETURN),
        ks.cx,
        BlockExpressionSK(ks.rest[1:], ks.value, ks.cx, ks.k),
    )


@dataclass(slots=True)
class IfConditionK(ExprCont):
    statement: n.IfStatement
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@rule("draft 2.2.3")
def if_statement(s: n.IfStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨if (E) S1 else S2, κS⟩ ⇒ ⟨E, IfConditionK(S1, S2, κS)⟩"""
    return Eval(s.condition, env, cx, IfConditionK(s, env, jumps, cx, ks))


@rule("draft 2.2.3")
def if_condition_k(k: IfConditionK, value: Value) -> Configuration:
    """⟨IfConditionK(S1, S2, κS), V⟩ ⇒ ⟨S1, κS⟩ if V, else ⟨S2, κS⟩"""
    branch = k.statement.then if truth(value) else k.statement.otherwise
    return SCont(k.ks, k.env) if branch is None else Exec(branch, k.env, k.jumps, k.cx, k.ks)


@dataclass(slots=True)
class AsyncReturnK(ExprCont):
    """Its rule is with the coroutines."""

    coroutine: Coroutine
    cx: Context
    k: ExprCont


@rule("draft 2.2.4")
def return_statement(
    s: n.ReturnStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨return E, κE⟩ ⇒ ⟨E, κE⟩, or ⟨E, AsyncReturnK(κE)⟩ if async; ⟨return, κE⟩ ⇒ ⟨κE, null⟩"""
    if s.expression is None:
        return Cont(jumps.k, None)
    k = AsyncReturnK(env[COROUTINE].value, cx, jumps.k) if jumps.awaits_result else jumps.k
    return Eval(s.expression, env, cx, k)


@dataclass(slots=True)
class Break(BreakCont):
    env: Env
    ks: StmtCont


@rule("draft 2.3")
def labeled_statement(
    s: n.LabeledStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨L: S, ρ, lbls, κS⟩ ⇒ ⟨S, ρ, Label(L, Break(ρ, κS)) :: lbls, κS⟩"""
    return Exec(s.body, env, jumps.with_label(s.label, Break(env, ks)), cx, ks)


@rule("spec: Break")
def break_statement(s: n.BreakStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨break L, lbls⟩ ⇒ ⟨lbls(L)⟩"""
    return Breaking(jumps.labels[s.label])


@rule("spec: Break")
def break_b(kb: Break) -> Configuration:
    """⟨Break(ρ, κS)⟩ ⇒ ⟨κS, ρ⟩"""
    return SCont(kb.ks, kb.env)


@dataclass(slots=True)
class AssertK(ExprCont):
    message: n.Expression | None
    env: Env
    cx: Context
    ks: StmtCont


@dataclass(slots=True)
class AssertMessageK(ExprCont):
    cx: Context


@rule("spec: Assert")
def assert_statement(
    s: n.AssertStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨assert(E1, E2), ρ, κS⟩ ⇒ ⟨E1, AssertK(E2, κS)⟩ if assertions are on, else ⟨κS, ρ⟩"""
    if not cx.store.enable_asserts:
        return SCont(ks, env)
    return Eval(s.condition, env, cx, AssertK(s.message, env, cx, ks))


@rule("spec: Assert")
def assert_k(k: AssertK, value: Value) -> Configuration:
    """⟨AssertK(E, κS), true⟩ ⇒ ⟨κS, ρ⟩; ⟨AssertK(E, κS), false⟩ ⇒ ⟨E, AssertMessageK⟩"""
    if truth(value):
        return SCont(k.ks, k.env)
    return Eval(k.message or n.NullLiteral(), k.env, k.cx, AssertMessageK(k.cx))


@rule("spec: Assert")
def assert_message_k(k: AssertMessageK, message: Value) -> Configuration:
    """⟨AssertMessageK, V⟩ ⇒ throws AssertionError(V)"""
    return call_core("_throwAssertionError", (message,), k.cx, NO_RETURN)
