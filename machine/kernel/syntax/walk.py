"""Generic traversal and rewriting of the tree."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from operator import is_
from typing import Any, TypeVar

from machine.kernel.syntax.node import field_names, field_values
from machine.kernel.syntax.nodes import StringLiteral
from machine.kernel.syntax.types import DartType, Node

N = TypeVar("N", bound=Node)

MAX_NESTING = 1000
_FRAMES_PER_LEVEL = 8


@contextmanager
def room_for_nesting() -> Iterator[None]:
    """Lets a recursive walk reach `MAX_NESTING`. The machine itself never needs this."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, 1000 + _FRAMES_PER_LEVEL * MAX_NESTING))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def children(node: Node) -> tuple[Node, ...]:
    """Kept on the node, since a program is walked many times."""
    held = vars(node)
    if (known := held.get("_children")) is None:
        found: list[Node] = []
        node_class: type = type(node)
        for name in field_names(node_class):
            if type(value := held[name]) is tuple:
                found += [item for item in value if isinstance(item, Node)]
            elif isinstance(value, Node):
                found.append(value)
        known = held["_children"] = tuple(found)
    return known


def descendants(node: Node) -> Iterator[Node]:
    """The node and all below it, in source order."""
    pending = [node]
    while pending:
        current = pending.pop()
        yield current
        pending += children(current)[::-1]


def names_in(root: Node) -> set[str]:
    """Every name at or below it, of whatever kind."""
    values = (value for node in descendants(root) for value in vars(node).values())
    return {value for value in values if isinstance(value, str)}


def map_children(node: N, change: Callable[[Node], Node]) -> N:
    """A copy with each child changed, or the node itself if none is."""
    changes: dict[str, Any] = {}
    node_class: type = type(node)
    for name in field_names(node_class):
        value = getattr(node, name)
        if isinstance(value, Node):
            if (changed := change(value)) is not value:
                changes[name] = changed
        elif isinstance(value, tuple):
            items = tuple(change(item) if isinstance(item, Node) else item for item in value)
            if any(new is not old for new, old in zip(items, value, strict=True)):
                changes[name] = items
    return replace(node, **changes) if changes else node


def renamed(node: N, rename: Callable[[str], str]) -> N:
    """With every name changed, where it is declared and where it is used."""

    new_name = cache(rename)

    def visit(value: Any) -> Any:
        if isinstance(value, str):
            return value if new_name(value) == value else new_name(value)
        if isinstance(value, tuple):
            items = tuple([visit(item) for item in value])
            return value if all(map(is_, items, value)) else items
        if not isinstance(value, Node) or isinstance(value, StringLiteral):
            return value
        parts = field_values(value)
        changed = [visit(part) for part in parts]
        return value if all(map(is_, changed, parts)) else type(value)(*changed)

    result: N = visit(node)
    return result


def copy_of(node: N) -> N:
    """Passes tell nodes by identity, so one node must not stand in two places. Types may."""
    return replace(map_children(node, lambda child: child if isinstance(child, DartType) else copy_of(child)))


def unshared(root: N) -> N:
    """As `copy_of`, but only what stands in two places is copied."""
    seen: set[int] = set()
    repeated: set[int] = set()

    def has_repeats(node: Node) -> bool:
        found = id(node) in seen
        seen.add(id(node))
        for child in children(node):
            if not isinstance(child, DartType) and has_repeats(child):
                found = True
        if found:
            repeated.add(id(node))
        return found

    def rebuilt(node: Node) -> Node:
        return replace(map_children(node, rebuilt)) if id(node) in repeated else node

    return map_children(root, rebuilt) if has_repeats(root) else root
