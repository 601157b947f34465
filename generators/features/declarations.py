"""Enums, classes of constants, classes with `noSuchMethod`, extensions and extension types."""

from collections.abc import Sequence
from dataclasses import replace

from generators import atoms, calls, literals, typegen
from generators.coverage import TOP
from generators.features.basics import add_entry, local, use
from generators.features.objects import MEMBER_BUDGET, equality, examining, to_string
from generators.operations import Operation
from generators.registry import declaration
from generators.site import Site
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.building import print_


def _members(
    top: Site, this: t.DartType, extension: tuple[str, bool] | None = None, known: Sequence[Operation] = ()
) -> tuple[n.Procedure, ...]:
    """A getter or a method or two, each able to use the ones before it."""
    operations, procedures = list(known), []
    for _ in range(top.between(1, 2)):
        is_getter, name = top.chance(40), top.builder.fresh("m")
        header = (
            n.FunctionNode(None, typegen.printable_type(top))
            if is_getter
            else calls.signature(top, functions=False)
        )
        site = top.inner()
        site.declare("this", this)
        site.local_operations, site.nesting = tuple(operations), 1
        body = calls.enter(site, header, TOP, MEMBER_BUDGET)
        function = calls.fill(body, top.between(0, 1), [print_(n.ThisExpression())])
        procedures.append(
            replace(top.builder.procedure(name, function), kind="getter" if is_getter else "method")
        )
        operation = calls.operation_of(name, "getter" if is_getter else "method", function, body)
        operations.append(replace(operation, receiver=this, extension=extension))
    top.builder.operations += operations
    return tuple(procedures)


def _drive(top: Site, type_: t.DartType, procedures: Sequence[n.Procedure] = ()) -> None:
    """A function that examines a value of the type, and uses each of the members just declared."""
    names = {procedure.name for procedure in procedures}
    operations = [operation for operation in top.builder.operations if operation.name in names]
    body = calls.enter(top, n.FunctionNode(None), TOP, 0)
    subject = local(body, type_, body.leaf(type_), is_final=True)
    statements = [
        subject,
        *examining(body, body.variables[-1]),
        *(made for operation in operations for made in use(body, operation)),
    ]
    add_entry(top, n.FunctionNode(n.Block(tuple(statements))), body)


def _storing(name: str, type_: t.DartType) -> tuple[n.Field, n.Constructor]:
    function = n.FunctionNode(n.Block(), t.VOID, (n.VariableDeclaration(name, type_),))
    return n.Field(name, type_, is_final=True), n.Constructor(
        "", function, (n.FieldInitializer(name, n.VariableGet(name)),), is_const=True
    )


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
        stored, constructor = _storing(builder.fresh("a"), top.pick([t.INT, t.STRING]))
        values = tuple(
            replace(value, arguments=n.Arguments((literals.literal(top, stored.type),)))
            for value in declared.enum_values
        )
        known.append(Operation(stored.name, "getter", t.FunctionType(stored.type), type_))
        declared = replace(
            declared,
            enum_values=values,
            fields=(stored,),
            constructors=(constructor,),
            procedures=_members(top, type_, None, known),
        )
    else:
        builder.operations += known
    builder.add_class(declared)
    builder.types.append(type_)
    builder.operations.append(
        Operation(f"{declared.name}.values", "getter", t.FunctionType(typegen.list_of(type_)))
    )
    if declared.procedures:
        _drive(top, type_, declared.procedures)


@declaration("constants", 3)
def class_of_constants(top: Site) -> None:
    builder = top.builder
    stored, constructor = _storing(builder.fresh("a"), top.pick([t.INT, t.INT, t.NUM, t.STRING]))
    type_ = t.InterfaceType(builder.fresh("C"))
    procedures = [to_string(type_.name, stored.name)]
    if top.has("operators") and top.chance(60):
        procedures.append(equality(top, type_, stored.name))
    builder.add_class(
        n.Class(type_.name, fields=(stored,), constructors=(constructor,), procedures=tuple(procedures))
    )
    builder.types.append(type_)
    builder.creators.append(Operation("", "constructor", t.FunctionType(type_, (stored.type,)), cost=2))
    builder.operations.append(Operation(stored.name, "getter", t.FunctionType(stored.type), type_))
    _drive(top, type_)


@declaration("dynamic", 2)
def proxy(top: Site) -> None:
    builder = top.builder
    type_, invocation = (
        t.InterfaceType(builder.fresh("C")),
        n.VariableDeclaration(builder.fresh("p"), t.core_type("Invocation")),
    )
    parts = [
        n.InstanceGet(n.VariableGet(invocation.name), name)
        for name in ("memberName", "isGetter", "isSetter", "positionalArguments")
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
            else replace(calls.signature(top, functions=False), return_type=result)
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
    _drive(top, type_, procedures)


@declaration("extensions", 4)
def extension(top: Site) -> None:
    name, on_type = top.builder.fresh("X"), typegen.printable_type(top)
    procedures = _members(top, on_type, (name, False))
    top.builder.extensions.append(n.Extension(name, on_type, procedures))
    _drive(top, on_type, procedures)


@declaration("extension-types", 4)
def extension_type(top: Site) -> None:
    type_ = t.ExtensionType(top.builder.fresh("X"), typegen.printable_type(top))
    representation = Operation(
        s.REPRESENTATION, "getter", t.FunctionType(type_.representation), type_, extension=(type_.name, True)
    )
    procedures = _members(top, type_, (type_.name, True), [representation])
    top.builder.extensions.append(n.Extension(type_.name, type_.representation, procedures, is_type=True))
    top.builder.types.append(type_)
    _drive(top, type_, procedures)
