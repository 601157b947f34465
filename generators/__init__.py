"""Generators of well-formed Kernel programs."""

from importlib import import_module
from typing import TYPE_CHECKING

from generators.registry import FEATURES

__all__ = ["FEATURES", "invalid_programs", "programs"]

if TYPE_CHECKING:
    from generators.strategies import invalid_programs, programs
else:

    def __getattr__(name: str) -> object:
        """Hypothesis is slow to import, and a campaign does not need it."""
        if name not in __all__:
            raise AttributeError(f"module 'generators' has no attribute {name!r}")
        return getattr(import_module("generators.strategies"), name)
