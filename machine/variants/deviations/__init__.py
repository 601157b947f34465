"""Where Dart is known to depart from the specification, as rules.

A difference is recognised as known when the machine, with these rules, does just what Dart did.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from machine.configurations import Cont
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


def _fitted(deviation: Deviation, name: str, base: Semantics) -> Callable[..., Any]:
    """On the web some primitives take control, which those of a deviation of the VM's then have to do as well."""
    function, meant_for = deviation.overrides[name], WEB if deviation in web.DEVIATIONS else SPECIFICATION
    if (
        name not in base.primitives
        or base.primitives[name].takes_control <= meant_for.primitives[name].takes_control
    ):
        return function
    return lambda cx, k, *operands: Cont(k, function(*operands))


def deviating(deviations: Iterable[Deviation], base: Semantics = SPECIFICATION) -> Semantics:
    for deviation in deviations:
        base = base.override({name: _fitted(deviation, name, base) for name in deviation.overrides})
        if deviation.subtyping:
            base = replace(base, subtyping=type(deviation.name, (deviation.subtyping, base.subtyping), {}))
        if deviation.inference:
            base = replace(base, inference=type(deviation.name, (deviation.inference, base.inference), {}))
    return base
