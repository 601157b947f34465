"""Programs that break exactly one rule of the specification, each with a valid twin."""

from generators.invalid.program import BrokenProgram, broken_program
from generators.invalid.registry import RULES

__all__ = ["RULES", "BrokenProgram", "broken_program"]
