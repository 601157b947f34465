"""Maps and sets."""

from collections.abc import Iterable

from machine.classes import Instance
from machine.primitives.storage import remove_at, slot_after, version
from machine.rules.literals import canonical
from machine.shortcuts.built_ins import (
    MUTABLE_TABLES,
    class_name,
    elements_of,
    new,
    require,
    table_of,
    this,
    type_arguments,
)
from machine.shortcuts.equality import equals, hash_code
from machine.store import Store
from machine.table import shortcut
from machine.values import Env, HashTable, Value

# Where in an entry each kind of iterator reads.
_PARTS = {"core::_TableIterator": 1, "core::_ValueIterator": 2}


def _find(store: Store, table: HashTable, key: Value, code: int) -> int:
    for slot in table.buckets.get(code, ()):
        if (entry := table.entries[slot]) and equals(store, key, entry[1]):
            return slot
    return -1


def _slot_of(store: Store, table: HashTable, key: Value) -> int:
    return _find(store, table, key, hash_code(store, key))


def _add(store: Store, table: HashTable, key: Value, value: Value = None) -> int:
    """Gives the slot that the key had already, or -1."""
    code = hash_code(store, key)
    if (slot := _find(store, table, key, code)) < 0:
        store.primitive("_HashTable.insert")(table, code, key, value)
    return slot


def _put(store: Store, table: HashTable, key: Value, value: Value) -> None:
    if (slot := _add(store, table, key, value)) >= 0:
        store.primitive("_HashTable.setValueAt")(table, slot, value)


def _ordered_keys(store: Store) -> Instance:
    return canonical(new(store, "_Keys", (), True), store)


def _new_set(store: Store, env: Env, elements: Iterable[Value]) -> Instance:
    table = HashTable()
    for element in elements:
        _add(store, table, element)
    return new(store, "_Set", type_arguments(env, 1), table, _ordered_keys(store))


@shortcut("_setLiteral")
def set_literal(store: Store, env: Env, elements: list[Value]) -> Instance:
    return _new_set(store, env, elements)


@shortcut("Iterable.toSet", "_Set.toSet")
def to_set(store: Store, env: Env) -> Instance:
    return _new_set(store, env, elements_of(store, this(env)))


@shortcut("_mapLiteral")
def map_literal(store: Store, env: Env, keys_and_values: list[Value]) -> Instance:
    table = HashTable()
    for key, value in zip(keys_and_values[::2], keys_and_values[1::2], strict=True):
        _put(store, table, key, value)
    return new(store, "_Map", type_arguments(env, 2), table, _ordered_keys(store))


@shortcut("_TableMap.length", "_TableSet.length")
def length_of(store: Store, env: Env) -> int:
    return table_of(this(env)).length


@shortcut("_TableMap.containsKey", "_TableSet.contains")
def contains(store: Store, env: Env, key: Value) -> bool:
    return _slot_of(store, table_of(this(env)), key) >= 0


@shortcut("_TableMap.[]")
def value_for(store: Store, env: Env, key: Value) -> Value:
    table = table_of(this(env))
    slot = _slot_of(store, table, key)
    return None if slot < 0 else store.primitive("_HashTable.valueAt")(table, slot)


@shortcut("_TableMap.[]=")
def put(store: Store, env: Env, key: Value, value: Value) -> None:
    _put(store, table_of(this(env), MUTABLE_TABLES), key, value)


@shortcut("_TableSet.add")
def add(store: Store, env: Env, element: Value) -> bool:
    return _add(store, table_of(this(env), MUTABLE_TABLES), element) < 0


@shortcut("_TableMap.remove")
def remove_key(store: Store, env: Env, key: Value) -> Value:
    value = value_for(store, env, key)
    remove(store, env, key)
    return value


@shortcut("_TableSet.remove")
def remove(store: Store, env: Env, key: Value) -> bool:
    table = table_of(this(env), MUTABLE_TABLES)
    if (slot := _slot_of(store, table, key)) >= 0:
        remove_at(table, slot)
    return slot >= 0


@shortcut("_TableSet.iterator")
def iterator(store: Store, env: Env) -> Instance:
    table = table_of(this(env))
    return new(store, "_TableIterator", type_arguments(env, 1), table, version(table), -1, None)


@shortcut("_TableIterator.moveNext")
def move_next(store: Store, env: Env) -> bool:
    table, expected_version, slot, current = this(env).fields
    name = class_name(this(env))
    require(name in _PARTS and version(table.value) == expected_version.value)
    if (next_ := slot_after(table.value, slot.value)) < 0:
        current.value = None
        return False
    slot.value, current.value = next_, table.value.entries[next_][_PARTS[name]]
    return True
