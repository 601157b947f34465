"""A class with every operator. Its operators take any value, and their results show how an expression was grouped."""

from generators.features.object_model.objects import storing, to_string
from generators.operations import Operation
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.names import OPERATORS


def _mixing(name: str, type_: t.InterfaceType, field: str, site: Site) -> n.Procedure:
    """`C m(int k, Object? p) => C(a * 3 + k + (p is C ? p.a * 5 : 0) & 255)`"""
    key, other = (n.VariableDeclaration(site.builder.fresh("p"), part) for part in (t.INT, t.ANYTHING))
    theirs = invoke(
        n.InstanceGet(n.AsExpression(n.VariableGet(other.name), type_), field), "*", n.IntLiteral(5)
    )
    weight = n.ConditionalExpression(
        n.IsExpression(n.VariableGet(other.name), type_), theirs, n.IntLiteral(0), t.INT
    )
    own = invoke(
        invoke(n.InstanceGet(n.ThisExpression(), field), "*", n.IntLiteral(3)), "+", n.VariableGet(key.name)
    )
    result = n.ConstructorInvocation(
        type_, "", n.Arguments((invoke(invoke(own, "+", weight), "&", n.IntLiteral(255)),))
    )
    return n.Procedure(name, n.FunctionNode(n.ReturnStatement(result), type_, (key, other)))


def operator_class(top: Site) -> t.InterfaceType:
    builder = top.builder
    type_, mix = t.InterfaceType(builder.fresh("C")), builder.fresh("m")
    field, constructor = storing(builder.fresh("a"), t.INT)
    procedures = [_mixing(mix, type_, field.name, top), to_string(type_.name, field.name)]
    for key, (name, arity) in enumerate(OPERATORS.items()):
        parameters = tuple(n.VariableDeclaration(builder.fresh("p"), t.ANYTHING) for _ in range(arity))
        operand = n.VariableGet(parameters[-1].name) if parameters else n.NullLiteral()
        result = invoke(n.ThisExpression(), mix, n.IntLiteral(key), operand)
        if name == "[]=":
            procedures.append(
                n.Procedure(name, n.FunctionNode(n.Block((print_(result),)), t.VOID, parameters))
            )
        elif name != "==":
            procedures.append(n.Procedure(name, n.FunctionNode(n.ReturnStatement(result), type_, parameters)))
    builder.add_class(
        n.Class(type_.name, fields=(field,), constructors=(constructor,), procedures=tuple(procedures))
    )
    builder.types.append(type_)
    builder.creators.append(Operation("", "constructor", t.FunctionType(type_, (t.INT,)), cost=4))
    return type_
