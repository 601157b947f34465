"""What a program is seen to do: the lines that it prints, then how it ends."""

from dataclasses import dataclass, field
from typing import Literal

EndingKind = Literal[
    "normal",
    "error",
    "value",
    "uncaught",
    "open",
    "unsupported",
    "stuck",
    "out-of-steps",
    "rejected",
    "crash",
    "hang",
    "flood",
    "sound",
    "unsound",
    "unchecked",
    "accepted",
    "misformatted",
    "disagreement",
]

_DESCRIPTIONS: dict[EndingKind, str] = {
    "normal": "normal end",
    "error": "uncaught error",
    "value": "uncaught value",
    "uncaught": "uncaught exception",
    "open": "anything from here on",
    "unsupported": "unsupported",
    "stuck": "stuck machine",
    "out-of-steps": "out of steps",
    "rejected": "rejected by the compiler",
    "crash": "crash",
    "hang": "time limit reached",
    "flood": "output limit reached",
    "sound": "no broken claim",
    "unsound": "broken claim",
    "unchecked": "the monitor stopped early",
    "accepted": "no error",
    "misformatted": "wrongly formatted",
    "disagreement": "the front ends disagree",
}


@dataclass(frozen=True)
class Ending:
    """An uncaught built-in `error` is told by its public type, any other `value` by its text.

    `uncaught` is either of them, seen from outside a process. An expected outcome is `open` if only its lines are
    certain, and anything may follow them. The other abnormal kinds say why the machine, or the VM, gave no answer.
    A monitor of the compiler's claims ends as `sound` or `unsound`, or as `unchecked` if it stopped early.
    A tool that runs nothing ends as `accepted` if it has no complaint.

    Where Dart has told it, `class_name` is that of an uncaught value. It is neither compared nor stored.
    """

    kind: EndingKind = "normal"
    text: str = ""
    class_name: str = field(default="", compare=False, repr=False)

    @property
    def is_answer(self) -> bool:
        return self.kind in ("normal", "error", "value", "uncaught")

    def __str__(self) -> str:
        return _DESCRIPTIONS[self.kind] + (f": {self.text}" if self.text else "")


@dataclass(frozen=True)
class Outcome:
    lines: tuple[str, ...]
    ending: Ending = Ending()


class Halt(Exception):
    """Raised by the rules that have no next configuration."""

    def __init__(self, ending: Ending) -> None:
        self.ending = ending
