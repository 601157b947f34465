"""The declarations of a program together with the core library's, indexed for look-up."""

import gzip
import json
from collections.abc import Mapping
from copy import copy
from functools import cache
from pathlib import Path

from machine.errors import Unsupported
from machine.kernel.storage.codec import from_document
from machine.kernel.syntax.elaboration import elaborate
from machine.kernel.syntax.names import is_core
from machine.kernel.syntax.nodes import Class, Field, Procedure, Program, by_selector
from machine.kernel.syntax.types import DartType, ExtensionType, InterfaceType, bind, substitute

CORE_LIBRARY_FILE = Path(__file__).parents[2] / "core" / "library.json.gz"

_core_ancestors: dict[str, dict[str, InterfaceType]] = {}


def _classes(program: Program) -> dict[str, Class]:
    return {declaration.name: elaborate(declaration) for declaration in program.classes}


def _statics(program: Program, classes: dict[str, Class]) -> dict[str, Field | Procedure]:
    statics = by_selector(program.fields, program.procedures)
    for declaration in classes.values():
        statics |= {
            f"{declaration.name}.{name}": member for name, member in declaration.static_members.items()
        }
    for extension in program.extensions:
        members = by_selector((), extension.procedures, static=True)
        statics |= {f"{extension.name}.{name}": member for name, member in members.items()}
    return statics


@cache
def core_library() -> Program:
    return from_document(json.loads(gzip.decompress(CORE_LIBRARY_FILE.read_bytes())))


@cache
def _core_index() -> tuple[dict[str, Class], dict[str, Field | Procedure]]:
    classes = _classes(core_library())
    return classes, _statics(core_library(), classes)


def substitute_interface(type_: InterfaceType, bindings: Mapping[str, DartType]) -> InterfaceType:
    result = substitute(type_, bindings)
    assert isinstance(result, InterfaceType)
    return result


def erased_interface(type_: InterfaceType) -> InterfaceType:
    assert isinstance(type_.erased, InterfaceType)
    return type_.erased


class Hierarchy:
    def __init__(self, program: Program) -> None:
        (core_classes, core_statics), classes = _core_index(), _classes(program)
        self.classes = core_classes | classes
        self.statics = core_statics | _statics(program, classes)
        self.extensions = {extension.name: extension for extension in program.extensions}
        self._ancestors: dict[str, dict[str, InterfaceType]] = {}
        self.keeps_core = not any(map(is_core, classes))
        self._is_erased = False

    def at_run_time(self) -> "Hierarchy":
        """There, a class that extends `C<E>` for an extension type `E` extends `C` of its representation type."""
        erased = copy(self)
        erased._ancestors, erased._is_erased = {}, True
        return erased

    def add(self, declaration: Class) -> None:
        """For a program that is still being built."""
        self.classes[declaration.name] = elaborate(declaration)

    def declaration(self, name: str) -> Class:
        if name not in self.classes:
            raise Unsupported(name)
        return self.classes[name]

    def bindings(self, type_: InterfaceType) -> dict[str, DartType]:
        return bind(self.declaration(type_.name).type_parameters, type_.arguments)

    def ancestors(self, name: str) -> dict[str, InterfaceType]:
        """The class and all its supertypes, nearest first, in terms of its own type parameters."""
        known = _core_ancestors if self.keeps_core and is_core(name) else self._ancestors
        if name not in known:
            declaration = self.declaration(name)
            found = {name: declaration.this_type}
            for supertype in declaration.supertypes:
                bindings = self.bindings(erased_interface(supertype) if self._is_erased else supertype)
                for ancestor in self.ancestors(supertype.name).values():
                    if ancestor.name not in found:
                        found[ancestor.name] = substitute_interface(ancestor, bindings)
            known[name] = found
        return known[name]

    def interfaces_of(self, type_: ExtensionType) -> list[DartType]:
        declaration = self.extensions[type_.name]
        bindings = bind(declaration.type_parameters, type_.arguments)
        return [substitute(interface, bindings) for interface in declaration.interfaces]

    def as_instance_of(self, type_: InterfaceType, name: str) -> InterfaceType | None:
        if type_.name == name:
            return type_
        ancestor = self.ancestors(type_.name).get(name)
        return None if ancestor is None else substitute_interface(ancestor, self.bindings(type_))
