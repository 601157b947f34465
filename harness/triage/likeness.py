"""Whether two reduced programs with wrong results need the same rules of the machine.

A rule weighs more the fewer reduced programs fire it. `python -m ci.benchmarks.rule_counts` counts that.
"""

import json
import math
from functools import cache, lru_cache
from pathlib import Path

from generators.program import MAX_STEPS
from harness.triage.finding import Finding
from machine.engine import run
from machine.kernel.syntax.nodes import Program

RULE_COUNTS = Path(__file__).with_name("rule_counts.json")

# Below this a count says more about chance than about the rule.
_RAREST = 4
_OTHER_LINES = "other lines"
# These were fitted on the planted faults, with other seeds than that of `ci.benchmarks.reduction`.
_SAME_EFFECT, _SAME_TELLING_EFFECT, _ENOUGH = 0.15, 0.35, 1.76


@lru_cache(maxsize=256)
def rules_of(program: Program) -> frozenset[str]:
    return run(program, max_steps=MAX_STEPS).fired


@cache
def _counts() -> tuple[int, dict[str, int]]:
    counted = json.loads(RULE_COUNTS.read_text())
    return counted["programs"], counted["rules"]


def _weight(rule: str) -> float:
    """From 0 for a rule that every program fires, to 1."""
    programs, counts = _counts()
    return math.log(programs / max(counts.get(rule, 0), _RAREST), programs / _RAREST) ** 2


def _effect(finding: Finding) -> object:
    """Which errors differ; or else whether there are more lines, fewer, other ones, or the same in another order."""
    expected, actual = finding.expected, finding.actual
    if expected.ending != actual.ending:
        endings = expected.ending, actual.ending
        return [ending.text if ending.kind == "error" else ending.kind for ending in endings]
    if sorted(expected.lines) == sorted(actual.lines):
        return "order"
    if len(actual.lines) == len(expected.lines):
        return _OTHER_LINES
    return "more lines" if len(actual.lines) > len(expected.lines) else "fewer lines"


def _credit_for_effect(one: Finding, other: Finding) -> float:
    if _effect(one) != _effect(other):
        return 0
    return _SAME_EFFECT if _effect(one) == _OTHER_LINES else _SAME_TELLING_EFFECT


def need_the_same_rules(one: Finding, other: Finding) -> bool:
    """Sharing much counts, and so does sharing the rarest rule, since the rest is often only how the bug is shown."""
    assert one.program is not None
    assert other.program is not None
    ours, theirs = rules_of(one.program), rules_of(other.program)
    first, second, shared = ([*map(_weight, rules)] for rules in (ours, theirs, ours & theirs))
    if not any(shared):
        return ours == theirs
    overlap = sum(shared) / math.sqrt(sum(first) * sum(second))
    rarest = max(shared) / min(max(first), max(second)) + max(shared) / 2
    return overlap + rarest + _credit_for_effect(one, other) > _ENOUGH
