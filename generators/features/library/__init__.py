"""Calls to the core library: everyday ones that mix with all other code, and the rest of what its documentation promises."""

from generators.features.library.operations import core_operations

__all__ = ["core_operations"]
