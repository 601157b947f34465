"""How the core library tells the machine that it has come to something that Dart leaves open."""

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.table import primitive
from machine.values import Value

# These fire in many programs, and say nothing of what a program does.
BOOKKEEPING = frozenset(["_choosesOtherwise", "_enqueueMicrotask", "_waitUntil"])


@primitive("_unspecified", takes_control=True)
def unspecified(cx: Context, k: ExprCont, what: str, since: int | None = None) -> Configuration:
    cx.store.note_unspecified(what, since)
    return Cont(k, None)


@primitive("_linesPrinted", takes_control=True)
def lines_printed(cx: Context, k: ExprCont) -> Configuration:
    return Cont(k, len(cx.store.output))


@primitive("_choosesOtherwise", takes_control=True)
def chooses_otherwise(cx: Context, k: ExprCont, question: str) -> Configuration:
    cx.store.questions.add(question)
    return Cont(k, False)


@primitive("_enqueueMicrotask", takes_control=True)
def enqueue_microtask(cx: Context, k: ExprCont, queue: list[Value], task: Value) -> Configuration:
    queue.append(task)
    return Cont(k, None)


@primitive("_waitUntil", takes_control=True)
def wait_until(cx: Context, k: ExprCont, microseconds: int) -> Configuration:
    cx.store.microseconds_waited = microseconds
    return Cont(k, None)
