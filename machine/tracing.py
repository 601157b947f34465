"""A run as a list of steps that a person can read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from machine.classes import Instance
from machine.configurations import ApplCont, BreakCont, Configuration, Context, ExprCont
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax.code_units import as_printed
from machine.kernel.syntax.names import is_core, source_name
from machine.kernel.syntax.nodes import Block, Program, Statement
from machine.kernel.syntax.types import DartType, Node
from machine.kernel.syntax.walk import children
from machine.kernel.type_system.subtyping import Subtyping
from machine.primitives.number_text import to_string
from machine.table import Rule, Semantics
from machine.values import FunctionValue, Record, Symbol, TypeValue, Value

_WIDTH = 60


@dataclass(frozen=True)
class Step:
    """`function` is the one being executed, `printed` how many texts have been printed so far, and `section` the rule's source."""

    number: int
    kind: str
    rule: str
    focus: str
    function: str
    printed: int
    section: str

    def __str__(self) -> str:
        return f"{self.number:>6} {self.kind:<10} {self.rule:<26} {self.focus:<{_WIDTH}} [{self.section}]"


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


def statement_lines(program: Program) -> dict[int, str]:
    """For a program without a source: by the `id` of each node, the first line of its statement as Kernel text."""
    lines: dict[int, str] = {}
    pending: list[tuple[Node, str]] = [(program, "")]
    while pending:
        node, line = pending.pop()
        if isinstance(node, Statement) and not isinstance(node, Block):
            line = to_text(node).strip().partition("\n")[0]
        if line and not isinstance(node, Block):
            lines[id(node)] = line
        pending += [(child, line) for child in children(node)]
    return lines


def derivation(subtyping: Subtyping, sub: DartType, sup: DartType) -> list[str]:
    """A line for the question, and below it, indented, one for each question that its rule asks."""
    lines: list[str] = []
    depth = 0

    class Recording(type(subtyping)):  # type: ignore[misc]
        def holds(self, sub: DartType, sup: DartType) -> bool:
            nonlocal depth
            index = len(lines)
            lines.append("")
            depth += 1
            answer: bool = super().holds(sub, sup)
            depth -= 1
            verdict = f"{'holds' if answer else 'fails'} by {self.rule_for(sub, sup).__name__}"
            lines[index] = f"{'  ' * depth}{to_text(sub)} <: {to_text(sup)} {verdict}"
            return answer

    Recording(subtyping.hierarchy).holds(sub, sup)
    return lines


class Tracer:
    """An observer for `run` that passes each step to `emit`. Steps within the core library are left out unless asked for.

    What belongs between the steps goes to `say`: the program's output, and the source line whenever that changes.
    `lines` has those lines, by the `id` of a node.
    """

    def __init__(
        self,
        emit: Callable[[Step], None],
        with_library: bool = False,
        say: Callable[[str], None] = lambda _: None,
        lines: Mapping[int, str] | None = None,
    ) -> None:
        self._emit, self._say = emit, say
        self._with_library = with_library
        self._lines = lines or {}
        self._context: Context | None = None
        self._texts: dict[int, tuple[Node, str]] = {}
        self._number = self._printed = 0
        self._line = self._line_said = ""
        self._is_shown = False
        # A continuation has the line of the step that made it. It is held here until used, so that its id stays its own.
        self._made_at: dict[int, tuple[object, str]] = {}

    def explaining_types(self, semantics: Semantics) -> Semantics:
        """The same semantics, in which a step that tests the type of a value also says the derivation."""
        tracer = self

        class Explaining(semantics.store):  # type: ignore[name-defined, misc]
            def is_instance(self, value: Value, type_: DartType) -> bool:
                if tracer._is_shown:
                    for line in derivation(self.subtyping, self.type_of(value), type_):
                        tracer._say(f"{'':7}{line}")
                return bool(super().is_instance(value, type_))

        return replace(semantics, store=Explaining)

    def _follow_line(self, configuration: Configuration) -> None:
        focus = configuration[0]
        for part in configuration:
            if isinstance(part, ExprCont | ApplCont | BreakCont):
                self._made_at.setdefault(id(part), (part, self._line))
        _, line = self._made_at.pop(id(focus), (None, self._line))
        self._line = self._lines.get(id(focus), line)

    def __call__(self, rule: Rule, configuration: Configuration) -> None:
        self._number += 1
        candidates = (*configuration, getattr(configuration[0], "cx", None))
        cx = self._context = next((part for part in candidates if isinstance(part, Context)), self._context)
        function = cx.stack[0] if cx and cx.stack else ""
        for text in cx.store.output[self._printed :] if cx else ():
            self._printed += 1
            for line in text.split("\n"):
                self._say(f"output: {as_printed(line)}")
        self._follow_line(configuration)
        self._is_shown = self._with_library or not is_core(function) or rule.name == "halt_k"
        if not self._is_shown:
            return
        if self._line and self._line != self._line_said:
            self._line_said = self._line
            self._say(self._line)
        focus = _focus(rule.kind, configuration, self._texts)
        focus = focus if len(focus) <= _WIDTH else focus[: _WIDTH - 3] + "..."
        self._emit(Step(self._number, rule.kind, rule.name, focus, function, self._printed, rule.source))
