"""Reads binary Kernel, as the front end of Dart 3.7.3 writes it, into the tree."""

from machine.kernel.storage.dill.component import Component, read_component
from machine.kernel.storage.dill.stream import FORMAT_VERSION, MAX_BYTES

__all__ = ["FORMAT_VERSION", "MAX_BYTES", "Component", "read_component"]
