"""The table of rules, and the notation in which a rule writes its code.

`«valid¦invalid»` is the one place where the twins differ. `§T` is any type that is not nullable, `§S` a proper
supertype of it, and `§U` a type that is related to neither. `§t`, `§s` and `§u` are expressions of those types.
"""

from collections.abc import Callable
from dataclasses import dataclass

from generators.choices import Choices


@dataclass(frozen=True)
class Code:
    """The `statements` may go into any function. They stay reachable, and hold no jump out of themselves."""

    declarations: str = ""
    statements: str = ""


Write = Callable[[Choices], Code]


@dataclass(frozen=True)
class Rule:
    """The docstring of `write` states it. `source` is the section that it comes from, and `since` the language."""

    name: str
    source: str
    write: Write
    since: tuple[int, ...]


RULES: dict[str, Rule] = {}


def rule(source: str, since: tuple[int, ...] = (3, 0)) -> Callable[[Write], Write]:
    def enter(write: Write) -> Write:
        assert write.__name__ not in RULES, write.__name__
        RULES[write.__name__] = Rule(write.__name__, source, write, since)
        return write

    return enter


def one_of(choices: Choices, forms: str) -> str:
    """They are separated by `¦¦`."""
    return choices.pick(forms.split("¦¦")).strip()


def declaring(choices: Choices, forms: str) -> Code:
    return Code(one_of(choices, forms))


def running(choices: Choices, forms: str, declarations: str = "") -> Code:
    return Code(declarations, one_of(choices, forms))
