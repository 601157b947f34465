"""Reading the crash of a tool that is written in Dart."""

import re

from harness.signature import COMPILER_CRASH, OUT_OF_MEMORY, recursing
from machine.outcome import Ending

_OWN_FRAME = re.compile(r"^#\d+ +(.+?) \(package:", re.MULTILINE)
_FILE = re.compile(r"file:///\S+?\.dart")
_OUT_OF_MEMORY = re.compile(r"Out of [Mm]emory|Exhausted heap|bad_alloc")
_FRAME = re.compile(r"^#\d+ .*\n?", re.MULTILINE)
_STACK_OVERFLOW = "stack overflow"
_KEPT_CHARACTERS = 4000
# Enough to go twice round a recursion, and too few to reach its callers.
_TOP_OF_THE_STACK = 40


def _place(said: str, status: int) -> str:
    if "Stack Overflow" in said:
        function = recursing(_OWN_FRAME.findall(said)[:_TOP_OF_THE_STACK])
        return f"{_STACK_OVERFLOW} in {function}" if function else _STACK_OVERFLOW
    frame = _OWN_FRAME.search(said)
    if _OUT_OF_MEMORY.search(said):
        return f"{OUT_OF_MEMORY} in {frame[1]}" if frame else OUT_OF_MEMORY
    if frame:
        return frame[1]
    return re.sub(r"\d+", "_", said.strip().partition("\n")[0])[:100] or f"exit status {status}"


def tool_crash(said: str, status: int = 0) -> Ending:
    """It is named by its place, since its message quotes the program. The second line has the file, if it names one."""
    file, place = _FILE.search(_FRAME.sub("", said)), _place(said, status)
    # Where the stack runs out is chance, and so is which member of a collection wants the last of the memory.
    if place.startswith((_STACK_OVERFLOW, OUT_OF_MEMORY)):
        said = _FRAME.sub(
            lambda frame: frame[0] * (place.startswith(OUT_OF_MEMORY) and "(package:" in frame[0]), said
        )
    culprit = f"{COMPILER_CRASH} {file[0]}\n" if file else ""
    return Ending("crash", f"{COMPILER_CRASH}: {place}\n{culprit}{said.strip()[:_KEPT_CHARACTERS]}")
