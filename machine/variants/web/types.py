"""A whole number is both an `int` and a `double`."""

import re

from machine.classes import Instance, RuntimeClass
from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.errors import Unsupported
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import map_children
from machine.kernel.type_system.subtyping import Subtyping
from machine.primitives import objects
from machine.rules.calls import NULL_CHECK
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


def _may_also_be(error: Instance) -> t.DartType | None:
    """JavaScript has one error for every misuse of null. It need only be of the class that Dart asks for."""
    if error.cls.type.name == "core::_TypeError" and error.fields[-1].value == NULL_CHECK:
        return t.core_type("NoSuchMethodError")
    is_on_null = error.cls.type.name == "core::_NoSuchMethodError" and error.fields[-1].value
    return t.core_type("TypeError") if is_on_null else None


class WebStore(Store):
    def is_instance(self, value: Value, type_: t.DartType) -> bool:
        if type(value) is Instance and (other := _may_also_be(value)) and t.non_nullable(type_) == other:
            self.note_unspecified("whether an error about null is both a TypeError and a NoSuchMethodError")
        return super().is_instance(value, type_)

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
