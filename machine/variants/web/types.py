"""A whole number is both an `int` and a `double`."""

import re

from machine.classes import RuntimeClass
from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.errors import Unsupported
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import map_children
from machine.kernel.type_system.subtyping import Subtyping
from machine.primitives import objects
from machine.store import Store
from machine.values import Record, Value
from machine.variants.web.numbers import is_integer

# The hidden class that implements both.
_WHOLE = t.core_type("_WholeNumber")
_OF_64_BITS = re.compile(r"core::(Int|Uint)64List")


class WebSubtyping(Subtyping):
    def holds(self, sub: t.DartType, sup: t.DartType) -> bool:
        if sub == _WHOLE:
            return super().holds(t.INT, sup) or super().holds(t.DOUBLE, sup)
        return super().holds(sub, sup)


class WebStore(Store):
    def class_of(self, value: Value) -> RuntimeClass:
        return super().class_of(0 if type(value) is float and is_integer(value) else value)

    def type_of(self, value: Value) -> t.DartType:
        return _WHOLE if is_integer(value) else super().type_of(value)

    def runtime_class(self, type_: t.DartType) -> RuntimeClass:
        if isinstance(type_, t.InterfaceType) and _OF_64_BITS.fullmatch(type_.name):
            raise Unsupported("a list of 64-bit integers on the web")
        return super().runtime_class(type_)


def _as_int(type_: t.Node) -> t.Node:
    return t.INT if type_ == _WHOLE else map_children(type_, _as_int)


def runtime_type(cx: Context, k: ExprCont, value: Value) -> Configuration:
    """That of a whole number is `int`."""
    if not is_integer(value) and type(value) is not Record:
        return objects.runtime_type(cx, k, value)
    type_ = _as_int(cx.store.type_of(value))
    assert isinstance(type_, t.DartType)
    return Cont(k, objects.type_value(type_, cx.store))
