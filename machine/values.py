"""Values, locations and environments.

`null`, `bool`, `int`, `double` and `String` are the Python values of those kinds. Everything else
is one of the classes here, or an `Instance` of a class.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from machine.errors import Stuck, Unsupported
from machine.kernel.syntax.nodes import Field, FunctionNode, Statement, VariableDeclaration
from machine.kernel.syntax.types import DartType, FunctionType, substitute

Value: TypeAlias = Any
Values: TypeAlias = tuple[Value, ...]

Stack: TypeAlias = "tuple[str, Stack] | None"

UNSET: Value = object()


@dataclass(slots=True, eq=False)
class Location:
    value: Value


@dataclass(slots=True, eq=False)
class LazyLocation(Location):
    """A late variable or field, or a static field. It holds `UNSET` until it is initialized."""

    declaration: VariableDeclaration | Field
    env: Env


Env: TypeAlias = dict[str, Location]
"""Binds variables to values and type variables to types. It is copied, never changed."""

# Entries of the environment that no variable can hide.
THIS = "this"
CLASS = "class"
COROUTINE = "#coroutine"


def extend(env: Env, name: str, value: Value) -> Env:
    return {**env, name: Location(value)}


def resolve(type_: DartType, env: Env) -> DartType:
    """The actual type: erased, and with its variables replaced by what they are bound to."""
    if not type_.free_variables:
        return type_.erased
    return _closed(type_, *[(name, env[name].value) for name in type_.free_variables])


@lru_cache(maxsize=4096)
def _closed(type_: DartType, *bindings: tuple[str, DartType]) -> DartType:
    return substitute(type_.erased, dict(bindings))


@dataclass(frozen=True)
class Primitive:
    """An external member of the core library. It takes the receiver, if any, then the arguments.

    One that `takes_control` gets the context and continuation first, and returns a configuration.
    """

    name: str
    apply: Callable[..., Any]
    takes_control: bool


Shortcut: TypeAlias = Callable[..., Value]
"""Stands in for the body of a member of the core library. It takes the store, the body's environment and the
positional arguments. It gives the result, or raises `NoShortcut` before it has changed anything."""


@dataclass(slots=True, eq=False)
class Record:
    """`fields` has the positional fields as `$1`, `$2`, …, then the named ones in order of name."""

    positional_count: int
    fields: dict[str, Value]


@dataclass(slots=True, eq=False)
class FunctionValue:
    """A closure or a tear-off. Two are equal when they are the same, or have equal `origin`s."""

    name: str
    function: FunctionNode
    env: Env
    primitive: Primitive | None = None
    origin: Hashable = None
    type_arguments: tuple[DartType, ...] = ()
    type: FunctionType | None = None


@dataclass(frozen=True, slots=True)
class TypeValue:
    type: DartType


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str


@dataclass(slots=True, eq=False)
class StackTrace:
    stack: Stack


@dataclass(slots=True, eq=False)
class Coroutine:
    """The body of an `async` function or a generator, which the core library resumes.

    `suspended` is the continuation at which it stopped, `caller` that of whoever resumed it last,
    and `value` what it awaited, yielded or returned.
    """

    name: str
    function: FunctionNode
    body: Statement
    env: Env
    value_type: DartType
    suspended: Any = None
    caller: Any = None
    value: Value = None


def truth(value: Value) -> bool:
    if value is True or value is False:
        return value
    raise Stuck("a condition is not a boolean")


def identity(value: Value) -> Hashable:
    """Equal for two values exactly when they are `identical`."""
    kind: object = type(value)
    if kind is float:
        return kind, struct.pack("d", value)
    if kind is Record:
        return value.positional_count, *[(name, identity(field)) for name, field in value.fields.items()]
    return kind, value


MAX_LENGTH = 2**24


def check_length(length: int) -> None:
    if length > MAX_LENGTH:
        raise Unsupported(f"strings, lists or output longer than {MAX_LENGTH:,}")


def bounded(text: str) -> str:
    check_length(len(text))
    return text


class HashTable:
    """The storage of a map or set: entries in order of insertion, and their slots by hash code.

    A removed entry is None. The core library compares the keys, since `==` may be Dart code.
    """

    __slots__ = ("buckets", "entries", "length")

    def __init__(self) -> None:
        self.entries: list[tuple[int, Value, Value] | None] = []
        self.buckets: dict[int, list[int]] = {}
        self.length = 0
