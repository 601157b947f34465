"""Other semantics than the specification's."""

from machine.errors import DartconformError
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.cek import CEK, CEK_LITERAL
from machine.variants.draft import DRAFT
from machine.variants.mutants import MUTANTS
from machine.variants.web import WEB

DEFAULT = "specification"

_NAMED = {DEFAULT: SPECIFICATION, "web": WEB, "draft": DRAFT, "cek": CEK, "cek-literal": CEK_LITERAL}

# The generator's features that stay within what a published semantics covers.
FEATURES_OF: dict[str, tuple[str, ...]] = {
    "web": ("+web",),
    "draft": ("loops", "switch", "closures", "doubles", "strings"),
    "cek": ("basics", "-everyday"),
    "cek-literal": ("basics", "-everyday"),
}


def semantics_named(name: str) -> Semantics:
    if name.startswith("mutant:") and (mutant := MUTANTS.get(name.removeprefix("mutant:"))):
        return mutant.semantics
    if name not in _NAMED:
        raise DartconformError(
            f"there is no semantics `{name}`; choose {', '.join(_NAMED)}, or mutant:NAME from `dartconform mutants --list`"
        )
    return _NAMED[name]
