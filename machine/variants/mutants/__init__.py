"""Planted faults: each replaces one rule or primitive with a plausible wrong one. They score the generators."""

from machine.variants.mutants import control, inference, library, objects, shorthands  # noqa: F401
from machine.variants.mutants.registry import MUTANTS, Mutant

__all__ = ["MUTANTS", "Mutant"]
