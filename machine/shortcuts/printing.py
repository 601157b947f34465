"""The text of collections and records that hold only built-in values."""

from machine.shortcuts.built_ins import (
    LISTS,
    MAPS,
    SETS,
    class_name,
    elements_of,
    is_typed_data,
    pairs_of,
    require,
    this,
)
from machine.store import Store
from machine.table import shortcut
from machine.values import Env, Record, Value, bounded

# A collection that contains itself is found by the Dart code, once this gives up.
_MAX_DEPTH = 6


def _text(store: Store, value: Value, depth: int = 0) -> str:
    if type(value) is str:
        return value
    if type(value) is int or type(value) is float:
        text: str = store.primitive("num.toString")(value)
        return text
    if value is None or type(value) is bool:
        return "null" if value is None else str(value).lower()
    require(depth < _MAX_DEPTH)
    return bounded(_bracketed(store, value, depth + 1))


def _bracketed(store: Store, value: Value, depth: int) -> str:
    if type(value) is Record:
        parts = [
            _text(store, field, depth)
            if index < value.positional_count
            else f"{name}: {_text(store, field, depth)}"
            for index, (name, field) in enumerate(value.fields.items())
        ]
        return f"({', '.join(parts)})"
    name = class_name(value)
    if name in MAPS:
        parts = [f"{_text(store, key, depth)}: {_text(store, item, depth)}" for key, item in pairs_of(value)]
        return f"{{{', '.join(parts)}}}"
    require(name in LISTS or name in SETS or is_typed_data(value))
    joined = ", ".join([_text(store, element, depth) for element in elements_of(store, value)])
    return f"{{{joined}}}" if name in SETS else f"[{joined}]"


@shortcut(
    "List.toString", "Set.toString", "Map.toString", "_Record.toString", "bool.toString", "Null.toString"
)
def to_string(store: Store, env: Env) -> str:
    return _text(store, this(env))


@shortcut("_joinAll")
def join_all(store: Store, env: Env, iterable: Value, separator: str) -> str:
    return bounded(separator.join([_text(store, element) for element in elements_of(store, iterable)]))
