"""An executable semantics of Dart Kernel. `docs/api.md` describes what is public."""

from machine.engine import Run, run
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.storage.codec import dumps, loads
from machine.kernel.syntax import nodes, surface, types
from machine.kernel.syntax.nodes import Program
from machine.kernel.verifier import verify
from machine.outcome import Ending, Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics

__all__ = [
    "SPECIFICATION",
    "DartconformError",
    "Ending",
    "InvalidProgram",
    "Outcome",
    "Program",
    "Run",
    "Semantics",
    "dumps",
    "loads",
    "nodes",
    "run",
    "surface",
    "to_text",
    "types",
    "verify",
]
