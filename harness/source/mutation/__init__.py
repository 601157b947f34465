"""Small random edits of Dart text. Most make it invalid, which tests the front ends as well as a valid one does."""

from harness.source.mutation.mutators import MUTATORS, mutated
from harness.source.mutation.specimen import Specimen

__all__ = ["MUTATORS", "Specimen", "mutated"]
