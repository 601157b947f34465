"""The loop that makes code hot on the VM without making the machine slow.

The machine is deterministic. A turn that leaves everything reachable as it found it will be
repeated exactly by every later turn, so their output is copied instead of computed.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from machine.classes import Instance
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
from machine.kernel.syntax.names import is_core
from machine.store import Store
from machine.table import rule
from machine.values import (
    COROUTINE,
    Coroutine,
    Env,
    FunctionValue,
    HashTable,
    Location,
    Record,
    Value,
    check_length,
    identity,
)


def _parts(value: Value) -> tuple[Hashable, list[Value]]:
    """What tells a mutable thing from another of its kind, and what it refers to."""
    match value:
        case Location():
            return None, [value.value, getattr(value, "env", None)]
        case Instance():
            return value.cls, value.fields
        case FunctionValue():
            return (id(value.function), value.type_arguments), [value.env]
        case Record():
            return tuple(value.fields), list(value.fields.values())
        case HashTable():
            return None, [part for entry in value.entries if entry for part in entry[1:]]
        case dict():
            names = tuple(name for name in value if name != COROUTINE)
            return names, [value[name] for name in names]
        case list():
            return len(value), value
    # A suspended coroutine holds continuations, which are not compared: it is like nothing else.
    return object(), []


def snapshot(env: Env, store: Store) -> list[Hashable]:
    """Equal for two states exactly when what is reachable in them has the same shape and values."""
    numbers: dict[int, int] = {}
    shape: list[Hashable] = []
    # The library's queues are made on first use. An empty one is as good as none.
    statics = {
        name: field
        for name, field in store.static_fields.items()
        if not (is_core(name) and field.value == [])
    }
    pending: list[Value] = [env, statics]
    while pending:
        value = pending.pop()
        if not isinstance(
            value, Location | Instance | FunctionValue | Record | HashTable | Coroutine | dict | list
        ):
            shape.append(identity(value))
        elif id(value) in numbers:
            shape.append(numbers[id(value)])
        else:
            numbers[id(value)] = len(numbers)
            label, parts = _parts(value)
            shape.append((label, len(parts)))
            pending += parts
    return shape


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
