"""Generators of well-formed Kernel programs."""

from generators.registry import FEATURES
from generators.strategies import programs

__all__ = ["FEATURES", "programs"]
