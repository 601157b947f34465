"""The storage under lists, maps and sets. A `_Buffer` is a Python list."""

from machine.errors import Fault
from machine.primitives.strings import check_index, check_range
from machine.table import primitive
from machine.values import HashTable, Value, check_length

primitive("_Buffer.add")(list.append)


@primitive("_Buffer.")
def new_buffer(length: int = 0, fill: Value = None) -> list[Value]:
    if length < 0:
        raise Fault("_throwRangeError", f"the length {length} is negative")
    check_length(length)
    return [fill] * length


@primitive("_Buffer.[]")
def element_at(buffer: list[Value], index: int) -> Value:
    return buffer[check_index(index, len(buffer))]


@primitive("_Buffer.[]=")
def set_element(buffer: list[Value], index: int, value: Value) -> None:
    buffer[check_index(index, len(buffer))] = value


@primitive("_Buffer.slice")
def slice_of(buffer: list[Value], start: int = 0, end: int | None = None) -> list[Value]:
    return buffer[check_range(start, end, len(buffer))]


@primitive("_Buffer.replace")
def replace_range(buffer: list[Value], start: int, end: int, items: list[Value]) -> None:
    check_length(len(buffer) + len(items))
    buffer[check_range(start, end, len(buffer))] = items


primitive("_HashTable.")(HashTable)
primitive("_HashTable.length")(lambda table: table.length)
primitive("_HashTable.keyAt")(lambda table, slot: table.entries[slot][1])
primitive("_HashTable.valueAt")(lambda table, slot: table.entries[slot][2])


@primitive("_HashTable.version")
def version(table: HashTable) -> int:
    """Grows with every insertion and every removal."""
    return 2 * len(table.entries) - table.length


@primitive("_HashTable.candidate")
def candidate(table: HashTable, hash_code: int, after: int) -> int:
    return next((slot for slot in table.buckets.get(hash_code, ()) if slot > after), -1)


@primitive("_HashTable.slotAfter")
def slot_after(table: HashTable, after: int) -> int:
    return next((slot for slot in range(after + 1, len(table.entries)) if table.entries[slot]), -1)


@primitive("_HashTable.insert")
def insert(table: HashTable, hash_code: int, key: Value, value: Value) -> None:
    table.buckets.setdefault(hash_code, []).append(len(table.entries))
    table.entries.append((hash_code, key, value))
    table.length += 1


@primitive("_HashTable.setValueAt")
def set_value_at(table: HashTable, slot: int, value: Value) -> None:
    if entry := table.entries[slot]:
        table.entries[slot] = (entry[0], entry[1], value)


@primitive("_HashTable.removeAt")
def remove_at(table: HashTable, slot: int) -> None:
    if entry := table.entries[slot]:
        table.buckets[entry[0]].remove(slot)
        table.entries[slot] = None
        table.length -= 1
