"""The library's own collections, seen from Python. Each function declines a value of any other class."""

from machine.classes import Instance
from machine.errors import NoShortcut
from machine.kernel.syntax.types import DartType
from machine.store import Store
from machine.values import THIS, Env, HashTable, Location, Value

GROWABLE = frozenset(["core::_GrowableList"])
LISTS = GROWABLE | {"core::_List", "core::_ImmutableList"}
MUTABLE_TABLES = frozenset(["core::_Set", "core::_Map"])
SETS = frozenset(["core::_Set", "core::_ConstSet"])
MAPS = frozenset(["core::_Map", "core::_ConstMap"])
TABLES = SETS | MAPS


def require(condition: bool) -> None:
    if not condition:
        raise NoShortcut


def this(env: Env) -> Value:
    return env[THIS].value


def type_arguments(env: Env, count: int) -> tuple[DartType, ...]:
    """Those of the member's class, or of a top-level function. The Kernel reader numbers their parameters."""
    return tuple([env[name].value for name in ("T#0", "T#1")[:count]])


def class_name(value: Value) -> str:
    return value.cls.type.name if type(value) is Instance else ""


def fields_of(instance: Instance) -> list[Value]:
    return [field.value for field in instance.fields]


def new(store: Store, name: str, types: tuple[DartType, ...], *fields: Value) -> Instance:
    return Instance(store.core_class(name, *types), list(map(Location, fields)))


def items_of(value: Value, classes: frozenset[str] = LISTS) -> list[Value]:
    """The list's own storage."""
    require(class_name(value) in classes)
    items: list[Value] = value.fields[0].value
    return items


def table_of(value: Value, classes: frozenset[str] = TABLES) -> HashTable:
    """Only if it keeps its keys in order, and compares them with `==`."""
    require(class_name(value) in classes)
    table: HashTable = value.fields[0].value
    keys = value.fields[1].value
    require(class_name(keys) == "core::_Keys" and keys.fields[0].value)
    return table


def pairs_of(value: Value, classes: frozenset[str] = MAPS) -> list[tuple[Value, Value]]:
    return [entry[1:] for entry in table_of(value, classes).entries if entry]


def is_typed_data(value: Value) -> bool:
    superclass = value.cls.superclass if type(value) is Instance else None
    return superclass is not None and superclass.type.name == "core::TypedDataList"


def typed_element(store: Store, typed: Instance, index: int) -> Value:
    buffer, offset, size, length, format_ = fields_of(typed)
    require(0 <= index < length)
    value = store.primitive("_readBytes")(buffer.fields[0].value, offset + size * index, format_)
    require(value is not None)
    return value


def elements_of(store: Store, iterable: Value) -> list[Value]:
    """A new list of what iterating over it would give."""
    name = class_name(iterable)
    if name in LISTS:
        return items_of(iterable).copy()
    if name in SETS:
        return [key for key, _ in pairs_of(iterable, SETS)]
    if name == "core::_KeyView":
        return [key for key, _ in pairs_of(iterable.fields[0].value)]
    if name == "core::_ValueView":
        return [value for _, value in pairs_of(iterable.fields[0].value)]
    if name == "core::_Reversed":
        return elements_of(store, iterable.fields[0].value)[::-1]
    if name == "core::_Sublist":
        whole, start, end = fields_of(iterable)
        return (items_of(whole) if class_name(whole) in LISTS else elements_of(store, whole))[start:end]
    require(is_typed_data(iterable))
    _, _, _, length, _ = fields_of(iterable)
    return [typed_element(store, iterable, index) for index in range(length)]
