"""Enums, classes of constants and classes with `noSuchMethod`; and the members that extensions share with enums."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from generators import atoms, definitions, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.features.core.closures import torn_off_use
from generators.features.core.uses import Place, local, use
from generators.features.object_model.constant_values import ConstantClasses, constant, constant_type
from generators.features.object_model.objects import MEMBER_BUDGET, examining, storing
from generators.features.syntax.shorthands import update_of
from generators.operations import Accessor, ExtensionUse, Operation
from generators.registry import WEB, declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.names import OPERATORS


def members(
    site: Site,
    this: t.DartType,
    known: Sequence[Operation] = (),
    variables: tuple[t.TypeParameter, ...] = (),
    extension: Callable[[str], ExtensionUse | None] = lambda _: None,
    has_operators: bool = True,
) -> tuple[n.Procedure, ...]:
    """A getter, a method or an operator or two, each able to use the ones before it. `site` has `this`."""
    builder, operations, procedures = site.builder, list(known), list[n.Procedure]()
    outside = site.inner()
    outside.variables = tuple(variable for variable in site.variables if variable.name != "this" or variables)
    for _ in range(site.between(1, 2)):
        form = site.weighted(
            [
                (4, "method"),
                (3, "getter"),
                (2 * (has_operators and site.has("operators") and not procedures), "operator"),
            ]
        )
        name, header = builder.fresh("m"), n.FunctionNode(None, typegen.printable_type(outside))
        if form == "method":
            header = definitions.signature(outside, site.has("generics") and site.chance(30), functions=False)
        elif form == "operator":
            name = site.pick(["+", "-", "<", "~", "unary-"])
            operand = n.VariableDeclaration(builder.fresh("p"), typegen.printable_type(outside, 1))
            header = replace(header, positional=(operand,) * OPERATORS[name])
        site.local_operations = tuple(operations)
        body = definitions.enter(site, header, TOP, MEMBER_BUDGET)
        function = definitions.fill(
            body, site.between(0, 1), [print_(n.ThisExpression()), *definitions.showing_type_arguments(body)]
        )
        procedures.append(
            replace(builder.procedure(name, function), kind="getter" if form == "getter" else "method")
        )
        operation = definitions.operation_of(name, "getter" if form == "getter" else "method", function, body)
        operations.append(
            replace(
                operation, receiver=this, variables=variables + operation.variables, extension=extension(name)
            )
        )
    builder.operations += operations
    return tuple(procedures)


def drive(
    top: Site, type_: t.DartType, operations: Sequence[Operation] = (), accessors: Sequence[Accessor] = ()
) -> None:
    """A function that examines a value of the type, and uses each of the members just declared."""
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0)
    subject = local(body, type_, body.leaf(type_), is_final=True)
    statements = [subject, *examining(body, body.variables[-1])]
    for operation in operations:
        statements += (top.has("closures") and torn_off_use(body, operation)) or use(body, operation)
    statements += [update_of(body, Place(a.read(body), a.type)) for a in accessors for _ in range(2)]
    add_entry(top, n.FunctionNode(n.Block(tuple(statements))), body)


def operations_of(top: Site, this: t.DartType, procedures: Sequence[n.Procedure]) -> list[Operation]:
    names = {procedure.name for procedure in procedures}
    return [
        operation
        for operation in top.builder.operations
        if operation.name in names and operation.receiver == this
    ]


@declaration("enums", 4)
def enum(top: Site) -> None:
    builder = top.builder
    declared = n.Class(
        builder.fresh("E"),
        kind="enum",
        enum_values=tuple(n.EnumValue(builder.fresh("k")) for _ in range(top.between(2, 4))),
    )
    type_ = declared.this_type
    known = [Operation("index", "getter", t.FunctionType(t.INT), type_)]
    builder.hierarchy.add(declared)
    if top.chance(60):
        held = constant_type(top) if top.has("constants") else top.pick([t.INT, t.STRING])
        stored, constructor = storing(builder.fresh("a"), held)
        values = tuple(
            replace(value, arguments=n.Arguments((atoms.atom(top, held) or constant(top, held),)))
            for value in declared.enum_values
        )
        inside = top.inner()
        inside.declare("this", type_)
        inside.nesting = 1
        known.append(Operation(stored.name, "getter", t.FunctionType(stored.type), type_))
        declared = replace(
            declared,
            enum_values=values,
            fields=(stored,),
            constructors=(constructor,),
            procedures=members(inside, type_, known),
        )
    else:
        builder.operations += known
    builder.add_class(declared)
    builder.types.append(type_)
    builder.operations.append(
        Operation(f"{declared.name}.values", "getter", t.FunctionType(typegen.list_of(type_)))
    )
    if declared.procedures:
        drive(top, type_, operations_of(top, type_, declared.procedures))


@declaration("constants", 4)
def classes_of_constants(top: Site) -> None:
    made = ConstantClasses(top).add()
    drive(top, t.substitute(made.this_type, {parameter.name: t.INT for parameter in made.type_parameters}))


@declaration("dynamic", 2)
def proxy(top: Site) -> None:
    builder = top.builder
    type_, invocation = (
        t.InterfaceType(builder.fresh("C")),
        n.VariableDeclaration(builder.fresh("p"), t.core_type("Invocation")),
    )
    parts = [
        n.InstanceGet(n.VariableGet(invocation.name), name)
        for name in (
            "isMethod" if top.has(WEB) else "memberName",
            "isGetter",
            "isSetter",
            "positionalArguments",
        )
    ]
    parts.append(n.InstanceGet(n.InstanceGet(n.VariableGet(invocation.name), "namedArguments"), "length"))
    handler = n.Block((print_(n.ListLiteral(t.OBJECT, tuple(parts))), n.ReturnStatement(atoms.integer(top))))
    procedures = [
        n.Procedure("noSuchMethod", n.FunctionNode(handler, t.DYNAMIC, (invocation,))),
        n.Procedure("toString", n.FunctionNode(n.ReturnStatement(n.StringLiteral(type_.name)), t.STRING)),
    ]
    for _ in range(top.between(1, 2)):
        is_getter, result = top.chance(30), top.weighted([(5, t.INT), (3, t.NUM), (1, t.STRING)])
        header = (
            n.FunctionNode(None, result)
            if is_getter
            else replace(definitions.signature(top, functions=False), return_type=result)
        )
        procedures.append(
            n.Procedure(builder.fresh("m"), header, "getter" if is_getter else "method", is_forwarder=True)
        )
        builder.operations.append(
            Operation(
                procedures[-1].name,
                "getter" if is_getter else "method",
                header.type,
                type_,
                cost=40,
                may_throw=result == t.STRING,
            )
        )
    builder.add_class(n.Class(type_.name, procedures=tuple(procedures)))
    builder.types.append(type_)
    builder.creators.append(Operation("", "constructor", t.FunctionType(type_)))
    drive(top, type_, operations_of(top, type_, procedures))
