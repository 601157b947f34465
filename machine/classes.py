"""Objects, and their classes at run time: one for each instantiation, and one for each mixin applied."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from machine.errors import Fault, Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.names import CORE, is_core
from machine.kernel.syntax.types import InterfaceType, bind
from machine.values import CLASS, THIS, UNSET, Env, LazyLocation, Location, Primitive


@dataclass(slots=True, eq=False)
class Instance:
    cls: RuntimeClass
    fields: list[Location]


@dataclass(slots=True, eq=False)
class Member:
    """A field has a `slot` in its objects; a method has a `method`; the rest are accessors."""

    name: str
    owner: RuntimeClass
    declaration: n.Field | n.Procedure
    slot: int | None = None
    method: n.FunctionNode | None = None
    primitive: Primitive | None = None


def _not_connected(name: str) -> None:
    raise Fault("_throwNotConnected", name)


def primitive_for(name: str, primitives: Mapping[str, Primitive]) -> Primitive:
    if not is_core(name):
        return Primitive(name, lambda *_: _not_connected(name), takes_control=False)
    try:
        return primitives[name.removeprefix(CORE).replace("@core", "")]
    except KeyError:
        raise Unsupported(name) from None


class _Members(dict[str, Member | None]):
    """The concrete members of a class, found when first asked for."""

    def __init__(self, cls: RuntimeClass, primitives: Mapping[str, Primitive]) -> None:
        self.cls = cls
        self.primitives = primitives

    def __missing__(self, selector: str) -> Member | None:
        cls = self.cls
        declared = cls.declaration.instance_members.get(selector)
        name = f"{cls.declaration.name}.{selector}"
        member: Member | None
        if isinstance(declared, n.Field):
            member = Member(name, cls, declared, slot=cls.slots[declared.name])
        elif declared is not None and not declared.is_abstract:
            method = declared.function if declared.kind == "method" else None
            primitive = primitive_for(name, self.primitives) if declared.is_external else None
            member = Member(name, cls, declared, method=method, primitive=primitive)
        else:
            member = cls.superclass.members[selector] if cls.superclass else None
        self[selector] = member
        return member


class RuntimeClass:
    def __init__(
        self,
        type_: InterfaceType,
        declaration: n.Class,
        superclass: RuntimeClass | None,
        primitives: Mapping[str, Primitive],
        is_mixin: bool = False,
    ) -> None:
        self.type = type_
        self.declaration = declaration
        self.superclass = superclass
        self.is_mixin = is_mixin
        self.members = _Members(self, primitives)
        self.constructors: dict[str, n.FunctionNode] = {}
        bindings = bind(declaration.type_parameters, type_.arguments)
        self.env: Env = {CLASS: Location(self), **{name: Location(bound) for name, bound in bindings.items()}}
        inherited = superclass.layout if superclass else []
        self.own_fields = [field for field in declaration.fields if not field.is_static]
        self.slots: dict[str, int] = {
            field.name: len(inherited) + i for i, field in enumerate(self.own_fields)
        }
        self.layout: list[tuple[RuntimeClass, n.Field]] = inherited + [
            (self, field) for field in self.own_fields
        ]

    @cached_property
    def field_initializers(self) -> tuple[n.FieldInitializer, ...]:
        return tuple(
            n.FieldInitializer(field.name, field.initializer)
            for field in self.own_fields
            if field.initializer is not None and not field.is_late
        )

    def allocate(self) -> Instance:
        instance = Instance(self, [])
        instance.fields = [
            LazyLocation(UNSET, field, {**owner.env, THIS: Location(instance)})
            if field.is_late
            else Location(None)
            for owner, field in self.layout
        ]
        return instance

    def slot_of(self, qualified_field: str) -> int:
        """The slot of `Class.field`, which a subclass may have overridden."""
        for slot, (owner, field) in enumerate(self.layout):
            if qualified_field == f"{owner.declaration.name}.{field.name}":
                return slot
        raise Unsupported(qualified_field)
