"""Applying edits, and dropping what they leave unused."""

import re
from dataclasses import replace
from typing import Any

from generators.reduction.inspection import Edit
from machine.errors import InvalidProgram
from machine.kernel.storage.shapes import Shape, field_shapes
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.node import field_names
from machine.kernel.syntax.walk import N, descendants, renamed

# The language calls these without the program naming them.
_IMPLICIT = frozenset(
    [
        "",
        "main",
        "toString",
        "noSuchMethod",
        "==",
        "hashCode",
        "[]=",
        "call",
        "iterator",
        "moveNext",
        "current",
        "compareTo",
        *["then", "catchError", "whenComplete", "asStream", "timeout"],
    ]
)


def apply(node: N, edit: Edit) -> N:
    """Edits also apply within a replacement, so that independent ones can be merged.

    Raises `InvalidProgram` if a node would stand where its kind cannot.
    """

    def visit(child: Any) -> Any:
        if not isinstance(child, t.Node):
            return child
        changed = edit.get(id(child), child)
        return (
            changed
            if changed is None or (isinstance(changed, t.DartType) and changed is not child)
            else apply(changed, edit)
        )

    changes: dict[str, Any] = {}
    node_class: type = type(node)
    for name in field_names(node_class):
        value = getattr(node, name)
        if isinstance(value, tuple):
            visited = [visit(item) for item in value]
            if any(new is not old for new, old in zip(visited, value, strict=True)):
                changes[name] = tuple(item for item in visited if item is not None)
        elif (new := visit(value)) is not value:
            changes[name] = new if new is not None or not isinstance(value, n.Statement) else n.Block()
    shapes = field_shapes(node_class)
    if misfit := next(
        (name for name, value in changes.items() if not _fits(value, shapes[name].shape)), None
    ):
        raise InvalidProgram(f"the edit does not fit the field `{misfit}` of {node_class.__name__}")
    return replace(node, **changes) if changes else node


def _fits(value: Any, shape: Shape) -> bool:
    if shape.item is not None:
        return all(_fits(item, shape.item) for item in value)
    return shape.allows_null if value is None else isinstance(value, shape.classes)


def _mentions(root: t.Node) -> set[str]:
    """Every name in it, apart from those that it declares at its top."""
    names: set[str] = set()
    for node in descendants(root):
        if not isinstance(
            node, n.StringLiteral | n.Procedure | n.Field | n.Constructor | n.Class | n.Extension
        ):
            node_class: type = type(node)
            for field in field_names(node_class):
                if isinstance(value := getattr(node, field), str):
                    names.update(value.split("."))
    return names


def without_unused(program: n.Program, keep_members: bool = False) -> n.Program:
    """Keeps the declarations and members that `main` can reach by name."""
    live, dead = set(_IMPLICIT), list[tuple[str, t.Node]]()
    for declaration in program.procedures + program.fields:
        dead.append((declaration.name, declaration))
    owners = {owner.name: owner for owner in program.classes + program.extensions}
    kept: set[int] = set()
    progress = True
    while progress:
        progress = False
        for name in live & owners.keys():
            owner, progress = owners.pop(name), True
            kept.add(id(owner))
            members = [*owner.procedures, *getattr(owner, "fields", ()), *getattr(owner, "constructors", ())]
            # A field's initializer runs whether or not the field is used.
            dead += [
                ("" if keep_members or getattr(member, "initializer", None) else member.name, member)
                for member in members
            ]
            live |= _mentions(apply(owner, dict.fromkeys(map(id, members))))
        for name, member in dead:
            if name in live and id(member) not in kept:
                kept.add(id(member))
                live |= _mentions(member)
                progress = True
    unused = [id(member) for _, member in dead if id(member) not in kept] + [
        id(owner) for owner in owners.values()
    ]
    return apply(program, dict.fromkeys(unused)) if unused else program


def renumbered(program: n.Program) -> n.Program:
    """`v17` and `v23` become `v1` and `v2`."""
    names: dict[str, str] = {}

    def rename(match: re.Match[str]) -> str:
        if match[0] not in names:
            names[match[0]] = f"{match[1]}{1 + sum(re.sub(r'[0-9]', '', old) == match[1] for old in names)}"
        return names[match[0]]

    return renamed(
        program, lambda name: name if "::" in name else re.sub(r"\b(_?[A-Za-z]+)\d+\b", rename, name)
    )
