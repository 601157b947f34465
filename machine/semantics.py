"""The semantics that the specification gives: every rule, primitive and shortcut."""

import importlib
import pkgutil

from machine import primitives, rules, shortcuts
from machine.rules.program import initial_configuration
from machine.table import PRIMITIVES, RULES, SHORTCUTS, Semantics

# Importing a module enters its rules in the table.
for _package in (rules, primitives, shortcuts):
    for _module in pkgutil.iter_modules(_package.__path__):
        importlib.import_module(f"{_package.__name__}.{_module.name}")

SPECIFICATION = Semantics(RULES, PRIMITIVES, initial_configuration, shortcuts=SHORTCUTS)
