"""Dart source from a tree."""

from harness.emitter.source import as_listing, language_comment, to_dart, to_files, write_dart

__all__ = ["as_listing", "language_comment", "to_dart", "to_files", "write_dart"]
