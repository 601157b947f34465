"""Reads binary Kernel into the tree. `formats.py` lists the versions of Dart whose Kernel it can read."""

from machine.kernel.storage.dill.component import Component, read_component
from machine.kernel.storage.dill.lines import SourceLines
from machine.kernel.storage.dill.stream import MAX_BYTES, format_of

__all__ = ["MAX_BYTES", "Component", "SourceLines", "format_of", "read_component"]
