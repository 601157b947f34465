"""The reference of the rules that `fuzz --invalid` breaks, from their table and docstrings."""

import sys
from itertools import groupby

from generators.invalid import RULES

_INTRODUCTION = """# The rules that invalid programs break

<!-- Written by `make generated` from the rules' docstrings. Edit those. -->

Each rule is a function of that name in `generators/invalid/rules/`. [`fuzz --invalid`](other-programs.md#invalid-programs) names it
in a finding. Its source is a section of the language specification (`spec`), or of the named feature specification in
`dart-lang/language`."""


def invalid_reference() -> str:
    sections = [_INTRODUCTION]
    for module, rules in groupby(RULES.values(), key=lambda rule: rule.write.__module__):
        rows = ["| Rule | Says | Source |", "|---|---|---|"]
        for rule in rules:
            statement = " ".join((rule.write.__doc__ or "").split()).replace("|", "\\|")
            rows.append(f"| `{rule.name}` | {statement} | {rule.source} |")
        sections += [
            f"## {module.rpartition('.')[2].capitalize()}",
            sys.modules[module].__doc__ or "",
            "\n".join(rows),
        ]
    return "\n\n".join(sections) + "\n"
