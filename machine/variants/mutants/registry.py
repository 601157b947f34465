"""The table of planted faults, and the ways to write one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from machine.configurations import Configuration
from machine.kernel.syntax import nodes as n
from machine.semantics import SPECIFICATION
from machine.table import Semantics


@dataclass(frozen=True)
class Mutant:
    name: str
    entry: str
    replacement: Callable[..., Any]

    @cached_property
    def semantics(self) -> Semantics:
        return SPECIFICATION.override({self.entry: self.replacement})


MUTANTS: dict[str, Mutant] = {}


def plant(name: str, entry: str, replacement: Callable[..., Any]) -> None:
    """`replacement` takes what the rule or primitive `entry` takes."""
    assert name not in MUTANTS, name
    MUTANTS[name] = Mutant(name, entry, replacement)


def original(entry: str) -> Callable[..., Any]:
    return (SPECIFICATION.rules.get(entry) or SPECIFICATION.primitives[entry]).apply


def misread(name: str, rule: str, change: Callable[[Any], Any]) -> None:
    """A fault of the front end: the rule gets a changed node. The core library, compiled apart, is spared."""
    apply = original(rule)

    def replacement(node: Any, *rest: Any) -> Configuration:
        changed = node if rest[-2].is_in_library else change(node)
        # What the node became is for its own rule.
        result: Configuration = apply(changed, *rest) if type(changed) is type(node) else (changed, *rest)
        return result

    plant(name, rule, replacement)


def mispassed(name: str, rule: str, change: Callable[[Any, Any], tuple[Any, Any]]) -> None:
    """The rule gets a changed continuation or value."""
    apply = original(rule)
    plant(name, rule, lambda k, value: apply(*change(k, value)))


def value_first(assignment: Any) -> Any:
    """The assignment, with its right side evaluated before all else."""
    held = n.VariableGet("#w")
    if assignment.value == held:
        return assignment
    return n.Let(
        n.VariableDeclaration(held.name, initializer=assignment.value), replace(assignment, value=held)
    )
