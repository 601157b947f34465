"""The rules and primitives as a table. A variant of the semantics overrides entries."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar, get_origin, get_type_hints

from machine.classes import RuntimeClass
from machine.configurations import Configuration, kind_of
from machine.errors import DartconformError
from machine.kernel.syntax.names import CORE
from machine.kernel.syntax.types import DartType
from machine.kernel.type_system.inference import Inference
from machine.kernel.type_system.subtyping import Subtyping
from machine.store import Store
from machine.values import Primitive, Shortcut

_MAX_LIBRARY_CLASSES = 5000

Transition = Callable[..., Configuration]
T = TypeVar("T", bound=Transition)
F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Rule:
    """What the machine does with a configuration whose focus is a `focus`."""

    name: str
    focus: type
    apply: Transition
    source: str
    kind: str


@dataclass(frozen=True)
class Semantics:
    """`start` makes the first configuration of a store. In a published semantics that `has_gaps`,
    getting stuck is a prediction like any other. Without its `shortcuts` a semantics means the same, in more steps."""

    rules: Mapping[str, Rule]
    primitives: Mapping[str, Primitive]
    start: Callable[[Any], Configuration]
    has_gaps: bool = False
    subtyping: type[Subtyping] = Subtyping
    inference: type[Inference] = Inference
    # A subclass may give values other classes and types.
    store: type[Store] = Store
    shortcuts: Mapping[str, Shortcut] = field(default_factory=dict)
    # Dart sets no depth of calls. This one is about what the VM reaches with small frames.
    max_depth: int = 30_000

    @cached_property
    def rules_by_focus(self) -> dict[type, Rule]:
        return {rule.focus: rule for rule in self.rules.values()}

    def library_classes(self) -> dict[DartType, RuntimeClass]:
        """For a new run: the classes that earlier runs have made with these primitives."""
        if len(self._library_classes) > _MAX_LIBRARY_CLASSES:
            # A run that is under way keeps the old ones.
            del vars(self)["_library_classes"]
        return self._library_classes

    @cached_property
    def _library_classes(self) -> dict[DartType, RuntimeClass]:
        return {}

    def override(self, entries: Mapping[str, Callable[..., Any]]) -> Semantics:
        """A variant in which each named rule or primitive is replaced by a function like it."""
        rules, primitives = dict(self.rules), dict(self.primitives)
        for name, function in entries.items():
            if name in rules:
                rules[name] = replace(rules[name], apply=function)
            elif name in primitives:
                primitives[name] = replace(primitives[name], apply=function)
            else:
                nearest = ", ".join(difflib.get_close_matches(name, [*rules, *primitives], cutoff=0))
                raise DartconformError(f"there is no rule or primitive `{name}`; the nearest are {nearest}")
        return replace(self, rules=rules, primitives=primitives)


RULES: dict[str, Rule] = {}
PRIMITIVES: dict[str, Primitive] = {}
SHORTCUTS: dict[str, Shortcut] = {}


def focus_of(function: Transition) -> type:
    annotation = next(iter(get_type_hints(function).values()))
    focus: type = get_origin(annotation) or annotation
    return focus


def rule(source: str, table: dict[str, Rule] = RULES, kind: str | None = None) -> Callable[[T], T]:
    """Enters a rule. Its docstring is its transition; `source` is the section that it comes from."""

    def enter(function: T) -> T:
        name, focus = function.__name__, focus_of(function)
        assert name not in table, name
        table[name] = Rule(name, focus, function, source, kind or kind_of(focus))
        return function

    return enter


def primitive(*names: str, takes_control: bool = False) -> Callable[[F], F]:
    def enter(function: F) -> F:
        for name in names:
            PRIMITIVES[name] = Primitive(name, function, takes_control)
        return function

    return enter


def shortcut(*members: str) -> Callable[[F], F]:
    def enter(function: F) -> F:
        SHORTCUTS.update({f"{CORE}{member}": function for member in members})
        return function

    return enter
