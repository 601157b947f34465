"""Collections with control flow, null-aware and compound operators, cascades and extensions."""

from dataclasses import replace

from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.inference import Inference
from machine.kernel.names import OPERATORS, setter_name
from machine.kernel.printer import to_text
from machine.kernel.verifier.expressions import join_branches
from machine.kernel.verifier.members import check_call, find, invocation_type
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
from machine.kernel.walk import descendants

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
    link = access.target if isinstance(access, s.CompoundAssignment) else access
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
        case n.InstanceInvocation(receiver, "[]", arguments):
            setter = find(type_of(receiver, scope), "[]=", scope).type
            assert isinstance(setter, t.FunctionType)
            check_value(arguments.expressions[0], setter.positional[0], scope)
            return setter.positional[1]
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
def _extension_invocation(e: s.ExtensionInvocation, scope: Scope) -> t.DartType:
    extension = scope.hierarchy.extensions.get(e.extension) or fail(f"there is no extension `{e.extension}`")
    expected = t.ExtensionType(extension.name, extension.on_type) if extension.is_type else extension.on_type
    receiver = check_value(e.receiver, expected, scope)
    require(
        receiver not in (t.NEVER, t.DYNAMIC) and not (extension.is_type and e.is_explicit),
        "the extension cannot be applied like this",
    )
    if extension.is_type and e.name == s.REPRESENTATION and e.arguments is None:
        return extension.on_type
    member = extension.member(e.name) or fail(f"`{e.extension}` has no member `{e.name}`")
    require(
        (member.kind == "getter") == (e.arguments is None),
        "a getter, and nothing else, goes without arguments",
    )
    return (
        member.function.return_type
        if e.arguments is None
        else check_call(member.function.type, e.arguments, scope)
    )


@checks
def _extension_type_creation(e: s.ExtensionTypeCreation, scope: Scope) -> t.DartType:
    scope.check_type(e.type)
    check_value(e.operand, e.type.representation, scope)
    return e.type


@checks
def _inferred_type(e: s.InferredType, scope: Scope) -> t.DartType:
    for variable in (e.first, e.second):
        require(
            variable == n.VariableDeclaration(variable.name, variable.type),
            "its variables must be plain ones",
        )
        scope = scope.declare(variable.name, variable.type)
    for node in descendants(e):
        if isinstance(node, n.VariableDeclaration | n.IsExpression):
            scope.check_type(node.type)
            parts = descendants(node.type)
            require(
                all(isinstance(part, t.InterfaceType | t.NullableType | t.FutureOrType) for part in parts),
                "its types must be classes",
            )
    Inference(scope.subtyping).inferred_type(e)
    return t.TYPE
