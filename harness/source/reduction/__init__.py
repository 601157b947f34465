"""Shrinking the text of a program."""

from harness.source.reduction.reducer import Judge, reduce_files

__all__ = ["Judge", "reduce_files"]
