"""The classes behind the library's objects, which each implementation chooses for itself."""

import re

from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import CORE
from machine.kernel.syntax.walk import descendants
from machine.kernel.type_system.hierarchy import Hierarchy

# Our library makes objects of these very classes. In Dart's they are abstract, and the class behind each is its own affair.
_ONLY_INTERFACES = re.compile(
    r"core::(BigInt|Timer|ZoneDelegate|HashMap|HashSet|Random|ByteBuffer|ByteData|BytesBuilder"
    r"|(Int|Uint|Float)\d+(Clamped|x\d)?List|(Int|Float)\d+x\d)"
)
# Public classes that an implementation may or may not use for its own objects of each interface.
_BASES = {
    f"{CORE}{base}": f"{CORE}{interface}"
    for interface, bases in {
        "List": ("ListBase", "UnmodifiableListView"),
        "Set": ("SetBase", "UnmodifiableSetView"),
        "Map": ("MapBase", "MapView", "UnmodifiableMapBase", "UnmodifiableMapView"),
        "RangeError": ("IndexError",),
    }.items()
    for base in bases
}


def has_a_hidden_class(type_: t.DartType) -> bool:
    """Whether an object's own type names a class that the library does not promise."""
    if isinstance(type_, t.RecordType):
        return any(map(has_a_hidden_class, (*type_.positional, *(field.type for field in type_.named))))
    if isinstance(type_, t.InterfaceType) and _ONLY_INTERFACES.fullmatch(type_.name):
        return True
    return any(
        isinstance(part, t.InterfaceType) and part.name.startswith("core::_") for part in descendants(type_)
    )


def is_open_test(own: t.DartType, tested: t.DartType, hierarchy: Hierarchy) -> bool:
    """Whether an object of the type `own` may pass a test for `tested` on one implementation and fail it on another."""
    if isinstance(tested, t.InterfaceType):
        interface = _BASES.get(tested.name)
        if interface is None or not isinstance(own, t.InterfaceType):
            return False
        return has_a_hidden_class(t.InterfaceType(own.name)) and interface in hierarchy.ancestors(own.name)
    if isinstance(tested, t.RecordType):
        pairs = zip(t.components(own), t.components(tested), strict=False)
        return isinstance(own, t.RecordType) and any(is_open_test(*pair, hierarchy) for pair in pairs)
    is_union = isinstance(tested, t.NullableType | t.FutureOrType)
    return is_union and any(is_open_test(own, part, hierarchy) for part in t.components(tested))
