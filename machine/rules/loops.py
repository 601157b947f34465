"""Loops. The draft rewrites them all to `while`, which would make the turns of a `for` share a variable."""

from dataclasses import dataclass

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
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.elaboration import expand_await_for, loop_turn
from machine.rules.members import get, invoke
from machine.table import rule
from machine.values import Env, Location, Value, Values, extend, truth


@dataclass(slots=True)
class WhileCondK(ExprCont):
    loop: n.WhileStatement | n.DoStatement
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@dataclass(slots=True)
class WhileBodySK(StmtCont):
    k: WhileCondK


@rule("draft 2.2.5")
def while_statement(s: n.WhileStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨while (E) S, κS⟩ ⇒ ⟨E, WhileCondK(E, S, κS)⟩"""
    return Eval(s.condition, env, cx, WhileCondK(s, env, jumps, cx, ks))


@rule("spec: Do")
def do_statement(s: n.DoStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨do S while (E), κS⟩ ⇒ ⟨WhileCondK(E, S, κS), true⟩"""
    return Cont(WhileCondK(s, env, jumps, cx, ks), True)


@rule("draft 2.2.5")
def while_cond_k(k: WhileCondK, value: Value) -> Configuration:
    """⟨WhileCondK(E, S, ρ, κS), V⟩ ⇒ ⟨S, WhileBodySK(E, S, ρ, κS)⟩ if V, else ⟨κS, ρ⟩"""
    return Exec(k.loop.body, k.env, k.jumps, k.cx, WhileBodySK(k)) if truth(value) else SCont(k.ks, k.env)


@rule("draft 2.2.5")
def while_body_sk(ks: WhileBodySK, env: Env) -> Configuration:
    """⟨WhileBodySK(E, S, ρ, κS), _⟩ ⇒ ⟨E, ρ, WhileCondK(E, S, ρ, κS)⟩"""
    return Eval(ks.k.loop.condition, ks.k.env, ks.k.cx, ks.k)


@dataclass(slots=True)
class ForLoop:
    """What stays the same from turn to turn."""

    statement: n.ForStatement
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@dataclass(slots=True)
class ForInitSK(StmtCont):
    loop: ForLoop
    rest: tuple[n.VariableDeclaration, ...]


@dataclass(slots=True)
class ForCondK(ExprCont):
    loop: ForLoop
    env: Env


@dataclass(slots=True)
class ForBodySK(StmtCont):
    loop: ForLoop
    env: Env


@dataclass(slots=True)
class ForUpdateA(ApplCont):
    loop: ForLoop
    env: Env


def test_condition(loop: ForLoop, env: Env) -> Configuration:
    condition, k = loop.statement.condition, ForCondK(loop, env)
    return Cont(k, True) if condition is None else Eval(condition, env, loop.cx, k)


@rule("spec: For Loop")
def for_statement(s: n.ForStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨for (xs; E; Es) S, ρ, κS⟩ ⇒ ⟨ForInitSK(xs), ρ⟩"""
    return SCont(ForInitSK(ForLoop(s, env, jumps, cx, ks), s.variables), env)


@rule("spec: For Loop")
def for_init_sk(ks: ForInitSK, env: Env) -> Configuration:
    """⟨ForInitSK(x :: xs), ρ⟩ ⇒ ⟨x, ρ, ForInitSK(xs)⟩; ⟨ForInitSK([]), ρ⟩ ⇒ ⟨E, ρ, ForCondK(ρ)⟩"""
    if not ks.rest:
        return test_condition(ks.loop, env)
    return Exec(ks.rest[0], env, ks.loop.jumps, ks.loop.cx, ForInitSK(ks.loop, ks.rest[1:]))


@rule("spec: For Loop")
def for_cond_k(k: ForCondK, value: Value) -> Configuration:
    """⟨ForCondK(ρ), V⟩ ⇒ ⟨S, ρ, ForBodySK(ρ)⟩ if V, else ⟨κS, the environment around the loop⟩"""
    loop = k.loop
    if not truth(value):
        return SCont(loop.ks, loop.env)
    return Exec(loop.statement.body, k.env, loop.jumps, loop.cx, ForBodySK(loop, k.env))


@rule("spec: For Loop")
def for_body_sk(ks: ForBodySK, _: Env) -> Configuration:
    """⟨ForBodySK(ρ), _⟩ ⇒ ⟨Es, ρ', ForUpdateA(ρ')⟩, ρ' = extend(ρ, xs, !ρ(xs))"""
    env = ks.env | {x.name: Location(ks.env[x.name].value) for x in ks.loop.statement.variables}
    return EvalList(ks.loop.statement.updates, env, ks.loop.cx, ForUpdateA(ks.loop, env))


@rule("spec: For Loop")
def for_update_a(ka: ForUpdateA, _: Values) -> Configuration:
    """⟨ForUpdateA(ρ), _⟩ ⇒ ⟨E, ρ, ForCondK(ρ)⟩"""
    return test_condition(ka.loop, ka.env)


@dataclass(slots=True)
class ForInIterableK(ExprCont):
    statement: n.ForInStatement
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@dataclass(slots=True)
class ForInIteratorK(ExprCont):
    loop: ForInIterableK


@dataclass(slots=True)
class ForInNextSK(StmtCont):
    loop: ForInIterableK
    iterator: Value


@dataclass(slots=True)
class ForInMovedK(ExprCont):
    turn: ForInNextSK


@dataclass(slots=True)
class ForInCurrentK(ExprCont):
    turn: ForInNextSK


@rule("spec: For-in")
def for_in_statement(s: n.ForInStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """⟨for (x in E) S, κS⟩ ⇒ ⟨E, ForInIterableK(x, S, κS)⟩; `await for` ⇒ a loop over a StreamIterator"""
    if s.is_async:
        return Exec(cx.store.derived(s, expand_await_for), env, jumps, cx, ks)
    return Eval(s.iterable, env, cx, ForInIterableK(s, env, jumps, cx, ks))


@rule("spec: For-in")
def for_in_iterable_k(k: ForInIterableK, iterable: Value) -> Configuration:
    """⟨ForInIterableK, V⟩ ⇒ gets V.iterator with ForInIteratorK"""
    return get(iterable, "iterator", k.cx, ForInIteratorK(k))


@rule("spec: For-in")
def for_in_iterator_k(k: ForInIteratorK, iterator: Value) -> Configuration:
    """⟨ForInIteratorK, I⟩ ⇒ ⟨ForInNextSK(I), ρ⟩"""
    return SCont(ForInNextSK(k.loop, iterator), k.loop.env)


@rule("spec: For-in")
def for_in_next_sk(ks: ForInNextSK, _: Env) -> Configuration:
    """⟨ForInNextSK(I), _⟩ ⇒ invokes I.moveNext() with ForInMovedK(I)"""
    return invoke(ks.iterator, "moveNext", (), ks.loop.cx, ForInMovedK(ks))


@rule("spec: For-in")
def for_in_moved_k(k: ForInMovedK, moved: Value) -> Configuration:
    """⟨ForInMovedK(I), V⟩ ⇒ gets I.current with ForInCurrentK(I) if V, else ⟨κS, ρ⟩"""
    loop = k.turn.loop
    return (
        get(k.turn.iterator, "current", loop.cx, ForInCurrentK(k.turn))
        if truth(moved)
        else SCont(loop.ks, loop.env)
    )


@rule("spec: For-in")
def for_in_current_k(k: ForInCurrentK, value: Value) -> Configuration:
    """⟨ForInCurrentK(I), V⟩ ⇒ ⟨S, extend(ρ, x, V), ForInNextSK(I)⟩"""
    loop = k.turn.loop
    name, body = loop_turn(loop.statement)
    return Exec(body, extend(loop.env, name, value), loop.jumps, loop.cx, k.turn)
