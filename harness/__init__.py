"""Holds Dart to the machine. `docs/api.md` describes what is public."""

from importlib import import_module
from typing import TYPE_CHECKING

from harness.emitter import to_dart
from harness.subjects.loading import load

__all__ = ["ConformanceError", "assert_conforms", "assert_rejected", "dart_property", "load", "to_dart"]

if TYPE_CHECKING:
    from harness.properties import ConformanceError, assert_conforms, assert_rejected, dart_property
else:

    def __getattr__(name: str) -> object:
        """Hypothesis and pytest are slow to import, and no command or worker needs them."""
        if name not in __all__:
            raise AttributeError(f"module 'harness' has no attribute {name!r}")
        return getattr(import_module("harness.properties"), name)
