"""Extensions and extension types, with members of every kind."""

from dataclasses import replace
from functools import partial

from generators import calls, definitions, typegen
from generators.coverage import TOP
from generators.features.object_model.declarations import drive, members
from generators.features.object_model.objects import MEMBER_BUDGET
from generators.operations import Accessor, ExtensionUse, Operation
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.names import OPERATORS


def _generic_over(top: Site) -> tuple[tuple[t.TypeParameter, ...], t.DartType]:
    """Type parameters, if any, and a type that uses them."""
    if not (top.has("generics") and top.chance(45)):
        return (), typegen.printable_type(top)
    bound = top.pick([t.ANYTHING, t.OBJECT, t.NUM])
    parameter = t.TypeParameter(top.builder.fresh("T"), bound, t.DYNAMIC if bound == t.ANYTHING else bound)
    variable = t.TypeParameterType(parameter.name)
    pairs = [t.RecordType((variable, t.INT))] * top.has("records")
    return (parameter,), top.pick([variable, *pairs])


def _inside(top: Site, header: n.Extension) -> Site:
    """With `this`, and a value of the type variable if there is one."""
    site = top.inner()
    site.declare_types(header.type_parameters)
    site.declare("this", header.this_type)
    site.nesting = 1
    if header.type_parameters:
        variable = t.TypeParameterType(header.type_parameters[0].name)
        held: n.Expression = n.ThisExpression()
        if header.is_type:
            held = s.ExtensionInvocation(header.name, held, s.REPRESENTATION, type_arguments=(variable,))
        site.offer(variable, n.InstanceGet(held, "$1") if isinstance(header.on_type, t.RecordType) else held)
    return site


def _use_of(header: n.Extension, name: str) -> ExtensionUse:
    """A generic extension, or an operator, is found without its name only in the simplest cases."""
    is_inferred = not header.type_parameters or isinstance(header.on_type, t.TypeParameterType)
    return ExtensionUse(
        header.name, header.is_type, header.is_type or (is_inferred and name not in OPERATORS)
    )


def _is_below(parameter: t.TypeParameter, type_: t.DartType) -> n.Expression:
    return n.IsExpression(n.ListLiteral(t.TypeParameterType(parameter.name)), t.core_type("List", type_))


def _accessor_pair(top: Site, header: n.Extension) -> tuple[n.Procedure, ...]:
    """A getter with its setter, or `[]` with `[]=`. They keep nothing, and show how they are called."""
    builder, type_ = top.builder, typegen.updatable_type(top)
    is_index = not header.interfaces and top.chance(45)
    name = "[]" if is_index else builder.fresh("m")
    index = (n.VariableDeclaration(builder.fresh("p"), typegen.primitive_type(top)),) * is_index
    value = n.VariableDeclaration(builder.fresh("p"), type_)
    functions = []
    for word, function in (
        ("get", n.FunctionNode(None, type_, index)),
        ("set", n.FunctionNode(None, t.VOID, (*index, value))),
    ):
        body = definitions.enter(_inside(top, header), function, TOP, MEMBER_BUDGET // 3)
        shown = (
            n.StringLiteral(word),
            n.ThisExpression(),
            *(n.VariableGet(p.name) for p in function.positional),
            *(_is_below(p, top.pick([t.OBJECT, t.NUM, t.INT])) for p in header.type_parameters),
        )
        functions.append(definitions.fill(body, 0, [print_(n.ListLiteral(t.ANYTHING, shown))]))
    signature = t.FunctionType(type_, tuple(p.type for p in index))
    getter = Operation(
        name,
        "method" if is_index else "getter",
        signature,
        header.this_type,
        header.type_parameters,
        extension=_use_of(header, name),
    )
    builder.accessors.append(
        Accessor(type_, MEMBER_BUDGET, partial(calls.call_any_instance, operation=getter))
    )
    if is_index:
        return n.Procedure("[]", functions[0]), n.Procedure("[]=", functions[1])
    return n.Procedure(name, functions[0], "getter"), n.Procedure(name, functions[1], "setter")


def _complete(
    top: Site, header: n.Extension, known: list[Operation], others: tuple[n.Procedure, ...] = ()
) -> None:
    builder = top.builder
    builder.hierarchy.extensions[header.name] = header
    # With an interface it has no operators, which would hide those that code expects of the interface.
    procedures = members(
        _inside(top, header),
        header.this_type,
        known,
        header.type_parameters,
        partial(_use_of, header),
        not header.interfaces,
    )
    accessors = len(builder.accessors)
    if top.has("shorthands") and top.chance(60):
        procedures += _accessor_pair(top, header)
    builder.hierarchy.extensions[header.name] = finished = replace(header, procedures=others + procedures)
    builder.extensions.append(finished)
    if header.is_type:
        builder.types.append(header.this_type)
    bindings = typegen.type_arguments(top, header.type_parameters, {}) or {}
    operations = [op for op in builder.operations if op.extension and op.extension.name == header.name]
    drive(top, t.substitute(header.this_type, bindings), operations, builder.accessors[accessors:])


@declaration("extensions", 5)
def extension(top: Site) -> None:
    parameters, on_type = _generic_over(top)
    _complete(top, n.Extension(top.builder.fresh("X"), on_type, type_parameters=parameters), [])


def _interface(top: Site, representation: t.DartType) -> tuple[t.InterfaceType | t.ExtensionType, ...]:
    earlier = [
        type_
        for type_ in top.builder.types
        if isinstance(type_, t.ExtensionType)
        and type_.representation == representation
        and not type_.arguments
    ]
    chosen: list[t.InterfaceType | t.ExtensionType] = []
    # Any two may declare the same operator, so only one of them is an extension type.
    if earlier and top.chance(60):
        chosen.append(top.pick(earlier))
    if isinstance(representation, t.InterfaceType) and top.chance(60):
        has_operators = chosen and _has_operators(top, chosen[0])
        above = [t.OBJECT, *[t.core_type("Comparable", t.NUM)] * top.subtyping.holds(representation, t.NUM)]
        options = above if has_operators else [representation, representation, *above]
        chosen += dict.fromkeys(top.pick(options) for _ in range(top.between(1, 2)))
    return tuple(chosen)


def _has_operators(top: Site, type_: t.DartType) -> bool:
    if not isinstance(type_, t.ExtensionType):
        return False
    declared = top.builder.hierarchy.extensions[type_.name]
    return any(p.name in OPERATORS for p in declared.procedures) or any(
        _has_operators(top, above) for above in declared.interfaces
    )


def _constructor(top: Site, header: n.Extension) -> n.Procedure:
    builder, name, type_ = top.builder, top.builder.fresh("make"), header.this_type
    assert isinstance(type_, t.ExtensionType)
    first = n.VariableDeclaration(builder.fresh("p"), header.on_type)
    extra = (
        n.VariableDeclaration(builder.fresh("p"), t.INT, definitions.default_value(top, t.INT)),
    ) * top.chance(50)
    function = n.FunctionNode(None, type_, (first,), named=extra, type_parameters=header.type_parameters)
    body = definitions.enter(top, function, "constructor", 20)
    body.depth, body.function = 2, None
    value = n.VariableGet(first.name) if header.type_parameters else body.expression(header.on_type)
    made: n.Statement = n.ReturnStatement(s.ExtensionTypeCreation(type_, value))
    if top.chance(35):
        made = n.Block((print_(name), made))
    signature = replace(function.type, type_parameters=())
    builder.operations.append(
        Operation(
            f"{header.name}.{name}",
            "static",
            signature,
            None,
            header.type_parameters,
            len(header.type_parameters),
            25,
        )
    )
    return n.Procedure(name, replace(function, body=made), "factory", is_static=True)


@declaration("extension-types", 5)
def extension_type(top: Site) -> None:
    builder = top.builder
    parameters, representation = _generic_over(top)
    header = n.Extension(
        builder.fresh("X"), representation, (), True, parameters, _interface(top, representation)
    )
    type_ = header.this_type
    known = [
        Operation(
            s.REPRESENTATION,
            "getter",
            t.FunctionType(representation),
            type_,
            parameters,
            extension=_use_of(header, ""),
        )
    ]
    inherited = [
        replace(operation, receiver=type_, accepts_subtype=False)
        for operation in builder.core_operations + builder.operations
        if operation.receiver in header.interfaces
        and not (
            operation.variables
            or operation.may_throw
            or operation.name in (*OPERATORS, s.REPRESENTATION, "remainder", "clamp")
        )
        and (operation.extension is None or operation.extension.is_type)
    ]
    known += builder.choices.shuffled(inherited)[:2]
    builder.hierarchy.extensions[header.name] = header
    _complete(top, header, known, (_constructor(top, header),) if top.chance(60) else ())
