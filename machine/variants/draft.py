"""The draft "Dart Kernel Semantics" of 12 June 2017, as printed.

Most of our rules are the draft's own. Here are the ones that it gives differently, and the ones
that it lacks. What it only names (calls, `break`, `continue`, closures and the operations on its
values) is ours, or no program could print. The core library keeps our rules.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from machine.configurations import (
    Configuration,
    Cont,
    Context,
    Eval,
    Exec,
    Jumps,
    StmtCont,
    Switching,
)
from machine.errors import Stuck, Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.rules import switches
from machine.rules.calls import throw_error
from machine.semantics import SPECIFICATION
from machine.values import (
    Env,
    Values,
    extend,
    identity,
)

_CURRENT_CASE = "#case"

# Its section on exceptions is a heading, and it is older than the rest of these.
_WITHOUT_RULES = (n.Throw, n.Rethrow, n.TryCatch, n.TryFinally, n.AssertStatement, n.ConstructorInvocation, n.StaticGet, n.StaticSet,
                  n.AwaitExpression, n.YieldStatement, n.RecordLiteral, n.NullCheck)  # fmt: skip


def _for_as_while(loop: n.ForStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """2.2.5: the other loops are rewritten to `while`."""
    body = n.Block((loop.body, *map(n.ExpressionStatement, loop.updates)))
    return Exec(
        n.Block((*loop.variables, n.WhileStatement(loop.condition or n.BoolLiteral(True), body))),
        env,
        jumps,
        cx,
        ks,
    )


def _switch(switch: n.SwitchStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    """2.4: no label is installed before the cases are tried."""
    return Eval(switch.expression, env, cx, switches.SwitchK(switch.cases, env, jumps, cx, ks))


def _case_match(ka: switches.CaseMatchA, constants: Values) -> Configuration:
    """2.4: a case matches an identical value, and one that does not match installs its label."""
    k, case = ka.switch, ka.switch.cases[0]
    if k.cx.is_in_library:
        return switches.case_match_a(ka, constants)
    if case.is_default or identity(ka.value) in map(identity, constants):
        return Exec(
            case.body,
            extend(k.env, _CURRENT_CASE, case.label),
            k.jumps,
            k.cx,
            switches.ExitSwitchSK(k.env, k.cx, k.ks),
        )
    labels = dict(k.jumps.case_labels)
    if case.label:
        labels[case.label] = switches.SwitchContinueK(
            case.body, extend(k.env, _CURRENT_CASE, case.label), k.jumps, k.cx, k.ks
        )
    return Cont(replace(k, cases=k.cases[1:], jumps=replace(k.jumps, case_labels=labels)), ka.value)


def _exit_switch(ks: switches.ExitSwitchSK, env: Env) -> Configuration:
    """2.4: reaching the end of a case throws."""
    if ks.cx.is_in_library:
        return switches.exit_switch_sk(ks, env)
    return throw_error("_throwStateError", "fell through a case", ks.cx)


def _continue(
    jump: n.ContinueSwitchStatement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    if jump.label not in jumps.case_labels:
        raise Stuck(
            f"no label is installed for {'the same' if env[_CURRENT_CASE].value == jump.label else 'a later'} case"
        )
    return Switching(jumps.case_labels[jump.label])


def _continue_at(kswitch: switches.SwitchContinueK) -> Configuration:
    """2.4: SwitchContinueK holds the switch's own κS, so this time the end of the case does not throw."""
    return Exec(kswitch.body, kswitch.env, kswitch.jumps, kswitch.cx, kswitch.ks)


def _no_rule(node: t.Node, *_: Any) -> Configuration:
    raise Unsupported(f"{type(node).__name__}, for which the draft has no rule")


def _in_the_program(name: str, printed: Callable[..., Configuration]) -> Callable[..., Configuration]:
    ours = SPECIFICATION.rules[name].apply
    return lambda *configuration: (ours if configuration[-2].is_in_library else printed)(*configuration)


_FOR_NODES: dict[str, Callable[..., Configuration]] = {
    **{
        r.name: _no_rule
        for r in SPECIFICATION.rules.values()
        if r.focus in _WITHOUT_RULES or r.focus.__module__ == s.__name__
    },
    "for_statement": _for_as_while,
    "switch_statement": _switch,
    "continue_switch_statement": _continue,
}

DRAFT = replace(SPECIFICATION, has_gaps=True).override(
    {name: _in_the_program(name, printed) for name, printed in _FOR_NODES.items()}
    | {"case_match_a": _case_match, "exit_switch_sk": _exit_switch, "switch_continue_k": _continue_at}
)
