"""Rewrites for bugs that Dart has mended, and that are frequent enough to fill a campaign on an earlier version."""

from dataclasses import replace

from harness.triage.rewrites.shared import changed, opaque
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import map_children


def _made_explicit(argument: t.Node) -> t.Node:
    match argument:
        case s.ImplicitCast(operand, type_):
            return n.AsExpression(n.AsExpression(operand, t.DYNAMIC), type_)
        case n.NamedExpression(name, s.ImplicitCast() as cast):
            return n.NamedExpression(name, _made_explicit(cast))  # type: ignore[arg-type]
    return argument


def casts_written_out(node: t.Node) -> t.Node:
    """`f(a: 1, x as dynamic)`  ->  `f(a: 1, x as dynamic as int)`, where a named argument precedes a positional one"""
    if not isinstance(node, n.Arguments):
        return node
    are_named = [isinstance(value, n.NamedExpression) for value in node.values]
    return node if are_named == sorted(are_named) else map_children(node, _made_explicit)


def returns_a_future(node: t.Node) -> t.Node:
    """`FutureOr<Object> f() async`  ->  `Future<Object> f() async`"""
    match node:
        case n.FunctionNode(return_type=t.FutureOrType(inner), async_marker="async") if inner == t.OBJECT:
            return replace(node, return_type=t.core_type("Future", inner))
    return node


def upcast_receiver_passed_through_a_call(node: t.Node) -> t.Node:
    """`(e as C<num>).m(x)`  ->  `opaque<C<num>>(e as C<num>).m(x)`, if the program declares `C`"""
    if isinstance(node, n.InstanceInvocation | n.InstanceSet):
        match node.receiver:
            case n.AsExpression(_, t.InterfaceType(name, arguments) as wider) if (
                arguments and "::" not in name
            ):
                return replace(node, receiver=opaque(node.receiver, wider))
    return node


def _dynamically(access: t.Node) -> t.Node:
    match access:
        case n.InstanceInvocation(
            n.AsExpression(_, t.InterfaceType("core::List")) as receiver,
            "[]=",
            n.Arguments((n.IntLiteral() | n.VariableGet() as index, value)),
        ):
            # A tree has no dynamic `[]=`.
            end = n.InstanceInvocation(index, "+", n.Arguments((n.IntLiteral(1),)))
            filled = n.Arguments((index, end, value))
            return _dynamically(n.InstanceInvocation(receiver, "fillRange", filled))
        case n.InstanceInvocation(n.AsExpression() as receiver, name, arguments) if (
            arguments.values and name != "[]="
        ):
            return n.DynamicInvocation(
                opaque(receiver, t.DYNAMIC), name, map_children(arguments, _made_explicit)
            )
        case n.InstanceSet(n.AsExpression() as receiver, name, value):
            return n.DynamicSet(opaque(receiver, t.DYNAMIC), name, value)
    return access


def widened_receiver_called_dynamically(node: t.Node) -> t.Node:
    """`(l as List<num>).add(x);`  ->  `opaque<dynamic>(l as List<num>).add(x);`, and so where it is printed"""
    match node:
        case n.ExpressionStatement():
            return map_children(node, _dynamically)
        case n.StaticInvocation("core::print"):
            return changed(node, "arguments", lambda arguments: map_children(arguments, _dynamically))
    return node


def late_final_fields_set_apart(node: t.Node) -> t.Node:
    """`o.x = 1;`  ->  `opaque<dynamic>(o).x = 1;`, if some class has a `late final` field of that name"""
    if not isinstance(node, n.Program):
        return node
    names = {
        f.name for c in node.classes for f in c.fields if f.is_late and f.is_final and f.initializer is None
    }

    def visit(part: t.Node) -> t.Node:
        match part := map_children(part, visit):
            case n.ExpressionStatement(n.InstanceSet(receiver, name, value)) if name in names:
                return n.ExpressionStatement(n.DynamicSet(opaque(receiver, t.DYNAMIC), name, value))
        return part

    return map_children(node, visit)


def enum_values_not_annotated(node: t.Node) -> t.Node:
    """`enum E { @pragma('a') k }`  ->  `enum E { k }`, by leaving out that spelling"""
    if not isinstance(node, n.Program) or not any(declaration.enum_values for declaration in node.classes):
        return node
    return replace(node, spellings=tuple(name for name in node.spellings if name != "annotations"))
