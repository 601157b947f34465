"""What each field of each node may hold, read off the annotations. The codec and the schema share it."""

import types
from dataclasses import MISSING, dataclass, fields
from functools import cache
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from machine.kernel.syntax import (
    nodes,
    surface,  # noqa: F401 (defines more nodes)
)
from machine.kernel.syntax.node import SharedNode
from machine.kernel.syntax.types import DartType, Node

CATEGORIES: tuple[type[Node], ...] = (DartType, nodes.Expression, nodes.Statement, nodes.Pattern)


@dataclass(frozen=True)
class Shape:
    """One of: a list of `item`, one of `choices`, a `scalar`, or a node of one of `classes`."""

    item: "Shape | None" = None
    choices: tuple[str, ...] = ()
    scalar: type | None = None
    classes: tuple[type[Node], ...] = ()
    allows_null: bool = False


@dataclass(frozen=True)
class FieldShape:
    shape: Shape
    default: Any

    @property
    def is_required(self) -> bool:
        return self.default is MISSING


@cache
def node_classes() -> dict[str, type[Node]]:
    found: dict[str, type[Node]] = {}
    pending = Node.__subclasses__()
    while pending:
        node_class = pending.pop()
        pending.extend(node_class.__subclasses__())
        # A variant may add nodes of its own, which are never stored.
        is_of_the_language = node_class.__module__.startswith("machine.kernel.")
        if is_of_the_language and node_class not in (*CATEGORIES, nodes.Initializer, SharedNode):
            found[node_class.__name__] = node_class
    return dict(sorted(found.items()))


@cache
def field_shapes(node_class: type) -> dict[str, FieldShape]:
    hints = get_type_hints(node_class)
    return {field.name: FieldShape(_shape(hints[field.name]), field.default) for field in fields(node_class)}


def _shape(annotation: Any) -> Shape:
    if get_origin(annotation) is tuple:
        return Shape(item=_shape(get_args(annotation)[0]))
    if get_origin(annotation) is Literal:
        return Shape(choices=get_args(annotation))
    is_union = get_origin(annotation) in (Union, types.UnionType)
    options = get_args(annotation) if is_union else (annotation,)
    allows_null = types.NoneType in options
    options = tuple(option for option in options if option is not types.NoneType)
    if issubclass(options[0], Node):
        return Shape(classes=options, allows_null=allows_null)
    return Shape(scalar=options[0], allows_null=allows_null)
