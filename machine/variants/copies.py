"""The other choice that Dart may make: equal strings and records that are made at run time are different objects."""

from machine.primitives.objects import identical
from machine.table import Semantics
from machine.values import Record, Value


def _is_one_object(a: Value, b: Value) -> bool:
    return a is b if type(a) in (str, Record) else identical(a, b)


def keeping_copies_apart(semantics: Semantics) -> Semantics:
    """Only for a program that was read from Kernel, whose equal constants are one object."""
    return semantics.override({"identical": _is_one_object})
