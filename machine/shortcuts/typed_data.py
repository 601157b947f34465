"""The elements of typed lists."""

from machine.classes import Instance
from machine.shortcuts.built_ins import (
    LISTS,
    class_name,
    elements_of,
    fields_of,
    is_typed_data,
    require,
    this,
    typed_element,
)
from machine.store import Store
from machine.table import shortcut
from machine.values import Env, Value


def _write(store: Store, typed: Instance, at: int, values: list[Value]) -> None:
    buffer, offset, size, length, format_ = fields_of(typed)
    held, is_read_only = fields_of(buffer)
    require(0 <= at <= length - len(values) and not is_read_only)
    write_bytes = store.primitive("_writeBytes")
    for index, value in enumerate(values, at):
        write_bytes(held, offset + size * index, format_, value)


@shortcut("TypedDataList.[]")
def element_at(store: Store, env: Env, index: int) -> Value:
    return typed_element(store, this(env), index)


@shortcut("TypedDataList.[]=")
def set_element(store: Store, env: Env, index: int, value: Value) -> None:
    _write(store, this(env), index, [value])


@shortcut("List.setAll")
def set_all(store: Store, env: Env, at: int, source: Value) -> None:
    # Any other source is read while the target is written, and may be a view of it.
    require(is_typed_data(this(env)) and (is_typed_data(source) or class_name(source) in LISTS))
    values = elements_of(store, source)
    if class_name(this(env)) == "core::Uint8ClampedList":
        values = [max(0, min(255, value)) for value in values]
    _write(store, this(env), at, values)


@shortcut("ByteBuffer._fitting@core")
def fitting(store: Store, env: Env, offset: int, length: int | None, size: int) -> int:
    room = len(this(env).fields[0].value) - offset
    require(offset >= 0 and room >= 0 and size > 0 and offset % size == 0)
    require(length is None or 0 <= length <= room // size)
    return room // size if length is None else length
