"""Frozen dataclasses as JSON, and back."""

import dataclasses
import types
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

from machine.kernel.storage import codec
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.walk import room_for_nesting

T = TypeVar("T")

_hints = cache(get_type_hints)


def to_json(value: Any) -> Any:
    if isinstance(value, Program):
        with room_for_nesting():
            return codec.encode_node(value)
    if dataclasses.is_dataclass(value):
        stored = (field.name for field in dataclasses.fields(value) if field.compare)
        return {name: to_json(getattr(value, name)) for name in stored}
    if isinstance(value, dict):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [to_json(item) for item in (sorted(value) if isinstance(value, set | frozenset) else value)]
    return str(value) if isinstance(value, Path) else value


def from_json(kind: type[T], data: Any) -> T:
    """Keys that `kind` does not have are passed over, and fields that `data` lacks get their defaults."""
    result: T = _build(kind, data)
    return result


def _build(kind: Any, data: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if data is None:
        return None
    if origin in (Union, types.UnionType):
        return _build(arguments[0], data)
    if kind is Program:
        return codec.decode_program(data)
    if dataclasses.is_dataclass(kind) and isinstance(kind, type):
        return kind(**{name: _build(hint, data[name]) for name, hint in _hints(kind).items() if name in data})
    if origin in (list, tuple, set, frozenset):
        return origin(_build(arguments[0], item) for item in data)
    if origin is not None and issubclass(origin if isinstance(origin, type) else object, dict):
        return origin({key: _build(arguments[-1], item) for key, item in data.items()})
    return Path(data) if kind is Path else data
