"""Strings, numbers, and the checks of ranges."""

from machine.shortcuts.built_ins import require, this
from machine.store import Store
from machine.table import shortcut
from machine.values import Env, Value


@shortcut("RangeError.checkValueInInterval")
def check_interval(store: Store, env: Env, value: int, least: int, most: int, *_: Value) -> int:
    require(least <= value <= most)
    return value


@shortcut("RangeError.checkValidRange")
def check_range(store: Store, env: Env, start: int, end: int | None, length: int, *_: Value) -> int:
    end = length if end is None else end
    require(0 <= start <= end <= length)
    return end


@shortcut("int.isEven")
def is_even(store: Store, env: Env) -> bool:
    number: int = this(env)
    return number % 2 == 0


@shortcut("int.isOdd")
def is_odd(store: Store, env: Env) -> bool:
    return not is_even(store, env)


@shortcut("num.clamp")
def clamp(store: Store, env: Env, lower: Value, upper: Value) -> int:
    require(type(this(env)) is type(lower) is type(upper) is int and lower <= upper)
    clamped: int = max(lower, min(upper, this(env)))
    return clamped


@shortcut("String.isEmpty")
def is_empty(store: Store, env: Env) -> bool:
    return not this(env)


def _searched(env: Env, pattern: Value, start: int) -> str:
    text: str = this(env)
    require(type(pattern) is str and 0 <= start <= len(text))
    return text


@shortcut("String.startsWith")
def starts_with(store: Store, env: Env, pattern: Value, index: int = 0) -> bool:
    return _searched(env, pattern, index).startswith(pattern, index)


@shortcut("String.indexOf")
def index_of(store: Store, env: Env, pattern: Value, start: int = 0) -> int:
    return _searched(env, pattern, start).find(pattern, start)


@shortcut("String.lastIndexOf")
def last_index_of(store: Store, env: Env, pattern: Value, start: int | None = None) -> int:
    start = len(this(env)) if start is None else start
    return _searched(env, pattern, start).rfind(pattern, 0, start + len(pattern))
