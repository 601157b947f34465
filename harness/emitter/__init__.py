"""Programs as standalone Dart source."""

from harness.emitter.source import to_dart

__all__ = ["to_dart"]
