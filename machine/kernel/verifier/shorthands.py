"""Collections with control flow, null-aware and compound operators, and cascades."""

from dataclasses import replace

from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import OPERATORS, setter_name
from machine.kernel.syntax.options import NULL_AWARE_ELEMENTS
from machine.kernel.syntax.walk import descendants
from machine.kernel.type_system.inference import Inference
from machine.kernel.verifier.expressions import join_branches
from machine.kernel.verifier.extensions import member_type
from machine.kernel.verifier.members import check_initializer, find, inherited, invocation_type
from machine.kernel.verifier.scope import (
    Scope,
    check_value,
    checks,
    fail,
    require,
    type_of,
    value_type,
)
from machine.kernel.verifier.statements import check_nested

_COMPOUND_OPERATORS = frozenset(["+", "-", "*", "/", "~/", "%", "&", "|", "^", "<<", ">>", ">>>"])


@checks
def _collection(e: s.Collection, scope: Scope) -> t.DartType:
    require(
        e.type.name in ("core::List", "core::Set", "core::Map"), "its type must be a List, a Set or a Map"
    )
    scope.check_type(e.type)
    for element in e.elements:
        check_nested(element, replace(scope, collection=e.type))
    return e.type


@checks
def _element(element: s.Element, scope: Scope) -> None:
    collection = scope.collection or fail("it can only stand in a collection")
    parts = (element.value,) if element.key is None else (element.key, element.value)
    require(len(parts) == len(collection.arguments), "the elements of a map, and no others, have a key")
    for part, expected in zip(parts, collection.arguments, strict=True):
        check_value(part, expected, scope)


@checks
def _null_aware_element(element: s.NullAwareElement, scope: Scope) -> None:
    require(
        NULL_AWARE_ELEMENTS in scope.program.options, f"add `{NULL_AWARE_ELEMENTS}` to the program's options"
    )
    require(
        element.checks_value or (element.checks_key and element.key), "it must check its key or its value"
    )
    collection = scope.collection or fail("it can only stand in a collection")
    checked = (element.checks_key, element.checks_value)[-len(collection.arguments) :]
    types = (
        t.nullable(type_) if is_checked else type_
        for type_, is_checked in zip(collection.arguments, checked, strict=True)
    )
    _element(
        s.Element(element.value, element.key),
        replace(scope, collection=replace(collection, arguments=tuple(types))),
    )


@checks
def _spread(spread: s.Spread, scope: Scope) -> None:
    collection = scope.collection or fail("it can only stand in a collection")
    expected = (
        collection if collection.name == "core::Map" else t.core_type("Iterable", *collection.arguments)
    )
    check_value(spread.expression, t.nullable(expected) if spread.is_null_aware else expected, scope)


@checks
def _if_null(e: s.IfNull, scope: Scope) -> t.DartType:
    return join_branches(
        [t.non_nullable(value_type(e.left, scope)), value_type(e.right, scope)], e.static_type, scope
    )


def _holding(variable: n.VariableDeclaration, is_null_aware: bool, scope: Scope) -> Scope:
    actual = value_type(variable.initializer or fail("its variable needs an initializer"), scope)
    require(actual == variable.type, f"its variable must have the type `{to_text(actual)}`")
    return scope.declare(variable.name, t.non_nullable(actual) if is_null_aware else actual)


def _chain_type(access: n.Expression, name: str, scope: Scope) -> t.DartType:
    """The variable must be where the source leaves it out: at the start of a chain of selectors."""
    require(
        not isinstance(access, s.Increment) or access.is_postfix,
        "only a postfix increment can follow a selector",
    )
    link = access.target if isinstance(access, s.CompoundAssignment | s.Increment) else access
    link = n.InstanceGet(link.receiver, link.name) if isinstance(link, n.InstanceSet) else link
    if isinstance(link, n.InstanceInvocation) and link.name == "[]=":
        link = replace(link, name="[]")
    length = 0
    while isinstance(link, n.InstanceGet | n.InstanceInvocation) and (
        link.name == "[]" or link.name not in OPERATORS
    ):
        link, length = link.receiver, length + 1
    uses = sum(1 for node in descendants(access) if isinstance(node, n.VariableGet) and node.name == name)
    require(
        length and link == n.VariableGet(name) and uses == 1,
        f"`{name}` must be used once, as the innermost receiver",
    )
    return type_of(access, scope)


@checks
def _null_aware(e: s.NullAwareAccess, scope: Scope) -> t.DartType:
    return t.nullable(_chain_type(e.access, e.variable.name, _holding(e.variable, True, scope)))


@checks
def _cascade(e: s.Cascade, scope: Scope) -> t.DartType:
    require(e.sections, "it needs a section")
    inner = _holding(e.variable, e.is_null_aware, scope)
    for section in e.sections:
        _chain_type(section, e.variable.name, inner)
    return e.variable.type


def _stored_type(setter: t.DartType, index: n.Arguments, scope: Scope) -> t.DartType:
    assert isinstance(setter, t.FunctionType)
    for key in index.expressions:
        check_initializer(key, setter.positional[0], scope)
    return setter.positional[-1]


def _written_type(target: n.Expression, scope: Scope) -> t.DartType:
    match target:
        case n.VariableGet(name):
            require(scope.variable(name).is_assignable, f"`{name}` is final and cannot be assigned")
            return scope.variable(name).type
        case n.StaticGet(name):
            member = scope.static(setter_name(name))
            return member.type if isinstance(member, n.Field) else member.function.positional[0].type
        case n.InstanceGet(receiver, name):
            return find(type_of(receiver, scope), setter_name(name), scope).type
        case n.SuperPropertyGet(name):
            return inherited(setter_name(name), scope).type
        case n.InstanceInvocation(receiver, "[]", index):
            return _stored_type(find(type_of(receiver, scope), "[]=", scope).type, index, scope)
        case n.SuperMethodInvocation("[]", index):
            return _stored_type(inherited("[]=", scope).type, index, scope)
        case s.ExtensionInvocation(_, _, name, arguments) if arguments is None or name == "[]":
            return _stored_type(
                member_type(target, setter_name(name), scope)[1], arguments or n.NO_ARGUMENTS, scope
            )
    fail("the target must be a variable, a static field, a property or an index")


@checks
def _compound(e: s.CompoundAssignment, scope: Scope) -> t.DartType:
    read, written = value_type(e.target, scope), _written_type(e.target, scope)
    if e.operator == "??":
        value = check_value(e.value, written, scope)
        return join_branches(
            [t.non_nullable(read), value], read if t.accepts_null(value) else t.non_nullable(read), scope
        )
    require(e.operator in _COMPOUND_OPERATORS, f"there is no operator `{e.operator}=`")
    scope.expect(result := invocation_type(read, e.operator, n.Arguments((e.value,)), scope), written)
    return result


@checks
def _increment(e: s.Increment, scope: Scope) -> t.DartType:
    result = _compound(s.CompoundAssignment(e.target, e.operator, n.IntLiteral(1)), scope)
    return type_of(e.target, scope) if e.is_postfix else result


@checks
def _inferred_type(e: s.InferredType, scope: Scope) -> t.DartType:
    for variable in (e.first, e.second):
        require(
            variable == n.VariableDeclaration(variable.name, variable.type),
            "its variables must be plain ones",
        )
        scope = scope.declare(variable.name, variable.type)
    for flag in (step for step in e.steps if isinstance(step, n.VariableDeclaration)):
        scope = scope.declare(flag.name, flag.type)
    for node in descendants(e):
        if isinstance(node, n.VariableDeclaration | n.IsExpression | n.AsExpression):
            scope.check_type(node.type)
            parts = descendants(node.type)
            require(
                all(isinstance(part, t.InterfaceType | t.NullableType | t.FutureOrType) for part in parts),
                "its types must be classes",
            )
    Inference(scope.subtyping).inferred_type(e)
    return t.TYPE
