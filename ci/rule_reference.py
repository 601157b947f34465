"""The reference of the rules, from their table and docstrings."""

import sys
from collections.abc import Iterable
from itertools import groupby

from machine.kernel.type_system import subtyping
from machine.semantics import SPECIFICATION
from machine.table import Rule
from machine.variants.cek import CEK

_INTRODUCTION = """# The rules

<!-- Written by `make generated` from the rules' docstrings. Edit those. -->

Each rule is a function of that name in `machine/`. `dartconform trace` prints these names, and
`Semantics.override` takes them. A transition leaves out the components that it only passes along.

| Configuration | Components |
|---|---|
| eval | ⟨E, ρ, st, H, cex, cst, κE⟩. A pattern is evaluated too, to whether it matches. |
| evalList | ⟨Es, ρ, st, H, cex, cst, κA⟩ |
| exec | ⟨S, ρ, lbls, clbls, st, H, cex, cst, κE, κS⟩ |
| cont | ⟨κE, V⟩ |
| acont | ⟨κA, Vs⟩ |
| scont | ⟨κS, ρ⟩ |
| throw | ⟨H, V, st⟩ |
| breakCont | ⟨κB⟩ |
| switchCont | ⟨κswitch⟩ |

The source of a rule is a section of "Dart Kernel Semantics" (`draft`), of the language
specification (`spec`), or of the named feature specification in `dart-lang/language`.
"""

_SUBTYPING_INTRODUCTION = """`S <: T` says that S is a subtype of T. The first rule that fits the two types decides. The rules follow
`resources/type-system/subtyping.md` in `dart-lang/language`, and `dartconform trace --types` prints their names. They are methods of
one class, which a variant replaces as a whole."""

_CEK_INTRODUCTION = """The rules of `--semantics cek`. `wiki` marks one that the SDK wiki gives, and `completed` one that it
names or needs and does not give."""


def _escaped(docstring: str | None) -> str:
    return (docstring or "").replace("|", "\\|").replace("<", "\\<")


def _subtyping_table() -> str:
    rows = (f"| `{name}` | {_escaped(rule.__doc__)} |" for name, rule in subtyping.RULES.items())
    return "\n".join(["| Rule | Says |", "|---|---|", *rows])


def _table(rules: Iterable[Rule]) -> str:
    rows = ["| Rule | On | Transition | Source |", "|---|---|---|---|"]
    for rule in rules:
        rows.append(f"| `{rule.name}` | {rule.kind} | {_escaped(rule.apply.__doc__)} | {rule.source} |")
    return "\n".join(rows)


def rule_reference() -> str:
    sections = [_INTRODUCTION.rstrip()]
    by_module = sorted(
        SPECIFICATION.rules.values(), key=lambda rule: rule.apply.__module__.rpartition(".")[2]
    )
    for module, rules in groupby(by_module, key=lambda rule: rule.apply.__module__):
        purpose = " ".join((sys.modules[module].__doc__ or "").split())
        sections += [f"## {module.rpartition('.')[2].capitalize()}", purpose, _table(rules)]
    sections += ["## Subtyping", _SUBTYPING_INTRODUCTION, _subtyping_table()]
    return (
        "\n\n".join([*sections, "## The CEK machine", _CEK_INTRODUCTION, _table(CEK.rules.values())]) + "\n"
    )
