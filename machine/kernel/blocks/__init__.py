"""A Kernel-to-Kernel pass: function bodies become continuation blocks, run by a trampoline.

It carries a published translation for JavaScript over to Kernel. The result has the meaning of the
original in a wholly different shape. `docs/published-semantics.md` lists what had to be mended.
"""

from machine.kernel.blocks.graph import Translation, to_dot, to_listing
from machine.kernel.blocks.program import translate

__all__ = ["Translation", "to_dot", "to_listing", "translate"]
