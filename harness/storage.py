"""Dataclasses as JSON, and back."""

from collections.abc import Iterable
from typing import Any

from cattrs.gen import make_dict_unstructure_fn, override
from cattrs.preconf.json import make_converter

from machine.kernel.storage import codec
from machine.kernel.syntax.nodes import Program
from machine.outcome import Ending

_converter = make_converter(detailed_validation=False)
_converter.register_unstructure_hook(Program, lambda program: codec.to_document(program)["program"])
_converter.register_structure_hook(Program, lambda data, _: codec.decode_program(data))
_converter.register_unstructure_hook(
    Ending, make_dict_unstructure_fn(Ending, _converter, class_name=override(omit=True))
)

to_json, from_json = _converter.unstructure, _converter.structure


def store_subclasses(base: type, subclasses: Iterable[type]) -> None:
    """Lets a field of type `base` hold any of these. Their names are stored, so renaming one needs a migration."""
    by_name = {subclass.__name__: subclass for subclass in subclasses}

    def tagged(value: Any) -> dict[str, Any]:
        return {"type": type(value).__name__, **to_json(value)}

    _converter.register_unstructure_hook_func(lambda hint: hint is base, tagged)
    _converter.register_structure_hook_func(
        lambda hint: hint is base, lambda data, _: from_json(data, by_name[data["type"]])
    )
