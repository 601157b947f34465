"""Whether two reduced programs with wrong results need the same rules of the machine, and the same constructs.

A rule weighs more the fewer reduced programs fire it. `python -m ci.benchmarks.rule_counts` counts that.
"""

import json
import math
from functools import cache, lru_cache
from pathlib import Path

from generators.program import MAX_STEPS
from harness.subjects.constructs import traits_of
from machine.engine import run
from machine.kernel.syntax.nodes import IsExpression, Program
from machine.kernel.syntax.types import DartType
from machine.kernel.syntax.walk import descendants
from machine.primitives.openness import BOOKKEEPING

RULE_COUNTS = Path(__file__).with_name("rule_counts.json")

# Below this a count says more about chance than about the rule.
_RAREST = 4
# These were fitted on the planted faults, with the seed 1. `ci.benchmarks.reduction` measures with another.
_SAME_EFFECT, _ENOUGH = 0.5, 2.45


@lru_cache(maxsize=256)
def rules_of(program: Program) -> frozenset[str]:
    """One rule does every type test, so each kind of type that is tested counts as a rule of its own."""
    tested = (node.type for node in descendants(program) if isinstance(node, IsExpression))
    kinds = {
        type(part).__name__ for type_ in tested for part in descendants(type_) if isinstance(part, DartType)
    }
    return run(program, max_steps=MAX_STEPS).fired - BOOKKEEPING | kinds


@cache
def _counts() -> tuple[int, dict[str, int]]:
    counted = json.loads(RULE_COUNTS.read_text())
    return counted["programs"], counted["rules"]


def _weight(rule: str) -> float:
    """From 0 for a rule that every program fires, to 1."""
    programs, counts = _counts()
    return math.log(programs / max(counts.get(rule, 0), _RAREST), programs / _RAREST) ** 2


def _shared_constructs(ours: frozenset[str], theirs: frozenset[str]) -> float:
    """From 0 to 1. Many rules fire only within the library, and say less than what the program has written."""
    return len(ours & theirs) / math.sqrt(len(ours) * len(theirs)) if ours and theirs else 0


def need_the_same(one: Program, other: Program, has_same_effect: bool) -> bool:
    """Sharing much counts, and so does sharing the rarest rule, since the rest is often only how the bug is shown."""
    ours, theirs = rules_of(one), rules_of(other)
    first, second, shared = ([*map(_weight, rules)] for rules in (ours, theirs, ours & theirs))
    if not any(shared):
        return ours == theirs
    overlap = sum(shared) / math.sqrt(sum(first) * sum(second))
    rarest = max(shared) / min(max(first), max(second)) + max(shared)
    effect = _SAME_EFFECT if has_same_effect else 0
    return overlap + rarest + effect + _shared_constructs(traits_of(one), traits_of(other)) > _ENOUGH
