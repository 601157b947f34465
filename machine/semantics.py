"""The semantics that the specification gives: every rule and every primitive."""

import importlib
import pkgutil

from machine import primitives, rules
from machine.rules.program import initial_configuration
from machine.table import PRIMITIVES, RULES, Semantics

# Importing a module enters its rules in the table.
for _package in (rules, primitives):
    for _module in pkgutil.iter_modules(_package.__path__):
        importlib.import_module(f"{_package.__name__}.{_module.name}")

SPECIFICATION = Semantics(RULES, PRIMITIVES, initial_configuration)
