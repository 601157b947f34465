"""How a program starts and ends, and deferred libraries."""

from dataclasses import dataclass

from machine.configurations import Configuration, Cont, Context, ExprCont, Handler
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.code_units import as_printed
from machine.outcome import Ending, Halt
from machine.rules.calls import apply, call_core, throw_error
from machine.rules.literals import new_list
from machine.store import Store
from machine.table import primitive, rule
from machine.values import Env, Record, Value


@dataclass(slots=True)
class MainK(ExprCont):
    cx: Context


@dataclass(slots=True)
class HaltK(ExprCont):
    pass


@dataclass(slots=True)
class MainH(Handler):
    store: Store


def _top_context(store: Store) -> Context:
    return Context(store, None, 0, MainH(store))


def initial_configuration(store: Store) -> Configuration:
    cx, main = _top_context(store), store.static_function("main")
    values = (
        (new_list(t.STRING, (), cx), None)[: len(main.function.positional)]
        if main.function.positional
        else ()
    )
    types = tuple(parameter.default for parameter in main.function.type_parameters)
    return apply(main, types, values, (), cx, MainK(cx))


@rule("spec: Scripts")
def main_k(k: MainK, _: Value) -> Configuration:
    """⟨MainK, _⟩ ⇒ runs microtasks and timers until none is left, with HaltK"""
    return call_core("_runEventLoop", (), k.cx, HaltK())


@rule("spec: Scripts")
def main_h(h: MainH, exception: Value, trace: Value) -> Configuration:
    """⟨MainH, V, _⟩ ⇒ describes V, with HaltK"""
    return call_core("_describeUncaught", (exception,), _top_context(h.store), HaltK())


@rule("spec: Scripts")
def halt_k(k: HaltK, uncaught: Record | None) -> Configuration:
    """⟨HaltK, V⟩ is final: V is null, or describes an uncaught exception"""
    if uncaught is None:
        raise Halt(Ending())
    is_built_in, text = uncaught.fields.values()
    raise Halt(Ending("error" if is_built_in else "value", as_printed(text)))


@rule("spec: Imports")
def load_library(e: n.LoadLibrary, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨p.loadLibrary(), κE⟩ ⇒ ⟨κE, a future that completes once p is marked as loaded⟩"""
    return call_core("_loadLibrary", (e.prefix,), cx, k)


@primitive("_markLoaded", takes_control=True)
def mark_loaded(cx: Context, k: ExprCont, prefix: str) -> Configuration:
    cx.store.loaded_prefixes.add(prefix)
    return Cont(k, None)


@rule("spec: Imports")
def check_library_is_loaded(e: n.CheckLibraryIsLoaded, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨CheckLibraryIsLoaded(p), κE⟩ ⇒ ⟨κE, null⟩, or an error if p is not loaded"""
    if e.prefix in cx.store.loaded_prefixes:
        return Cont(k, None)
    return throw_error("_throwNotLoaded", e.prefix, cx)
