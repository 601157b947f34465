"""`==` and `hashCode` of the values that take both from the library. Each function declines any other."""

from machine.errors import NoShortcut
from machine.primitives.objects import has_shape_of, number_object
from machine.shortcuts.built_ins import require, this
from machine.store import Store
from machine.table import shortcut
from machine.values import Env, Record, Value

_HASH_MASK = 0x3FFFFFFF


def _primitive_name(store: Store, value: Value, selector: str) -> str:
    """Declines a value whose member is Dart code."""
    member = store.class_of(value).members[selector]
    if member is None or member.primitive is None:
        raise NoShortcut
    return member.primitive.name


def equals(store: Store, left: Value, right: Value) -> bool:
    if left is None or right is None:
        return left is right
    if type(left) is Record:
        return has_shape_of(left, right) and _fields_equal(store, left, right)
    is_equal: bool = store.primitive(_primitive_name(store, left, "=="))(left, right)
    return is_equal


def _fields_equal(store: Store, left: Record, right: Record) -> bool:
    for mine, theirs in zip(left.fields.values(), right.fields.values(), strict=True):
        # Whether a record that holds a NaN equals itself is for the rule of `==` to say.
        require(mine == mine)
        if not equals(store, mine, theirs):
            return False
    return True


def hash_code(store: Store, value: Value) -> int:
    if type(value) is Record:
        code = 0
        for field in value.fields.values():
            code = (code * 31 + hash_code(store, field)) & _HASH_MASK
        return code
    _primitive_name(store, value, "hashCode")
    return number_object(value, store)


@shortcut("_Record.==")
def records_equal(store: Store, env: Env, other: Value) -> bool:
    return equals(store, this(env), other)
