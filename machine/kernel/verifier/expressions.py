"""The types of literals, variables and operators."""

import re
from collections.abc import Iterator, Sequence

from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.storage.codec import INT_RANGE
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children
from machine.kernel.verifier.scope import (
    Scope,
    check_identifier,
    check_value,
    checks,
    fail,
    require,
    value_type,
)
from machine.kernel.verifier.statements import CONTAINERS, check_function, declare_variable

_LITERAL_TYPES: dict[type, t.DartType] = {
    n.DoubleLiteral: t.DOUBLE,
    n.BoolLiteral: t.BOOL,
    n.StringLiteral: t.STRING,
    n.NullLiteral: t.NULL,
}
# With these, it does no harm that Dart may infer something narrower for the branches.
_LOOSE_TYPES = (t.NUM, t.OBJECT)


@checks
def _literal(
    e: n.DoubleLiteral | n.BoolLiteral | n.StringLiteral | n.NullLiteral, scope: Scope
) -> t.DartType:
    return _LITERAL_TYPES[type(e)]


@checks
def _int(e: n.IntLiteral, scope: Scope) -> t.DartType:
    require(type(e.value) is int and e.value in INT_RANGE, "the value must be a 64-bit integer")
    return t.INT


@checks
def _symbol(e: n.SymbolLiteral, scope: Scope) -> t.DartType:
    if not re.fullmatch(r"[-+*/%<>&|^~]|<=|>=|==|<<|>>|~/|\[]=?", e.value):
        require(not e.value.startswith("_"), "a symbol must be public")
        for part in e.value.split("."):
            check_identifier(part)
    return t.SYMBOL


@checks
def _type_literal(e: n.TypeLiteral, scope: Scope) -> t.DartType:
    scope.check_type(e.type)
    return t.TYPE


@checks
def _list_or_set(e: n.ListLiteral | n.SetLiteral, scope: Scope) -> t.DartType:
    scope.check_type(e.type_argument)
    for element in e.expressions:
        check_value(element, e.type_argument, scope)
    return t.core_type("List" if isinstance(e, n.ListLiteral) else "Set", e.type_argument)


@checks
def _map(e: n.MapLiteral, scope: Scope) -> t.DartType:
    scope.check_type(result := t.core_type("Map", e.key_type, e.value_type))
    for entry in e.entries:
        check_value(entry.key, e.key_type, scope)
        check_value(entry.value, e.value_type, scope)
    return result


@checks
def _record(e: n.RecordLiteral, scope: Scope) -> t.DartType:
    names = e.fields.names or [""] * len(e.fields.values)
    fields = [
        t.NamedType(name, value_type(value, scope))
        for name, value in zip(names, e.fields.expressions, strict=True)
    ]
    result = t.RecordType(
        tuple(f.type for f in fields if not f.name), t.sorted_by_name(f for f in fields if f.name)
    )
    require(not e.fields.types, "a record takes no type arguments")
    scope.check_type(result)
    return result


@checks
def _variable_get(e: n.VariableGet, scope: Scope) -> t.DartType:
    return scope.variable(e.name).type


@checks
def _variable_set(e: n.VariableSet, scope: Scope) -> t.DartType:
    variable = scope.variable(e.name)
    require(variable.is_assignable, f"`{e.name}` is final and cannot be assigned")
    return check_value(e.value, variable.type, scope)


@checks
def _this(e: n.ThisExpression, scope: Scope) -> t.DartType:
    return scope.this or fail("there is no `this` here")


@checks
def _boolean(e: n.Not | n.LogicalExpression, scope: Scope) -> t.DartType:
    for operand in (e.operand,) if isinstance(e, n.Not) else (e.left, e.right):
        check_value(operand, t.BOOL, scope)
    return t.BOOL


def join_branches(branches: Sequence[t.DartType], declared: t.DartType, scope: Scope) -> t.DartType:
    """Dart takes the upper bound of the branches, which is sure to be `declared` if one branch has it."""
    scope.check_type(declared)
    for branch in branches:
        scope.expect(branch, declared)
    core = t.non_nullable(declared)
    has_it = core in _LOOSE_TYPES or any(t.non_nullable(branch) == core for branch in branches)
    require(has_it, f"one branch must have the static type `{to_text(declared)}`; cast one to it")
    return declared


@checks
def _conditional(e: n.ConditionalExpression, scope: Scope) -> t.DartType:
    check_value(e.condition, t.BOOL, scope)
    return join_branches([value_type(e.then, scope), value_type(e.otherwise, scope)], e.static_type, scope)


@checks
def _let(e: n.Let, scope: Scope) -> t.DartType:
    require(
        e.variable.initializer is not None and not e.variable.is_late,
        "its variable needs an initializer and cannot be late",
    )
    require(
        not isinstance(e.variable.initializer, s.ImplicitCast), "its initializer cannot be an implicit cast"
    )
    return value_type(e.body, declare_variable(e.variable, scope))


@checks
def _any_operands(e: n.StringConcatenation | n.EqualsCall | n.EqualsNull, scope: Scope) -> t.DartType:
    for operand in children(e):
        assert isinstance(operand, n.Expression)
        value_type(operand, scope)
    return t.STRING if isinstance(e, n.StringConcatenation) else t.BOOL


@checks
def _null_check(e: n.NullCheck, scope: Scope) -> t.DartType:
    return t.non_nullable(value_type(e.operand, scope))


@checks
def _type_test(e: n.IsExpression | n.AsExpression, scope: Scope) -> t.DartType:
    operand = value_type(e.operand, scope)
    scope.check_type(e.type)
    is_cast_tear_off = isinstance(e, n.AsExpression) and id(e.operand) in scope.uncast_tear_offs
    if is_cast_tear_off and scope.subtyping.holds(e.type, operand):
        scope.uncast_tear_offs.remove(id(e.operand))
    require(e.type != t.VOID, "`void` cannot be tested for")
    return t.BOOL if isinstance(e, n.IsExpression) else e.type


@checks
def _throw(e: n.Throw, scope: Scope) -> t.DartType:
    check_value(e.expression, t.OBJECT, scope)
    return t.NEVER


def flatten(type_: t.DartType, scope: Scope) -> t.DartType:
    match type_:
        case t.NullableType(inner):
            return t.nullable(flatten(inner, scope))
        case t.FutureOrType(inner):
            return inner
        case t.InterfaceType() if future := scope.hierarchy.as_instance_of(type_, "core::Future"):
            return future.arguments[0]
    return type_


@checks
def _await(e: n.AwaitExpression, scope: Scope) -> t.DartType:
    require(
        scope.function and scope.function.async_marker.startswith("async"), "`await` needs an async function"
    )
    operand = value_type(e.operand, scope)
    require(
        not isinstance(t.non_nullable(operand), t.TypeParameterType | t.ExtensionType),
        "cast the operand to a class type",
    )
    future = t.core_type("Future", result := flatten(operand, scope))
    is_plain = e.runtime_check_type is None and operand == future
    require(
        is_plain or e.runtime_check_type == future, f"its `runtime_check_type` must be `{to_text(future)}`"
    )
    return result


@checks
def _function(e: n.FunctionExpression, scope: Scope) -> t.DartType:
    function = e.function
    check_function(function, scope)
    exits = list(_exits(function))
    if function.async_marker != "sync":
        container = CONTAINERS[function.async_marker]
        emitted = t.emitted_type(function.return_type, container)
        is_plain = (
            function.return_type == t.core_type(container, emitted) and flatten(emitted, scope) == emitted
        )
        require(
            is_plain and emitted not in (t.VOID, t.NULL, t.NEVER) and all(way.expression for way in exits),
            "Dart may infer another type for such a function; declare a local function instead",
        )
    if function.return_type not in (t.VOID, t.NEVER):
        require(
            any(way.expression for way in exits),
            "it needs to return or yield a value, from which Dart infers its return type",
        )
    return function.type


def _exits(node: t.Node) -> Iterator[n.ReturnStatement | n.YieldStatement]:
    if isinstance(node, n.ReturnStatement | n.YieldStatement):
        yield node
    for child in children(node):
        if not isinstance(child, n.FunctionNode | t.DartType):
            yield from _exits(child)


@checks
def _instantiation(e: n.Instantiation, scope: Scope) -> t.DartType:
    generic = value_type(e.expression, scope)
    if not isinstance(generic, t.FunctionType) or not generic.type_parameters:
        fail("only a generic function can be instantiated")
    scope.check_type_arguments(generic.type_parameters, e.type_arguments)
    return t.instantiate(generic, e.type_arguments)
