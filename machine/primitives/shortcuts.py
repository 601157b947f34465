"""One step for work on collections that the library's Dart code would need hundreds for.

Each applies only to values whose members cannot be the program's own, and otherwise gives null.
"""

from machine.classes import Instance
from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.primitives.objects import number_object
from machine.primitives.storage import insert, set_value_at
from machine.store import Store
from machine.table import primitive
from machine.values import HashTable, Record, Value, bounded, identity

_LISTS = ("core::_GrowableList", "core::_List", "core::_ImmutableList")
_SETS = ("core::_Set", "core::_ConstSet")
_MAPS = ("core::_Map", "core::_ConstMap")
# A collection that contains itself is found by the Dart code, once this gives up.
_MAX_DEPTH = 4


class _NotPlain(Exception):
    pass


def _text(value: Value, store: Store, depth: int) -> str:
    def part(inner: Value) -> str:
        return _text(inner, store, depth + 1)

    if type(value) is str:
        return value
    if type(value) in (int, float):
        return str(store.primitives["num.toString"].apply(value))
    if value is None or type(value) is bool:
        return "null" if value is None else str(value).lower()
    if type(value) is Record:
        prefixes = [""] * value.positional_count + [f"{name}: " for name in value.fields][
            value.positional_count :
        ]
        return f"({', '.join(prefix + part(field) for prefix, field in zip(prefixes, value.fields.values(), strict=True))})"
    name = value.cls.type.name if type(value) is Instance and depth < _MAX_DEPTH else ""
    if name in _LISTS:
        return f"[{', '.join(map(part, value.fields[0].value))}]"
    if name in _SETS or name in _MAPS:
        entries = filter(None, value.fields[0].value.entries)
        return f"{{{', '.join(part(key) if name in _SETS else f'{part(key)}: {part(item)}' for _, key, item in entries)}}}"
    raise _NotPlain


@primitive("_plainText", takes_control=True)
def plain_text(cx: Context, k: ExprCont, value: Value) -> Configuration:
    try:
        return Cont(k, bounded(_text(value, cx.store, 0)))
    except _NotPlain:
        return Cont(k, None)


def _is_plain_key(key: Value) -> bool:
    return key is None or type(key) in (int, str, bool)


def _slot(table: HashTable, key: Value, code: int, store: Store) -> int:
    equals = store.primitives["num.=="].apply if type(key) is int else lambda a, b: identity(a) == identity(b)
    slots = table.buckets.get(code, ())
    return next((slot for slot in slots if (entry := table.entries[slot]) and equals(key, entry[1])), -1)


@primitive("_HashTable.plainSlot", takes_control=True)
def plain_slot(cx: Context, k: ExprCont, table: HashTable, key: Value) -> Configuration:
    return Cont(k, _slot(table, key, number_object(key, cx.store), cx.store) if _is_plain_key(key) else None)


@primitive("_HashTable.plainFill", takes_control=True)
def plain_fill(
    cx: Context, k: ExprCont, table: HashTable, items: list[Value], has_values: bool
) -> Configuration:
    """`items` are keys, or keys and values in turn. Gives true once they are added."""
    pairs = list(zip(items[::2], items[1::2], strict=True)) if has_values else [(key, None) for key in items]
    if not all(_is_plain_key(key) for key, _ in pairs):
        return Cont(k, None)
    for key, value in pairs:
        code = number_object(key, cx.store)
        if (slot := _slot(table, key, code, cx.store)) < 0:
            insert(table, code, key, value)
        else:
            set_value_at(table, slot, value)
    return Cont(k, True)
