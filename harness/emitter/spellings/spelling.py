"""What every spelling is made of."""

from zlib import crc32

from harness.emitter.plain import Emitter
from harness.emitter.spellings.facts import Facts
from machine.kernel.syntax import nodes as n


def choice(options: int, *keys: object) -> int:
    """Arbitrary, but the same for the same keys, so that reducing the rest of a program does not change it."""
    return crc32(repr(keys).encode()) % options


class Spelling(Emitter):
    """Each overrides what it writes otherwise, and passes the rest on, so that any of them can be combined."""

    def __init__(self, program: n.Program) -> None:
        self.facts = Facts(program)
        super().__init__(self.facts.program)
