"""Derives `program.schema.json` from the nodes. `make generated` rewrites the shipped copy."""

from pathlib import Path
from typing import Any

from machine.kernel.storage.codec import DOUBLE_PATTERN, FORMAT, INT_RANGE, VERSION
from machine.kernel.storage.shapes import CATEGORIES, Shape, field_shapes, node_classes
from machine.kernel.syntax.types import Node

SCHEMA_FILE = Path(__file__).parents[1] / "program.schema.json"

_SCALARS: dict[type, dict[str, Any]] = {
    bool: {"type": "boolean"},
    str: {"type": "string"},
    int: {"type": "integer", "minimum": INT_RANGE[0], "maximum": INT_RANGE[-1]},
    float: {"type": "string", "pattern": DOUBLE_PATTERN},
}


def _reference(node_class: type[Node]) -> dict[str, Any]:
    return {"$ref": f"#/$defs/{node_class.__name__}"}


def _shape_schema(shape: Shape) -> dict[str, Any]:
    if shape.item is not None:
        return {"type": "array", "items": _shape_schema(shape.item)}
    if shape.choices:
        return {"enum": list(shape.choices)}
    options = [_SCALARS[shape.scalar]] if shape.scalar else [_reference(option) for option in shape.classes]
    if shape.allows_null:
        options.append({"type": "null"})
    return options[0] if len(options) == 1 else {"anyOf": options}


def _node_schema(node_class: type) -> dict[str, Any]:
    shapes = field_shapes(node_class)
    properties = {name: _shape_schema(field.shape) for name, field in shapes.items()}
    return {
        "type": "object",
        "properties": {"node": {"const": node_class.__name__}, **properties},
        "required": ["node", *(name for name, field in shapes.items() if field.is_required)],
        "additionalProperties": False,
    }


def _category_schema(category: type[Node]) -> dict[str, Any]:
    # `if` on the tag, because `anyOf` would validate a subtree once for each alternative.
    members = {name: member for name, member in node_classes().items() if issubclass(member, category)}
    return {
        "type": "object",
        "required": ["node"],
        "properties": {"node": {"enum": list(members)}},
        "allOf": [
            {"if": {"properties": {"node": {"const": name}}}, "then": _reference(member)}
            for name, member in members.items()
        ],
    }


def program_schema() -> dict[str, Any]:
    definitions = {category.__name__: _category_schema(category) for category in CATEGORIES}
    definitions |= {name: _node_schema(node_class) for name, node_class in node_classes().items()}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "$id": "urn:dartconform:program",
        "title": "A dartconform program",
        "type": "object",
        "properties": {
            "$schema": {"type": "string"},
            "format": {"const": FORMAT},
            "version": {"enum": list(range(1, VERSION + 1))},
            "program": {"$ref": "#/$defs/Program"},
        },
        "required": ["format", "version", "program"],
        "additionalProperties": False,
        "$defs": definitions,
    }
