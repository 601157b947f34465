"""What every part of a program is, and what makes types cheap to make, hash and compare."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any

_MAX_SHARED = 20_000
_shared: dict[tuple[type, tuple[Any, ...]], Any] = {}


@dataclass(frozen=True)
class Node:
    """Any part of a program."""


@cache
def field_names(node_class: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(node_class))


def _stored_hash(node: Any) -> int:
    code: int = node._hash
    return code


def field_values(node: Any) -> tuple[Any, ...]:
    node_class: type = type(node)
    return tuple([getattr(node, name) for name in field_names(node_class)])


class Shared(type):
    """A node of such a class is usually made once, so what is worked out about it is worked out once.

    Two that are equal may still be distinct objects.
    """

    def __call__(cls, *parts: Any, **named: Any) -> Any:
        if not named and (node := _shared.get((cls, parts))) is not None:
            return node
        node = super().__call__(*parts, **named)
        object.__setattr__(node, "_hash", hash((cls.__name__, *field_values(node))))
        if len(_shared) >= _MAX_SHARED:
            _shared.clear()
        return _shared.setdefault((cls, field_values(node) if named else parts), node)


@dataclass(frozen=True)
class SharedNode(Node, metaclass=Shared):
    def __init_subclass__(cls) -> None:
        # `dataclass` leaves a class's own `__hash__` alone.
        cls.__hash__ = _stored_hash  # type: ignore[method-assign, assignment]

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        """A hash is good only in the process that took it."""
        return type(self), field_values(self)
