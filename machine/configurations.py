"""The nine kinds of configuration, and the kinds of continuation that they apply.

A configuration is a tuple of its components, since the machine makes one at every step. Its first
component, the focus, selects the rule, which receives the components as arguments. Each
continuation is defined beside the rules that push and apply it.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

from machine.kernel.syntax.names import is_core
from machine.kernel.syntax.nodes import Expression, Pattern, Statement
from machine.store import Store
from machine.values import Env, Stack, Value, Values

Configuration: TypeAlias = tuple[Any, ...]


class ExprCont:
    """κE: takes a value."""

    __slots__ = ()


class ApplCont:
    """κA: takes a list of values."""

    __slots__ = ()


class StmtCont:
    """κS: takes the environment after a statement."""

    __slots__ = ()


class BreakCont:
    """κB: where a `break` goes."""

    __slots__ = ()


class SwitchCont:
    """κswitch: where a `continue` to a case goes."""

    __slots__ = ()


class Handler:
    """H: takes an exception and its stack trace."""

    __slots__ = ()


@dataclass(slots=True)
class Context:
    """The components st, H, cex and cst, which most rules only pass along, and the store."""

    store: Store
    stack: Stack
    depth: int
    handler: Handler
    exception: Value = None
    exception_trace: Value = None

    @property
    def is_in_library(self) -> bool:
        return self.stack is not None and is_core(self.stack[0])

    def handled_by(self, handler: Handler) -> Context:
        return Context(self.store, self.stack, self.depth, handler, self.exception, self.exception_trace)

    def catching(self, exception: Value, trace: Value) -> Context:
        return Context(self.store, self.stack, self.depth, self.handler, exception, trace)


@dataclass(slots=True)
class Jumps:
    """The components lbls, clbls and κE of a statement: where it can go other than onward."""

    labels: dict[str, BreakCont]
    case_labels: dict[str, SwitchCont]
    k: ExprCont
    awaits_result: bool = False

    def with_label(self, label: str, target: BreakCont) -> Jumps:
        return Jumps({**self.labels, label: target}, self.case_labels, self.k, self.awaits_result)


def Eval(expression: Expression | Pattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    return expression, env, cx, k


def EvalList(expressions: tuple[Expression, ...], env: Env, cx: Context, ka: ApplCont) -> Configuration:
    return expressions, env, cx, ka


def Exec(statement: Statement, env: Env, jumps: Jumps, cx: Context, ks: StmtCont) -> Configuration:
    return statement, env, jumps, cx, ks


def Cont(k: ExprCont, value: Value) -> Configuration:
    return k, value


def ACont(ka: ApplCont, values: Values) -> Configuration:
    return ka, values


def SCont(ks: StmtCont, env: Env) -> Configuration:
    return ks, env


def Throwing(handler: Handler, exception: Value, trace: Value) -> Configuration:
    return handler, exception, trace


def Breaking(kb: BreakCont) -> Configuration:
    return (kb,)


def Switching(kswitch: SwitchCont) -> Configuration:
    return (kswitch,)


_KINDS: dict[type, str] = {
    Expression: "eval",
    Pattern: "eval",
    tuple: "evalList",
    Statement: "exec",
    ExprCont: "cont",
    ApplCont: "acont",
    StmtCont: "scont",
    Handler: "throw",
    BreakCont: "breakCont",
    SwitchCont: "switchCont",
}


def kind_of(focus_class: type) -> str:
    """The draft's name for the configurations that have such a focus."""
    return next(kind for base, kind in _KINDS.items() if issubclass(focus_class, base))
