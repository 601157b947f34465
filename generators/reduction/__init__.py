"""Shrinking a program on its tree, for as long as it stays interesting."""

from generators.reduction.trees import reduce, size_of

__all__ = ["reduce", "size_of"]
