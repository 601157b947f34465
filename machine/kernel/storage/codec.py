"""The JSON form of programs. It enforces what `schema.py` states, with errors that give the path."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from machine.errors import InvalidProgram
from machine.kernel.storage.shapes import Shape, field_shapes, node_classes
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.types import Node
from machine.kernel.syntax.walk import MAX_NESTING, room_for_nesting

FORMAT = "dartconform-program"
VERSION = 3
# Doubles are strings, because JSON has no NaN or infinities and many tools lose the sign of zero.
DOUBLE_PATTERN = r"^(nan|-?inf|-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?)$"
INT_RANGE = range(-(2**63), 2**63)

_SCALAR_NAMES = {
    bool: "true or false",
    int: "a 64-bit integer",
    str: "a string",
    float: 'a double in a string, such as "1.5", "-inf" or "nan"',
}


def encode_node(node: Node) -> dict[str, Any]:
    """Fields that hold their default are left out."""
    encoded: dict[str, Any] = {"node": type(node).__name__}
    node_class: type = type(node)
    for name, field in field_shapes(node_class).items():
        value = getattr(node, name)
        if field.is_required or value != field.default:
            encoded[name] = _encode_value(value)
    return encoded


def _encode_value(value: object) -> Any:
    if isinstance(value, Node):
        return encode_node(value)
    if isinstance(value, tuple):
        return [_encode_value(item) for item in value]
    return repr(value) if isinstance(value, float) else value


def to_document(program: Program) -> dict[str, Any]:
    with room_for_nesting():
        return {"format": FORMAT, "version": VERSION, "program": encode_node(program)}


def dumps(program: Program) -> str:
    with room_for_nesting():
        return json.dumps(to_document(program), separators=(",", ":")) + "\n"


class _Violation(Exception):
    def __init__(self, problem: str) -> None:
        self.problem = problem
        self.path: list[str] = []


def _describe(data: object) -> str:
    if isinstance(data, dict):
        return f"a node {json.dumps(data['node'])[:40]}" if "node" in data else 'an object without "node"'
    return "a list" if isinstance(data, list) else json.dumps(data)[:40]


def _decode_at(step: str, data: Any, shape: Shape, depth: int) -> Any:
    try:
        return _decode(data, shape, depth)
    except _Violation as violation:
        violation.path.insert(0, step)
        raise


def _decode(data: Any, shape: Shape, depth: int) -> Any:
    if data is None and shape.allows_null:
        return None
    if shape.classes:
        return _decode_node(data, shape.classes, depth + 1)
    if shape.item is not None:
        if not isinstance(data, list):
            raise _Violation(f"expected a list, found {_describe(data)}")
        return tuple([_decode_at(f"[{index}]", item, shape.item, depth) for index, item in enumerate(data)])
    if shape.scalar is not None:
        return _decode_scalar(data, shape.scalar)
    if data not in shape.choices:
        raise _Violation(f"expected one of {_listed(shape.choices)}, found {_describe(data)}")
    return data


def _decode_scalar(data: Any, scalar: type) -> Any:
    if scalar is int and isinstance(data, float) and data.is_integer() and abs(data) < 2**53:
        return int(data)
    if scalar is float:
        if isinstance(data, str) and re.fullmatch(DOUBLE_PATTERN, data):
            return float(data)
    elif type(data) is scalar and (scalar is not int or data in INT_RANGE):
        return data
    raise _Violation(f"expected {_SCALAR_NAMES[scalar]}, found {_describe(data)}")


def _decode_node(data: Any, allowed: tuple[type[Node], ...], depth: int) -> Node:
    if depth > MAX_NESTING:
        raise InvalidProgram(
            f"the program nests more than {MAX_NESTING} levels deep; split it into functions"
        )
    tag = data.get("node") if isinstance(data, dict) else None
    node_class: type | None = node_classes().get(tag) if isinstance(tag, str) else None
    if node_class is None or not issubclass(node_class, allowed):
        raise _Violation(
            f"expected {' or '.join(option.__name__ for option in allowed)}, found {_describe(data)}"
        )
    shapes = field_shapes(node_class)  # type: ignore[arg-type]
    values = {}
    for name, value in data.items():
        if name in shapes:
            values[name] = _decode_at(f".{name}", value, shapes[name].shape, depth)
        elif name != "node":
            raise _Violation(f'{tag} has no field "{name}"; its fields are {_listed(shapes)}')
    if missing := [name for name, field in shapes.items() if field.is_required and name not in values]:
        raise _Violation(f"{tag} lacks {_listed(missing)}")
    return node_class(**values)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names) or "none"


def decode_program(data: Any) -> Program:
    try:
        with room_for_nesting():
            program: Program = _decode_at("program", data, Shape(classes=(Program,)), 0)
    except _Violation as violation:
        raise InvalidProgram(
            f"schema violation at {''.join(violation.path)}: {violation.problem}. "
            "Correct it to match program.schema.json (see docs/formats.md)."
        ) from None
    return program


def check_envelope(document: Any, format_name: str, version: int) -> None:
    """`version` is the newest. Every earlier one is read too."""
    if not isinstance(document, dict) or document.get("format") != format_name:
        raise InvalidProgram(
            f'not a {format_name} file: it must be a JSON object with "format": "{format_name}" '
            "(see docs/formats.md)"
        )
    found = document.get("version")
    if isinstance(found, bool) or found not in range(1, version + 1):
        raise InvalidProgram(
            f"unknown format version {_describe(found)}: this release reads versions 1 to {version}. "
            "If a later release wrote the file, upgrade dartconform."
        )


def from_document(document: Any) -> Program:
    check_envelope(document, FORMAT, VERSION)
    if unknown := document.keys() - {"format", "version", "program", "$schema"}:
        raise InvalidProgram(f"schema violation at the top level: remove {_listed(sorted(unknown))}")
    return decode_program(document.get("program"))


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document = dict(pairs)
    if len(document) < len(pairs):
        keys = [key for key, _ in pairs]
        repeated = next(key for key in keys if keys.count(key) > 1)
        raise InvalidProgram(f'the key "{repeated}" stands twice in one object; remove one')
    return document


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InvalidProgram(f"cannot be read ({error.strerror}); check the path") from None


def loads(data: str | bytes) -> Program:
    """Decodes a program, without verifying it."""
    return from_document(parse_json(data))


def parse_json(data: str | bytes) -> Any:
    """Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    data = data.removeprefix("\ufeff") if isinstance(data, str) else data
    try:
        with room_for_nesting():
            return json.loads(data, object_pairs_hook=_without_repeated_keys)
    except UnicodeDecodeError as error:
        raise InvalidProgram(
            f"byte {error.start} is not valid {error.encoding}; save the file as UTF-8"
        ) from None
    except json.JSONDecodeError as error:
        raise InvalidProgram(
            f"broken JSON at line {error.lineno}, column {error.colno} ({error.msg}); "
            "mend the file or write it again"
        ) from None
    except (RecursionError, ValueError):
        raise InvalidProgram("the JSON nests too deeply or has too long a number; simplify it") from None
