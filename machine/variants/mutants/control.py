"""Faults in evaluation order, variables, loops, `switch`, exceptions and coroutines."""

from dataclasses import replace

from machine.classes import Instance
from machine.configurations import (
    Breaking,
    Configuration,
    Cont,
    Context,
    EvalList,
    Exec,
    ExprCont,
    Jumps,
    SCont,
    StmtCont,
    Switching,
    Throwing,
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.elaboration import let
from machine.rules import coroutines, exceptions, loops, switches
from machine.values import UNSET, Coroutine, Env, LazyLocation, Value, Values
from machine.variants.mutants.registry import mispassed, misread, original, plant

_NULL = n.NullLiteral()


def _eager(operator: str, method: str) -> None:
    def change(e: n.LogicalExpression) -> n.Expression:
        return n.InstanceInvocation(e.left, method, n.Arguments((e.right,))) if e.operator == operator else e

    misread(f"{'and' if method == '&' else 'or'}-without-short-circuit", "logical_expression", change)


_eager("&&", "&")
_eager("||", "|")
misread(
    "equality-right-to-left",
    "equals_call",
    lambda e: (
        e if e.right == n.VariableGet("#r") else let("#r", e.right, lambda right: n.EqualsCall(e.left, right))
    ),
)
misread(
    "let-evaluates-twice",
    "let",
    lambda e: e if e.variable.name[0] == "#" else n.BlockExpression((e.variable, e.variable), e.body),
)
misread("late-is-eager", "variable_declaration", lambda d: replace(d, is_late=False))
misread("do-tests-first", "do_statement", lambda loop: n.WhileStatement(loop.condition, loop.body))
misread("for-updates-in-reverse", "for_statement", lambda loop: replace(loop, updates=loop.updates[::-1]))
misread(
    "assertions-always-evaluated", "assert_statement", lambda check: n.ExpressionStatement(check.condition)
)
misread("catch-clauses-in-reverse", "try_catch", lambda block: replace(block, catches=block.catches[::-1]))
misread(
    "yield-each-skipped",
    "yield_statement",
    lambda step: n.ExpressionStatement(step.expression) if step.is_yield_star else step,
)
misread(
    "case-keeps-first-constant",
    "switch_statement",
    lambda switch: replace(
        switch, cases=tuple(replace(c, expressions=c.expressions[:1]) for c in switch.cases)
    ),
)
mispassed("null-check-passes-null", "null_check_k", lambda k, value: (k, 0 if value is None else value))

plant("lazy-value-not-kept", "initialize_k", lambda k, value: Cont(k.k, value))
plant(
    "setter-result-leaks",
    "result_k",
    lambda k, value: Cont(k.k, k.value if type(k.value) is Instance else value),
)
plant(
    "for-shares-its-variable",
    "for_body_sk",
    lambda ks, _: EvalList(ks.loop.statement.updates, ks.env, ks.loop.cx, loops.ForUpdateA(ks.loop, ks.env)),
)
plant(
    "closure-captures-values",
    "function_expression",
    lambda e, env, cx, k: original("function_expression")(
        e, {name: replace(at) for name, at in env.items()}, cx, k
    ),
)
plant("finally-skipped-on-break", "finally_break", lambda kb: Breaking(kb.kb))
plant("finally-skipped-on-continue-to-case", "finally_continue", lambda kswitch: Switching(kswitch.kswitch))
plant(
    "finally-skipped-on-throw",
    "finally_h",
    lambda h, exception, trace: Throwing(h.finalizer.cx.handler, exception, trace),
)
plant("continue-to-case-leaves-switch", "switch_continue_k", lambda kswitch: SCont(kswitch.ks, kswitch.env))


def _finally_skipped_on_return(k: exceptions.FinallyReturnK, value: Value) -> Configuration:
    return (
        exceptions.finally_return_k(k, value)
        if k.finalizer.cx.is_in_library
        else Cont(k.finalizer.jumps.k, value)
    )


def _case_falls_through(ka: switches.CaseMatchA, constants: Values) -> Configuration:
    k = ka.switch
    if len(k.cases) > 1 and switches.case_matches(k.cases[0], constants, ka.value) and not k.cx.is_in_library:
        return Exec(n.Block((k.cases[0].body, k.cases[1].body)), k.env, k.jumps, k.cx, k.ks)
    return switches.case_match_a(ka, constants)


def _catch_needs_exact_type(h: exceptions.CatchH, exception: Value, trace: Value) -> Configuration:
    catches = tuple(c for c in h.catches if c.guard in (t.OBJECT, h.cx.store.type_of(exception)))
    return exceptions.catch_h(replace(h, catches=catches), exception, trace)


def _catch_restores_variables(
    block: n.TryCatch, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """As if the handler read the values that variables had on entry to the `try`."""
    at_entry = env if cx.is_in_library else {name: replace(location) for name, location in env.items()}
    return Exec(
        block.body, env, jumps, cx.handled_by(exceptions.CatchH(block.catches, at_entry, jumps, cx, ks)), ks
    )


def _late_final_overwritten(ka: object, values: Values) -> Configuration:
    receiver = values[0]
    for location in receiver.fields if type(receiver) is Instance else ():
        if isinstance(location, LazyLocation) and location.declaration.name == getattr(ka, "name", None):
            location.value = UNSET
    result: Configuration = original("instance_set_a")(ka, values)
    return result


def _async_error_skips_handlers(
    cx: Context, k: ExprCont, coroutine: Coroutine, exception: Value, trace: Value
) -> Configuration:
    return Throwing(cx.handler, exception, trace)


def _cancel_skips_finally(cx: Context, k: ExprCont, coroutine: Coroutine) -> Configuration:
    return Cont(k, int(coroutines.Stop.RETURNED))


plant("finally-skipped-on-return", "finally_return_k", _finally_skipped_on_return)
plant("case-falls-through", "case_match_a", _case_falls_through)
plant("catch-needs-exact-type", "catch_h", _catch_needs_exact_type)
plant("catch-sees-stale-variables", "try_catch", _catch_restores_variables)
plant("late-final-overwritten", "instance_set_a", _late_final_overwritten)
plant("awaited-error-skips-handlers", "_Coroutine.resumeThrowing", _async_error_skips_handlers)
plant("cancel-skips-finally", "_Coroutine.resumeReturning", _cancel_skips_finally)
misread("rethrow-dropped", "rethrow", lambda _: _NULL)
misread(
    "await-keeps-future",
    "await_expression",
    lambda e: e.operand if isinstance(e.operand, n.VariableGet) else e,
)
mispassed("failed-assertion-passes", "assert_k", lambda k, _: (k, True))
mispassed("assertion-message-unevaluated", "assert_k", lambda k, holds: (replace(k, message=None), holds))
