"""Lists, and iterables as far as they are read into lists."""

from machine.classes import Instance
from machine.shortcuts.built_ins import (
    GROWABLE,
    MAPS,
    class_name,
    elements_of,
    items_of,
    new,
    pairs_of,
    require,
    this,
    type_arguments,
)
from machine.shortcuts.equality import equals
from machine.store import Store
from machine.table import shortcut
from machine.values import Env, Value, check_length


def _new_like(store: Store, env: Env, name: str, *fields: Value) -> Instance:
    """With the element type of the receiver."""
    return new(store, name, type_arguments(env, 1), *fields)


@shortcut("_buffer")
def buffer(store: Store, env: Env, elements: Value) -> list[Value]:
    return elements_of(store, elements)


@shortcut("_spread")
def spread(store: Store, env: Env, items: list[Value], source: Value) -> None:
    if class_name(source) in MAPS:
        items += [part for pair in pairs_of(source) for part in pair]
    else:
        items += elements_of(store, source)
    check_length(len(items))


@shortcut("Iterable.toList")
def to_list(store: Store, env: Env) -> Instance:
    return _new_like(store, env, "_GrowableList", elements_of(store, this(env)))


@shortcut("_ArrayList.sublist")
def sublist(store: Store, env: Env, *range_: int) -> Instance:
    items = store.primitive("_Buffer.slice")(items_of(this(env)), *range_)
    return _new_like(store, env, "_GrowableList", items)


@shortcut("List.take")
def take(store: Store, env: Env, count: int) -> Instance:
    require(count >= 0)
    return _new_like(store, env, "_Sublist", this(env), 0, count)


@shortcut("List.reversed")
def reverse(store: Store, env: Env) -> Instance:
    return _new_like(store, env, "_Reversed", this(env))


@shortcut("_ArrayList.iterator")
def iterator(store: Store, env: Env) -> Instance:
    items = items_of(this(env))
    return _new_like(store, env, "_ArrayIterator", items, len(items), 0, None)


@shortcut("_ArrayIterator.moveNext")
def move_next(store: Store, env: Env) -> bool:
    items, length, next_, current = this(env).fields
    require(len(items.value) == length.value)
    if next_.value >= length.value:
        current.value = None
        return False
    current.value = items.value[next_.value]
    next_.value += 1
    return True


@shortcut("_ArrayIterator.current", "_TableIterator.current", "_IndexIterator.current")
def current_element(store: Store, env: Env) -> Value:
    current = this(env).fields[3].value
    require(current is not None)
    return current


@shortcut("_ArrayList.length")
def length_of(store: Store, env: Env) -> int:
    return len(items_of(this(env)))


@shortcut("List.isEmpty")
def is_empty(store: Store, env: Env) -> bool:
    return not items_of(this(env))


@shortcut("_ArrayList.[]")
def element_at(store: Store, env: Env, index: int) -> Value:
    return store.primitive("_Buffer.[]")(items_of(this(env)), index)


@shortcut("_ArrayList.[]=")
def set_element(store: Store, env: Env, index: int, value: Value) -> None:
    store.primitive("_Buffer.[]=")(items_of(this(env)), index, value)


@shortcut("List.first")
def first(store: Store, env: Env) -> Value:
    items = items_of(this(env))
    require(bool(items))
    return items[0]


@shortcut("List.last")
def last(store: Store, env: Env) -> Value:
    items = items_of(this(env))
    require(bool(items))
    return items[-1]


@shortcut("List.indexOf")
def index_of(store: Store, env: Env, wanted: Value, start: int = 0) -> int:
    items = items_of(this(env))
    require(store.is_instance(wanted, *type_arguments(env, 1)))
    return next((i for i in range(max(0, start), len(items)) if equals(store, items[i], wanted)), -1)


@shortcut("Iterable.contains")
def contains(store: Store, env: Env, wanted: Value) -> bool:
    return any(equals(store, element, wanted) for element in elements_of(store, this(env)))


@shortcut("_GrowableList.add")
def add(store: Store, env: Env, value: Value) -> None:
    items_of(this(env)).append(value)


@shortcut("List.insert")
def insert(store: Store, env: Env, index: int, value: Value) -> None:
    items = items_of(this(env), GROWABLE)
    require(0 <= index <= len(items))
    items.insert(index, value)


@shortcut("List.removeAt", "List.removeLast")
def remove_at(store: Store, env: Env, index: int | None = None) -> Value:
    items = items_of(this(env), GROWABLE)
    index = len(items) - 1 if index is None else index
    require(0 <= index < len(items))
    return items.pop(index)


@shortcut("List.remove")
def remove(store: Store, env: Env, value: Value) -> bool:
    items, index = items_of(this(env), GROWABLE), index_of(store, env, value)
    if index >= 0:
        del items[index]
    return index >= 0


@shortcut("_takeFirst")
def take_first(store: Store, env: Env, queue: list[Value]) -> Value:
    require(bool(queue))
    return queue.pop(0)
