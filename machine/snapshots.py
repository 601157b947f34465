"""The part of a run's state that can be reached, in a form that can be compared."""

from collections.abc import Hashable

from machine.classes import Instance
from machine.kernel.syntax.names import is_core
from machine.store import Store
from machine.values import COROUTINE, Coroutine, FunctionValue, HashTable, Location, Record, Value, identity


def _parts(value: Value) -> tuple[Hashable, list[Value]]:
    """What tells a mutable thing from another of its kind, and what it refers to."""
    match value:
        case Location():
            return None, [value.value, getattr(value, "env", None)]
        case Instance():
            return value.cls, value.fields
        case FunctionValue():
            return (id(value.function), value.type_arguments), [value.env]
        case Record():
            return tuple(value.fields), list(value.fields.values())
        case HashTable():
            return None, [part for entry in value.entries if entry for part in entry[1:]]
        case dict():
            names = tuple(name for name in value if name != COROUTINE)
            return names, [value[name] for name in names]
        case list():
            return len(value), value
    return object(), []


def snapshot(root: Value, store: Store) -> list[Hashable]:
    """Equal for two states exactly when what `root` and the static fields reach has the same shape and values.

    A suspended coroutine holds continuations, which are not compared, so it is equal to nothing.
    """
    numbers: dict[int, int] = {}
    shape: list[Hashable] = []
    # The library's queues are made on first use. An empty one is as good as none.
    statics = {
        name: field
        for name, field in store.static_fields.items()
        if not (is_core(name) and field.value == [])
    }
    pending: list[Value] = [root, statics]
    while pending:
        value = pending.pop()
        if not isinstance(
            value, Location | Instance | FunctionValue | Record | HashTable | Coroutine | dict | list
        ):
            shape.append(identity(value))
        elif id(value) in numbers:
            shape.append(numbers[id(value)])
        else:
            numbers[id(value)] = len(numbers)
            label, parts = _parts(value)
            shape.append((label, len(parts)))
            pending += parts
    return shape
