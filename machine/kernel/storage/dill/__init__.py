"""Reads binary Kernel, as the front ends of Dart 3.0 to 3.7 write it, into the tree."""

from machine.kernel.storage.dill.component import Component, read_component
from machine.kernel.storage.dill.formats import FORMAT_VERSION
from machine.kernel.storage.dill.stream import MAX_BYTES

__all__ = ["FORMAT_VERSION", "MAX_BYTES", "Component", "read_component"]
