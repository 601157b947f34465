"""Constructs that the specification defines by saying what they are equivalent to.

Temporary variables start with `#`, which no other name does.
"""

from collections.abc import Callable
from dataclasses import replace

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import assignment_to, invoke

_RECEIVER, _INDEX = n.VariableGet("#o"), n.Arguments((n.VariableGet("#i"),))


def let(name: str, value: n.Expression, body: Callable[[n.Expression], n.Expression]) -> n.Let:
    return n.Let(n.VariableDeclaration(name, initializer=value), body(n.VariableGet(name)))


def if_null(tested: n.Expression, then: n.Expression, otherwise: n.Expression) -> n.Expression:
    return n.ConditionalExpression(n.EqualsNull(tested), then, otherwise, t.DYNAMIC)


Update = Callable[[n.Expression, Callable[[n.Expression], n.Expression]], n.Expression]


def updating(target: n.Expression, update: Update) -> n.Expression:
    """Evaluates the target's receiver and index once. `update` gets its read, and a maker of its write."""
    if (
        isinstance(target, n.InstanceGet | n.InstanceInvocation | s.ExtensionInvocation)
        and target.receiver != _RECEIVER
    ):
        return let(
            _RECEIVER.name, target.receiver, lambda held: updating(replace(target, receiver=held), update)
        )
    if not isinstance(target, n.InstanceInvocation | n.SuperMethodInvocation | s.ExtensionInvocation):
        return update(target, lambda value: assignment_to(target, value))
    if target.arguments and target.arguments != _INDEX:
        return let(
            "#i",
            target.arguments.expressions[0],
            lambda _: updating(replace(target, arguments=_INDEX), update),
        )
    return update(
        target, lambda value: let("#v", value, lambda v: let("#_", assignment_to(target, v), lambda _: v))
    )


def expand_compound_assignment(e: s.CompoundAssignment) -> n.Expression:
    if e.operator == "??":
        return updating(e.target, lambda read, write: s.IfNull(read, write(e.value), t.DYNAMIC))
    return updating(e.target, lambda read, write: write(invoke(read, e.operator, e.value)))


def expand_increment(e: s.Increment) -> n.Expression:
    one = n.IntLiteral(1)
    if not e.is_postfix:
        return s.CompoundAssignment(e.target, e.operator, one)
    return updating(
        e.target,
        lambda read, write: let(
            "#old", read, lambda old: let("#_", write(invoke(old, e.operator, one)), lambda _: old)
        ),
    )


def expand_null_aware_access(e: s.NullAwareAccess) -> n.Expression:
    target = n.VariableGet(e.variable.name)
    return n.Let(e.variable, if_null(target, target, e.access))


def expand_cascade(e: s.Cascade) -> n.Expression:
    target = n.VariableGet(e.variable.name)
    sections = n.BlockExpression(tuple(map(n.ExpressionStatement, e.sections)), target)
    return n.Let(e.variable, if_null(target, target, sections) if e.is_null_aware else sections)


def expand_null_aware_element(e: s.NullAwareElement) -> n.Statement:
    def holding(name: str, value: n.Expression, is_checked: bool, then: n.Statement) -> n.Statement:
        rest = n.IfStatement(n.Not(n.EqualsNull(n.VariableGet(name))), then) if is_checked else then
        return n.Block((n.VariableDeclaration(name, initializer=value), rest))

    added = holding(
        "#v", e.value, e.checks_value, s.Element(n.VariableGet("#v"), e.key and n.VariableGet("#k"))
    )
    return added if e.key is None else holding("#k", e.key, e.checks_key, added)


def loop_turn(loop: n.ForInStatement) -> tuple[str, n.Statement]:
    """The variable that takes each element, and what to execute then."""
    if isinstance(loop.variable, n.VariableDeclaration):
        return loop.variable.name, loop.body
    return "#element", n.Block(
        (s.PatternVariableDeclaration(loop.variable, n.VariableGet("#element")), loop.body)
    )


def expand_await_for(loop: n.ForInStatement) -> n.Statement:
    name, body = loop_turn(loop)
    iterator = n.VariableGet("#iterator")
    creation = n.ConstructorInvocation(
        t.core_type("_StreamIterator", t.ANYTHING), "", n.Arguments((loop.iterable,))
    )
    turn = n.Block((n.VariableDeclaration(name, initializer=n.InstanceGet(iterator, "current")), body))
    turns = n.WhileStatement(n.AwaitExpression(invoke(iterator, "moveNext")), turn)
    cancel = n.ExpressionStatement(n.AwaitExpression(invoke(iterator, "cancel")))
    cleanup = n.IfStatement(n.Not(n.EqualsNull(n.InstanceGet(iterator, "_subscription@core"))), cancel)
    return n.Block((n.VariableDeclaration(iterator.name, initializer=creation), n.TryFinally(turns, cleanup)))


def elaborate(declaration: n.Class) -> n.Class:
    """The class with the members that its declaration implies."""
    if any(procedure.is_forwarder for procedure in declaration.procedures):
        procedures = tuple(_forwarder(p) if p.is_forwarder else p for p in declaration.procedures)
        declaration = replace(declaration, procedures=procedures)
    return _enum_class(declaration) if declaration.kind == "enum" else declaration


def _forwarder(procedure: n.Procedure) -> n.Procedure:
    function = procedure.function
    named = [n.MapLiteralEntry(n.SymbolLiteral(p.name), n.VariableGet(p.name)) for p in function.named]
    parts = (
        n.SymbolLiteral(procedure.name + "=" * (procedure.kind == "setter")),
        n.IntLiteral(("method", "getter", "setter").index(procedure.kind)),
        n.ListLiteral(
            t.TYPE, tuple(n.TypeLiteral(t.TypeParameterType(p.name)) for p in function.type_parameters)
        ),
        n.ListLiteral(t.DYNAMIC, tuple(n.VariableGet(p.name) for p in function.positional)),
        n.MapLiteral(t.SYMBOL, t.DYNAMIC, tuple(named)),
    )
    invocation = n.ConstructorInvocation(
        t.core_type("_InvocationMirror"), "_withType@core", n.Arguments(parts)
    )
    result = n.AsExpression(invoke(n.ThisExpression(), "noSuchMethod", invocation), function.return_type)
    return replace(procedure, function=replace(function, body=n.ReturnStatement(result)))


def _enum_constructor(declared: n.Constructor) -> n.Constructor:
    """It also takes the index and the name of the value, and passes them on."""
    identity = (n.VariableDeclaration("#index", t.INT), n.VariableDeclaration("#name", t.STRING))
    passed = tuple(n.VariableGet(p.name) for p in identity)
    steps = (*declared.initializers, n.SuperInitializer("", n.Arguments(passed)))
    if isinstance(first := steps[0], n.RedirectingInitializer):
        steps = (replace(first, arguments=n.Arguments((*passed, *first.arguments.values))),)
    function = replace(declared.function, positional=identity + declared.function.positional)
    return n.Constructor(declared.name, function, steps)


def _enum_class(declaration: n.Class) -> n.Class:
    type_ = t.InterfaceType(declaration.name, tuple(p.default for p in declaration.type_parameters))

    def constant(name: str, field_type: t.DartType, value: n.Expression) -> n.Field:
        return n.Field(name, field_type, n.ConstantExpression(value), is_final=True, is_static=True)

    fields = []
    for index, value in enumerate(declaration.enum_values):
        own = t.InterfaceType(type_.name, value.arguments.types)
        arguments = n.Arguments((n.IntLiteral(index), n.StringLiteral(value.name), *value.arguments.values))
        fields.append(constant(value.name, own, n.ConstructorInvocation(own, value.constructor, arguments)))
    values = tuple(n.StaticGet(f"{type_.name}.{field.name}") for field in fields)
    fields.append(constant("values", t.core_type("List", type_), n.ListLiteral(type_, values)))
    text = n.StringConcatenation(
        (n.StringLiteral(f"{type_.name}."), n.InstanceGet(n.ThisExpression(), "_name@core"))
    )
    to_string = n.Procedure("_enumToString@core", n.FunctionNode(n.ReturnStatement(text), t.STRING))
    return replace(
        declaration,
        supertype=t.core_type("_Enum"),
        fields=(*declaration.fields, *fields),
        constructors=tuple(map(_enum_constructor, declaration.constructors or [n.IMPLICIT_CONSTRUCTOR])),
        procedures=(*declaration.procedures, to_string),
    )
