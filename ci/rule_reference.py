"""The reference of the rules, from their table and docstrings."""

import sys
from collections.abc import Iterable
from itertools import groupby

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

_CEK_INTRODUCTION = """The rules of `--semantics cek`. `wiki` marks one that the SDK wiki gives, and `completed` one that it
names or needs and does not give."""


def _table(rules: Iterable[Rule]) -> str:
    rows = ["| Rule | On | Transition | Source |", "|---|---|---|---|"]
    for rule in rules:
        transition = (rule.apply.__doc__ or "").replace("|", "\\|").replace("<", "\\<")
        rows.append(f"| `{rule.name}` | {rule.kind} | {transition} | {rule.source} |")
    return "\n".join(rows)


def rule_reference() -> str:
    sections = [_INTRODUCTION.rstrip()]
    by_module = sorted(
        SPECIFICATION.rules.values(), key=lambda rule: rule.apply.__module__.rpartition(".")[2]
    )
    for module, rules in groupby(by_module, key=lambda rule: rule.apply.__module__):
        purpose = " ".join((sys.modules[module].__doc__ or "").split())
        sections += [f"## {module.rpartition('.')[2].capitalize()}", purpose, _table(rules)]
    return (
        "\n\n".join([*sections, "## The CEK machine", _CEK_INTRODUCTION, _table(CEK.rules.values())]) + "\n"
    )
