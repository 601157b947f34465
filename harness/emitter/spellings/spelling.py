"""What every spelling is made of."""

from zlib import crc32

from harness.emitter.plain import Emitter
from harness.emitter.spellings.facts import Facts
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.node import field_values
from machine.kernel.syntax.walk import descendants


def choice(options: int, *keys: object) -> int:
    """Arbitrary, but the same for the same keys, so that reducing the rest of a program does not change it."""
    return crc32(repr(keys).encode()) % options


def key_of(node: t.Node) -> object:
    """For a `choice` about a node: its kind, and the first name or literal in it."""
    values = (value for part in descendants(node) for value in field_values(part))
    return type(node).__name__, next((value for value in values if type(value) in (str, int, float)), None)


class Spelling(Emitter):
    """Each overrides what it writes otherwise, and passes the rest on, so that any of them can be combined."""

    def __init__(self, program: n.Program) -> None:
        self.facts = Facts(program)
        super().__init__(self.facts.program)
