"""A tree that is being reduced, with what the passes need to know about it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from machine.classes import Instance
from machine.configurations import Configuration, ExprCont
from machine.engine import run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children, copy_of
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.kernel.verifier import static_types
from machine.table import Rule
from machine.values import Record, Symbol, Value

Edit: TypeAlias = Mapping[int, t.Node | None]
"""What to put in place of each of some nodes, which are told by `id`. None removes one from its list."""

MAX_STEPS = 400_000
_KEPT_VALUES = 3
_MAX_DEPTH = 3
_ATOMS: dict[type, type[n.Expression]] = {
    bool: n.BoolLiteral,
    int: n.IntLiteral,
    float: n.DoubleLiteral,
    str: n.StringLiteral,
}


def code_nodes(root: t.Node) -> Iterator[t.Node]:
    """In source order, without the types."""
    pending = [root]
    while pending:
        yield (node := pending.pop())
        pending += [child for child in reversed(children(node)) if not isinstance(child, t.DartType)]


def declared_names(root: t.Node) -> set[str | None]:
    names: set[str | None] = set()
    for node in code_nodes(root):
        if isinstance(node, n.VariableDeclaration | n.FunctionDeclaration | s.VariablePattern):
            names.add(node.name)
        elif isinstance(node, n.Catch):
            names |= {node.exception, node.stack_trace}
    return names


@dataclass
class Inspected:
    program: n.Program

    @cached_property
    def types(self) -> dict[int, t.DartType]:
        return static_types(self.program)

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.program)

    @cached_property
    def nodes(self) -> list[t.Node]:
        return list(code_nodes(self.program))

    @cached_property
    def main(self) -> n.Procedure:
        return next(procedure for procedure in self.program.procedures if procedure.name == "main")

    @cached_property
    def _observed(self) -> tuple[set[int], dict[int, list[n.Expression]]]:
        reached: set[int] = set()
        values: dict[int, list[n.Expression]] = {}
        waiting: dict[int, tuple[ExprCont, list[int]]] = {}

        def observe(_: Rule, configuration: Configuration) -> None:
            focus = configuration[0]
            if isinstance(focus, t.Node):
                reached.add(id(focus))
                if id(focus) in self.types and len(values.get(id(focus), ())) < _KEPT_VALUES:
                    waiting.setdefault(id(configuration[-1]), (configuration[-1], []))[1].append(id(focus))
            elif isinstance(focus, ExprCont) and id(focus) in waiting:
                literal = self._literal(configuration[1], 0)
                for node in waiting.pop(id(focus))[1]:
                    if literal is not None and literal not in values.setdefault(node, []):
                        values[node].append(literal)

        run(self.program, max_steps=MAX_STEPS, observer=observe)
        return reached, values

    def ran(self, node: t.Node) -> bool:
        return id(node) in self._observed[0]

    def values_of(self, expression: n.Expression) -> list[n.Expression]:
        """The first few values that it had, as literals."""
        return [copy_of(value) for value in self._observed[1].get(id(expression), ())]

    def _literal(self, value: Value, depth: int) -> n.Expression | None:
        if value is None:
            return n.NullLiteral()
        if type(value) in _ATOMS:
            return _ATOMS[type(value)](value)  # type: ignore[call-arg]
        if type(value) is Symbol:
            return n.SymbolLiteral(value.name)
        if depth > _MAX_DEPTH or type(value) not in (Instance, Record):
            return None
        parts = [self._literal(part, depth + 1) for part in _parts(value)]
        made = tuple(part for part in parts if part is not None)
        if len(made) < len(parts):
            return None
        if type(value) is Record:
            named = [n.NamedExpression(name, part) for name, part in zip(value.fields, made, strict=True)]
            return n.RecordLiteral(
                n.Arguments((*made[: value.positional_count], *named[value.positional_count :]))
            )
        return self._object(value, made)

    def _object(self, value: Instance, parts: tuple[n.Expression, ...]) -> n.Expression | None:
        type_ = value.cls.type
        if type_.name in ("core::_GrowableList", "core::_ImmutableList"):
            return n.ListLiteral(type_.arguments[0], parts)
        if type_.name == "core::_Set":
            return n.SetLiteral(type_.arguments[0], parts[::2])
        if type_.name == "core::_Map":
            return n.MapLiteral(
                type_.arguments[0], type_.arguments[1], tuple(map(n.MapLiteralEntry, parts[::2], parts[1::2]))
            )
        if value.cls.declaration.kind == "enum":
            return n.StaticGet(f"{type_.name}.{value.fields[1].value}")
        return None if type_.name.startswith("core::") else self.simplest(type_)

    def simplest(self, type_: t.DartType, depth: int = 0) -> n.Expression | None:
        """A value of the type that needs nothing in scope."""
        atoms: dict[t.DartType, n.Expression] = {
            t.BOOL: n.BoolLiteral(False),
            t.DOUBLE: n.DoubleLiteral(0.0),
            t.STRING: n.StringLiteral(""),
        }
        if type_ in atoms or type_ in (t.INT, t.NUM, t.OBJECT):
            return atoms.get(type_, n.IntLiteral(0))
        if t.accepts_null(type_):
            return n.NullLiteral()
        if depth > _MAX_DEPTH:
            return None
        parts = [self.simplest(part, depth + 1) or n.Throw(n.IntLiteral(0)) for part in self._needed(type_)]
        match type_:
            case t.FutureOrType():
                return parts[0]
            case t.InterfaceType("core::List" | "core::Iterable", (element,)):
                return n.ListLiteral(element)
            case t.InterfaceType("core::Set", (element,)):
                return n.SetLiteral(element)
            case t.InterfaceType("core::Map", (key, value)):
                return n.MapLiteral(key, value)
            case t.RecordType(positional, named):
                fields = [
                    n.NamedExpression(field.name, part)
                    for field, part in zip(named, parts[len(positional) :], strict=True)
                ]
                return n.RecordLiteral(n.Arguments((*parts[: len(positional)], *fields)))
            case t.ExtensionType():
                return s.ExtensionTypeCreation(type_, parts[0])
            case t.InterfaceType(name) if not name.startswith("core::"):
                values = self.hierarchy.classes[name].enum_values
                return (
                    n.StaticGet(f"{name}.{values[0].name}")
                    if values
                    else n.ConstructorInvocation(type_, "", n.Arguments(tuple(parts)))
                )
        return None

    def _needed(self, type_: t.DartType) -> tuple[t.DartType, ...]:
        """The types of the values from which one of this type is made."""
        if isinstance(type_, t.ExtensionType):
            return (type_.representation,)
        if not isinstance(type_, t.InterfaceType):
            return t.components(type_)
        constructor = self.hierarchy.classes[type_.name].constructor("")
        if constructor is None or type_.name.startswith("core::"):
            return ()
        signature = constructor.function.type
        return tuple(
            t.substitute(part, self.hierarchy.bindings(type_))
            for part in signature.positional[: signature.required_count]
        )


def _parts(value: Instance | Record) -> list[Value]:
    if isinstance(value, Record):
        return list(value.fields.values())
    if value.cls.type.name in ("core::_GrowableList", "core::_ImmutableList"):
        return list(value.fields[0].value[:8])
    if value.cls.type.name in ("core::_Set", "core::_Map"):
        return [part for entry in value.fields[0].value.entries[:8] if entry for part in entry[1:]]
    return []
