"""The loop that makes code hot on the VM without making the machine slow.

The machine is deterministic. A turn that leaves everything reachable as it found it will be
repeated exactly by every later turn, so their output is copied instead of computed.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from machine.configurations import (
    Configuration,
    Context,
    Exec,
    Jumps,
    SCont,
    StmtCont,
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.snapshots import snapshot
from machine.table import rule
from machine.values import (
    Env,
    check_length,
)


@dataclass(slots=True)
class RepeatSK(StmtCont):
    body: n.Statement
    remaining: int
    before: list[Hashable] | None
    printed_before: int
    env: Env
    jumps: Jumps
    cx: Context
    ks: StmtCont


@rule("spec: For Loop")
def repeat_statement(
    e: s.RepeatStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨repeat n S, ρ, κS⟩ ⇒ ⟨RepeatSK(n, S, κS), ρ⟩"""
    return SCont(RepeatSK(e.body, e.count, None, 0, env, jumps, cx, ks), env)


@rule("spec: For Loop")
def repeat_sk(ks: RepeatSK, _: Env) -> Configuration:
    """⟨RepeatSK(n, S, κS), _⟩ ⇒ ⟨S, RepeatSK(n − 1, S, κS)⟩; ⟨κS, ρ⟩ if n is 0 or the turns left are all alike"""
    store = ks.cx.store
    if ks.remaining <= 0:
        return SCont(ks.ks, ks.env)
    if (now := snapshot(ks.env, store)) == ks.before:
        lines = store.output[ks.printed_before :]
        store.output_size += ks.remaining * sum(len(line) + 1 for line in lines)
        check_length(store.output_size)
        store.output += lines * ks.remaining
        return SCont(ks.ks, ks.env)
    turn = replace(ks, remaining=ks.remaining - 1, before=now, printed_before=len(store.output))
    return Exec(ks.body, ks.env, ks.jumps, ks.cx, turn)
