"""Programs as standalone Dart source."""

from harness.emitter.source import language_comment, to_dart

__all__ = ["language_comment", "to_dart"]
