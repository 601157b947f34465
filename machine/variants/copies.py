"""The other choice that Dart may make: equal strings and records that are made at run time are different objects."""

from collections.abc import Callable
from dataclasses import replace

from machine.engine import Run
from machine.primitives.objects import identical
from machine.table import Semantics
from machine.values import Record, Value


def _is_one_object(a: Value, b: Value) -> bool:
    return a is b if type(a) in (str, Record) else identical(a, b)


def with_copies_noted(result: Run, semantics: Semantics, run_with: Callable[[Semantics], Run]) -> Run:
    """`result` is the run with `semantics`. Only for a program that was read from Kernel, whose equal constants are one object."""
    if "identical" not in result.fired:
        return result
    if run_with(semantics.override({"identical": _is_one_object})).outcome == result.outcome:
        return result
    return replace(
        result, unspecified=result.unspecified | {"whether equal strings or records are identical"}
    )
