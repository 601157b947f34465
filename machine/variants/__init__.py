"""Other semantics than the specification's. Each overrides entries of the table of rules and primitives."""

from machine.errors import DartconformError
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.mutants import MUTANTS

DEFAULT = "specification"


def semantics_named(name: str) -> Semantics:
    if name == DEFAULT:
        return SPECIFICATION
    if name.startswith("mutant:") and (mutant := MUTANTS.get(name.removeprefix("mutant:"))):
        return mutant.semantics
    raise DartconformError(
        f"there is no semantics `{name}`; choose `{DEFAULT}`, or `mutant:NAME` from `dartconform mutants --list`"
    )
