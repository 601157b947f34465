"""Which expressions are constant, and cannot fail when the front end evaluates them."""

from collections.abc import Iterator, Sequence

from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import is_core
from machine.kernel.syntax.walk import children, descendants
from machine.kernel.type_system.redirection import takes_const
from machine.kernel.verifier.scope import Scope, checks, fail, require, type_of, value_type

_LITERALS = (n.IntLiteral, n.DoubleLiteral, n.BoolLiteral, n.StringLiteral, n.NullLiteral, n.SymbolLiteral)
_TRANSPARENT = (n.Not, n.LogicalExpression, n.ConditionalExpression, n.EqualsNull, s.IfNull, n.IsExpression)
_TOTAL_OPERATORS = frozenset(["+", "-", "*", "/", "unary-", "~", "&", "|", "^", "<", "<=", ">", ">="])
_PARTIAL_OPERATORS = frozenset(["~/", "%", "<<", ">>", ">>>"])
_PRIMITIVES = (t.INT, t.DOUBLE, t.NUM, t.BOOL, t.STRING, t.NULL)


def is_enum_value(expression: n.Expression, scope: Scope) -> bool:
    if not isinstance(expression, n.StaticGet):
        return False
    owner, _, name = expression.target.partition(".")
    return owner in scope.hierarchy.classes and any(
        value.name == name for value in scope.hierarchy.classes[owner].enum_values
    )


def is_atom(expression: n.Expression, scope: Scope) -> bool:
    return isinstance(expression, _LITERALS) or is_enum_value(expression, scope)


def is_computed(expression: n.Expression, scope: Scope) -> bool:
    """A constant that source cannot put `const` before, such as `1 + 2`."""
    return isinstance(expression, n.ConstantExpression) and not takes_const(
        expression.expression, scope.hierarchy
    )


def check_constant(expression: n.Expression, scope: Scope) -> None:
    """For a default value, a case or a pattern."""
    require(
        is_atom(expression, scope) or isinstance(expression, n.ConstantExpression),
        "expected a literal, an enum value or a ConstantExpression",
    )


def _is_constant_field(name: str, scope: Scope, reading: tuple[str, ...] = ()) -> bool:
    """Source declares it `const` if a constant reads it. `reading` has the fields whose values need it."""
    field = scope.hierarchy.statics.get(name)
    if (
        not isinstance(field, n.Field)
        or not field.is_final
        or field.is_late
        or name in reading
        or is_core(name)
    ):
        return False
    value = field.initializer
    if value is None or not (is_atom(value, scope) or isinstance(value, n.ConstantExpression)):
        return False
    reads = (part.target for part in descendants(value) if isinstance(part, n.StaticGet))
    return all(_is_constant_field(read, scope, (*reading, name)) for read in reads)


def check_distinct(keys: Sequence[n.Expression], scope: Scope) -> None:
    are_atoms = all(is_atom(key, scope) and not isinstance(key, n.DoubleLiteral) for key in keys)
    require(
        are_atoms and len(set(keys)) == len(keys),
        "constant keys must be distinct literals or enum values, and not doubles",
    )


def _keys(node: t.Node) -> Iterator[n.Expression]:
    """All that may go into a constant set, or be a key of a constant map."""
    match node:
        case s.Element(value, key):
            yield key or value
        case n.MapLiteralEntry(key):
            yield key
        case n.ListLiteral(_, values) | n.SetLiteral(_, values):
            yield from values
        case n.IfStatement(_, then, otherwise):
            yield from (key for branch in (then, otherwise) if branch for key in _keys(branch))
        case _:
            yield from (key for child in children(node) for key in _keys(child))


def check_potentially_constant(node: t.Node, scope: Scope) -> None:
    """For the initializers of a const constructor, which may also use its parameters."""
    if isinstance(node, n.VariableGet | n.ConstantExpression):
        return
    if isinstance(node, t.DartType):
        return require(not node.free_variables, "a const constructor cannot use a type variable here")
    if isinstance(node, n.Expression):
        require(_is_constant_operation(node, scope), f"`{to_text(node)[:40]}` is not constant")
        is_field = isinstance(node, n.StaticGet) and not is_enum_value(node, scope)
        require(not is_field, "wrap the read of a constant field in a ConstantExpression")
    for child in children(node):
        check_potentially_constant(child, scope)


def check_constant_part(node: t.Node, scope: Scope, is_outermost: bool = False) -> None:
    match node:
        case n.ConstantExpression() | n.StaticTearOff() | n.ConstructorTearOff():
            return
        case t.DartType():
            return require(not node.free_variables, "a constant cannot use a type variable")
        case n.SetLiteral():
            check_distinct(node.expressions, scope)
        case n.MapLiteral():
            check_distinct([entry.key for entry in node.entries], scope)
        case s.Collection() if node.type.name != "core::List":
            check_distinct(list(_keys(node)), scope)
        case n.ForStatement() | n.ForInStatement() | s.IfCaseStatement() | s.NullAwareElement():
            fail("a constant collection has only `if` and spreads")
        case s.Spread(spread):
            is_literal = isinstance(spread, n.ConstantExpression) and isinstance(
                spread.expression, s.CONST_FORMS
            )
            require(
                is_literal or spread == n.NullLiteral(), "a constant spreads only a constant literal, or null"
            )
        case n.ConstructorInvocation():
            constructor = scope.declaration(node.type.name).constructor(node.name)
            require(constructor and constructor.is_const, "a constant needs a const constructor")
    if isinstance(node, n.Instantiation) or (
        isinstance(node, n.Expression) and takes_const(node, scope.hierarchy)
    ):
        require(
            is_outermost, "within a constant, wrap each collection, record and object in a ConstantExpression"
        )
    elif isinstance(node, n.Expression):
        require(_is_constant_operation(node, scope), f"`{to_text(node)[:40]}` is not constant")
    for child in children(node):
        check_constant_part(child, scope)


def _is_constant_operation(e: n.Expression, scope: Scope) -> bool:
    def is_primitive(operand: n.Expression) -> bool:
        return type_of(operand, scope) in _PRIMITIVES

    match e:
        case n.InstanceInvocation(receiver, name, arguments) if name in _PARTIAL_OPERATORS:
            right = arguments.values[0]
            return type_of(receiver, scope) == t.INT and isinstance(right, n.IntLiteral) and right.value > 0
        case n.InstanceInvocation(receiver, name):
            receiver_type = type_of(receiver, scope)
            return (
                name in _TOTAL_OPERATORS
                and receiver_type in _PRIMITIVES
                and (receiver_type != t.STRING or name == "+")
            )
        case n.InstanceGet(receiver, "length"):
            return type_of(receiver, scope) == t.STRING
        case n.EqualsCall(left):
            return is_primitive(left)
        case n.StringConcatenation(parts):
            return all(map(is_primitive, parts))
        case n.StaticInvocation(target):
            return target == "core::identical"
        case n.AsExpression(operand, type_):
            return scope.subtyping.holds(type_of(operand, scope), type_)
        case n.StaticGet(target) if _is_constant_field(target, scope):
            return True
        case n.TypeLiteral(t.InterfaceType(_, ())):
            return True
    return isinstance(e, _TRANSPARENT) or is_atom(e, scope)


@checks
def _constant(e: n.ConstantExpression, scope: Scope) -> t.DartType:
    result = value_type(e.expression, scope)
    check_constant_part(e.expression, scope, is_outermost=True)
    return result
