"""Dart compiled to JavaScript, where every number is a double.

The sources are the specification's appendix "Integer Implementations" and the page "Numbers in Dart" of dart.dev.
What neither settles is noted as unspecified.
"""

from collections.abc import Callable
from dataclasses import replace
from inspect import signature
from typing import Any

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.primitives.objects import type_to_string
from machine.semantics import SPECIFICATION
from machine.shortcuts.built_ins import require
from machine.store import Store
from machine.values import Env, Primitive, Shortcut, Symbol, TypeValue, Value
from machine.variants.web.arithmetic import PRIMITIVES
from machine.variants.web.numbers import as_index, is_exact, is_whole_double, number
from machine.variants.web.types import WebStore, WebSubtyping, runtime_type

__all__ = ["WEB", "is_exact"]


def _int_literal(e: n.IntLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    if not cx.is_in_library and not is_exact(e.value):
        raise Unsupported(f"the literal {e.value}, which JavaScript cannot hold")
    return Cont(k, e.value)


def _double_literal(e: n.DoubleLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    return Cont(k, number(e.value))


def _type_text(cx: Context, k: ExprCont, value: TypeValue) -> Configuration:
    cx.store.note_unspecified("the name of a type on the web")
    return type_to_string(cx, k, value)


def _symbol_text(cx: Context, k: ExprCont, symbol: Symbol) -> Configuration:
    cx.store.note_unspecified("the text of a symbol on the web")
    return Cont(k, SPECIFICATION.primitives["_symbolName"].apply(symbol))


def _takes_integer(function: Callable[..., Any]) -> list[bool]:
    try:
        return [
            parameter.annotation in (int, int | None) for parameter in signature(function).parameters.values()
        ]
    except ValueError:
        # Python does not know the parameters of `str.find`, which takes no double.
        return [True] * 3


def _with_web_numbers(native: Primitive) -> Primitive:
    """It takes -0.0 for the integer 0, and its result is an integer if that is whole."""
    if native.takes_control:
        return native
    function, takes_integer = native.apply, _takes_integer(native.apply)

    def apply(*arguments: Value) -> Value:
        pairs = zip(arguments, takes_integer, strict=False)
        result = function(*[as_index(value) if is_integer else value for value, is_integer in pairs])
        return number(result) if type(result) is float else result

    return replace(native, apply=apply)


def _only_for_plain_integers(native: Shortcut) -> Shortcut:
    def apply(store: Store, env: Env, *arguments: Value) -> Value:
        require(not any(map(is_whole_double, arguments)))
        return native(store, env, *arguments)

    return apply


_OF_TYPES = {"Object.runtimeType": runtime_type, "_Type.toString": _type_text, "_symbolName": _symbol_text}

WEB = replace(
    SPECIFICATION.override({"int_literal": _int_literal, "double_literal": _double_literal}),
    primitives={name: _with_web_numbers(native) for name, native in SPECIFICATION.primitives.items()}
    | {name: Primitive(name, apply, takes_control=True) for name, apply in _OF_TYPES.items()}
    | PRIMITIVES,
    shortcuts={name: _only_for_plain_integers(native) for name, native in SPECIFICATION.shortcuts.items()},
    store=WebStore,
    subtyping=WebSubtyping,
)
