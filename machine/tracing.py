"""A run as a list of steps that a person can read."""

from collections.abc import Callable
from dataclasses import dataclass

from machine.classes import Instance
from machine.configurations import Configuration, Context
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax.names import is_core, source_name
from machine.kernel.syntax.types import Node
from machine.primitives.number_text import to_string
from machine.table import Rule
from machine.values import FunctionValue, Record, Symbol, TypeValue, Value

_WIDTH = 72


@dataclass(frozen=True)
class Step:
    """`function` is the one being executed, and `printed` how many texts have been printed so far."""

    number: int
    kind: str
    rule: str
    focus: str
    function: str
    printed: int

    def __str__(self) -> str:
        return f"{self.number:>6} {self.kind:<10} {self.rule:<26} {self.focus}"


def shown(value: Value) -> str:
    match value:
        case None | bool():
            return "null" if value is None else str(value).lower()
        case int() | float():
            return to_string(value)
        case str():
            return ascii(value[:_WIDTH])
        case Instance():
            return f"a {to_text(value.cls.type)}"
        case FunctionValue():
            return f"the function {value.name}"
        case Record():
            return "a record"
        case TypeValue():
            return to_text(value.type)
        case Symbol():
            return f"#{source_name(value.name)}"
    return f"a {type(value).__name__}"


def _focus(kind: str, configuration: Configuration, texts: dict[int, tuple[Node, str]]) -> str:
    def text(node: Node) -> str:
        if id(node) not in texts:
            texts[id(node)] = node, " ".join(to_text(node).split())[: _WIDTH + 1]
        return texts[id(node)][1]

    focus = configuration[0]
    if isinstance(focus, Node):
        return text(focus)
    if isinstance(focus, tuple):
        return f"[{', '.join(map(text, focus))}]"
    if kind == "acont":
        return f"{type(focus).__name__} <- [{', '.join(map(shown, configuration[1]))}]"
    return type(focus).__name__ + (f" <- {shown(configuration[1])}" if kind in ("cont", "throw") else "")


class Tracer:
    """An observer for `run` that passes each step to `emit`. Steps within the core library are left out unless asked for."""

    def __init__(self, emit: Callable[[Step], None], with_library: bool = False) -> None:
        self._emit = emit
        self._with_library = with_library
        self._context: Context | None = None
        self._texts: dict[int, tuple[Node, str]] = {}
        self._number = 0

    def __call__(self, rule: Rule, configuration: Configuration) -> None:
        self._number += 1
        candidates = (*configuration, getattr(configuration[0], "cx", None))
        cx = self._context = next((part for part in candidates if isinstance(part, Context)), self._context)
        function = cx.stack[0] if cx and cx.stack else ""
        if self._with_library or not is_core(function) or rule.name == "halt_k":
            kind = rule.kind
            focus = _focus(kind, configuration, self._texts)
            focus = focus if len(focus) <= _WIDTH else focus[: _WIDTH - 3] + "..."
            self._emit(
                Step(self._number, kind, rule.name, focus, function, len(cx.store.output) if cx else 0)
            )
