"""Calls to the core library: everyday ones that mix with all other code, and the rest of what its documentation promises."""

from generators.features.library import buffers, containers, iterables, json, numbers, regexps, text, time
from generators.features.library.operations import core_operations

__all__ = [
    "buffers",
    "containers",
    "core_operations",
    "iterables",
    "json",
    "numbers",
    "regexps",
    "text",
    "time",
]
