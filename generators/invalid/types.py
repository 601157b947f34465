"""Types for a rule's code: one, a proper supertype of it, and one that is related to neither."""

from collections.abc import Sequence

from generators.choices import Choices
from machine.kernel.printing.kernel_nodes import KernelPrinter
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import source_name
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.kernel.type_system.subtyping import Subtyping


class _Source(KernelPrinter):
    def name(self, name: str) -> str:
        return source_name(name)


def _related(
    choices: Choices, bases: Sequence[tuple[t.DartType, t.DartType]], depth: int
) -> tuple[t.DartType, t.DartType]:
    """A type that is not nullable, and a supertype."""
    if depth == 0 or choices.chance(40):
        return choices.pick(bases)
    sub, sup = _related(choices, bases, depth - 1)
    other = _related(choices, bases, 0)[0]
    return choices.pick(
        [
            (sub, t.nullable(sub)),
            (sub, t.FutureOrType(sub)),
            (t.core_type("List", sub), t.core_type("Iterable", sup)),
            (t.core_type("List", t.nullable(sub)), t.core_type("List", t.nullable(sup))),
            (t.core_type("Map", other, sub), t.core_type("Map", other, sup)),
            (t.core_type("Future", sub), t.FutureOrType(sup)),
            (t.RecordType((sub, other)), t.RecordType((sup, other))),
            (t.RecordType((), (t.NamedType("a", sub),)), t.RecordType((), (t.NamedType("a", sup),))),
            (t.FunctionType(sub), t.FunctionType(sup)),
            (t.FunctionType(other, (sup,)), t.FunctionType(other, (sub,))),
        ]
    )


def three_types(choices: Choices, host: n.Program) -> dict[str, str]:
    """By the letters of the notation."""
    hierarchy = Hierarchy(host)
    holds = Subtyping(hierarchy).holds
    # An object with a method `call` can be assigned to a function type.
    has_callables = any(p.name == "call" for c in host.classes for p in c.procedures)
    own = [
        (c.this_type, sup)
        for c in host.classes
        if not c.type_parameters and not has_callables
        for sup in c.supertypes
    ]
    bases = [
        (t.INT, t.NUM),
        (t.DOUBLE, t.NUM),
        (t.STRING, t.core_type("Pattern")),
        (t.BOOL, t.nullable(t.BOOL)),
        *own,
    ]
    sub, sup = _related(choices, [pair for pair in bases if pair[1] != t.OBJECT], 2)
    if holds(sup, sub):
        sup = t.nullable(sub)
    candidates = [_related(choices, bases, 1)[0], t.SYMBOL]
    unrelated = next(other for other in candidates if not holds(other, sup) and not holds(sub, other))
    types = {name: _Source().text(type_) for name, type_ in zip("TSU", (sub, sup, unrelated), strict=True)}
    return types | {name.lower(): f"some<{text}>()" for name, text in types.items()}
