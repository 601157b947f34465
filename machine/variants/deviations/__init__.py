"""Where Dart is known to depart from the specification, as rules.

A difference is recognised as known when the machine, with these rules, does just what Dart did.
"""

from collections.abc import Iterable
from dataclasses import replace

from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.deviations import front_end, future_or, runtime, web
from machine.variants.deviations.deviation import Deviation
from machine.variants.web import WEB

__all__ = ["DEVIATIONS", "Deviation", "deviating"]

DEVIATIONS = {
    deviation.name: deviation
    for deviation in (*front_end.DEVIATIONS, *runtime.DEVIATIONS, *future_or.DEVIATIONS, *web.DEVIATIONS)
}


def _fits(deviation: Deviation, name: str, base: Semantics) -> bool:
    """The web has some primitives in a form of its own, for which a function in the other form cannot stand."""
    meant_for = WEB if deviation in web.DEVIATIONS else SPECIFICATION
    return (
        name not in base.primitives
        or base.primitives[name].takes_control == meant_for.primitives[name].takes_control
    )


def deviating(deviations: Iterable[Deviation], base: Semantics = SPECIFICATION) -> Semantics:
    for deviation in deviations:
        base = base.override(
            {name: f for name, f in deviation.overrides.items() if _fits(deviation, name, base)}
        )
        if deviation.subtyping:
            base = replace(base, subtyping=type(deviation.name, (deviation.subtyping, base.subtyping), {}))
    return base
