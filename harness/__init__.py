"""Holds Dart to the machine. `docs/api.md` describes what is public."""

from harness.emitter import to_dart
from harness.loading import load
from harness.properties import ConformanceError, assert_conforms, dart_property

__all__ = ["ConformanceError", "assert_conforms", "dart_property", "load", "to_dart"]
