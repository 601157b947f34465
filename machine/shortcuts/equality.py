"""`==` and `hashCode` of the values that take both from the library. Each function declines any other."""

from machine.primitives.objects import has_shape_of, number_object
from machine.shortcuts.built_ins import require, this
from machine.store import Store
from machine.table import shortcut
from machine.values import Env, Record, Value

_HASH_MASK = 0x3FFFFFFF


def equals(store: Store, left: Value, right: Value) -> bool:
    if left is None or right is None:
        return left is right
    if type(left) is Record:
        return has_shape_of(left, right) and _fields_equal(store, left, right)
    member = store.class_of(left).members["=="]
    require(member is not None and member.primitive is not None)
    assert member is not None and member.primitive is not None
    is_equal: bool = store.primitive(member.primitive.name)(left, right)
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
    member = store.class_of(value).members["hashCode"]
    require(member is not None and member.primitive is not None)
    return number_object(value, store)


@shortcut("_Record.==")
def records_equal(store: Store, env: Env, other: Value) -> bool:
    return equals(store, this(env), other)
