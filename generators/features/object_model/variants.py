"""Generic enums with constructors of every kind, and generic sealed classes."""

from dataclasses import replace

from generators import atoms, definitions, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.features.object_model.objects import storing
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of

_ARGUMENTS = (t.INT, t.INT, t.STRING, t.BOOL, t.nullable(t.INT), t.NUM)


def _atom_of(site: Site, type_: t.DartType) -> n.Expression:
    return atoms.small_atom(site, type_) or n.NullLiteral()


def _classifying(value: n.Expression, patterns: list[n.Pattern]) -> n.Statement:
    cases = (
        s.SwitchExpressionCase(s.PatternGuard(pattern), n.IntLiteral(index))
        for index, pattern in enumerate(patterns)
    )
    return print_(s.SwitchExpression(value, tuple(cases), t.INT))


@declaration("enums", 2)
def enum_with_constructors(top: Site) -> None:
    builder, fresh = top.builder, top.builder.fresh
    generic = (t.TypeParameter(fresh("T")),) * (top.has("generics") or top.chance(30))
    header = n.Class(fresh("E"), type_parameters=generic, kind="enum")
    held = t.TypeParameterType(generic[0].name) if generic else top.pick(_ARGUMENTS)
    field, plain = storing(fresh("a"), held)
    parameter = n.VariableDeclaration(fresh("p"), held)
    function, passed = n.FunctionNode(n.Block(), t.VOID, (parameter,)), n.VariableGet(parameter.name)
    named = n.Constructor(fresh("make"), function, (n.FieldInitializer(field.name, passed),), is_const=True)
    redirection = n.RedirectingInitializer(top.pick(["", named.name]), n.Arguments((copy_of(passed),)))
    constructors = (
        plain,
        named,
        n.Constructor(fresh("make"), copy_of(function), (redirection,), is_const=True),
    )

    def value() -> n.EnumValue:
        types = (top.pick(_ARGUMENTS),) * len(generic)
        return n.EnumValue(
            fresh("k"),
            n.Arguments((_atom_of(top, types[0] if types else held),), types),
            top.pick(constructors).name,
        )

    values, index = tuple(value() for _ in range(top.between(2, 3))), n.VariableDeclaration(fresh("p"), t.INT)
    widest = t.InterfaceType(header.name, (t.DYNAMIC,) * len(generic))
    chosen = invoke(n.StaticGet(f"{header.name}.values"), "[]", n.VariableGet(index.name))
    lookup = n.FunctionNode(
        n.ReturnStatement(n.AsExpression(chosen, header.this_type)),
        header.this_type,
        (index,),
        type_parameters=generic,
    )
    factory = n.Procedure(fresh("make"), lookup, "factory", is_static=True)
    builder.add_class(
        replace(header, enum_values=values, fields=(field,), constructors=constructors, procedures=(factory,))
    )
    body, uses = definitions.enter(top, n.FunctionNode(None), TOP, 0), list[n.Statement]()
    for position in range(len(values)):
        made = n.StaticInvocation(
            f"{header.name}.{factory.name}", n.Arguments((n.IntLiteral(position),), widest.arguments)
        )
        tested = t.InterfaceType(header.name, (top.pick(_ARGUMENTS),) * len(generic))
        patterns: list[n.Pattern] = [
            s.ConstantPattern(n.StaticGet(f"{header.name}.{v.name}"))
            for v in builder.choices.shuffled(values)
        ]
        shown = (
            copy_of(made),
            n.InstanceGet(copy_of(made), field.name),
            n.IsExpression(copy_of(made), tested),
        )
        uses += [print_(n.ListLiteral(t.ANYTHING, shown)), _classifying(made, patterns)]
    body.spend(60)
    add_entry(top, n.FunctionNode(n.Block(tuple(uses))), body)


@declaration("sealed", 3)
def generic_sealed_class(top: Site) -> None:
    """Its subclasses pass its type argument on, fix it, or build it from their own."""
    builder, fresh, argument = top.builder, top.builder.fresh, top.pick(_ARGUMENTS)
    root = n.Class(
        fresh("C"), type_parameters=(t.TypeParameter(fresh("T")),), is_abstract=True, kind="sealed"
    )
    builder.add_class(root)
    matched = t.InterfaceType(root.name, (t.nullable(argument) if top.chance(30) else argument,))
    instances: list[n.Expression] = []
    patterns: list[n.Pattern] = []
    for _ in range(top.between(2, 3)):
        variable = t.TypeParameterType(fresh("T"))
        passed = top.pick([variable, variable, argument, t.nullable(variable), typegen.list_of(variable)])
        generic, parent = (
            (t.TypeParameter(variable.name),) * bool(passed.free_variables),
            t.InterfaceType(root.name, (passed,)),
        )
        is_extended = top.chance(65)
        heir = n.Class(
            fresh("C"),
            parent if is_extended else t.OBJECT,
            () if is_extended else (parent,),
            type_parameters=generic,
        )
        builder.add_class(heir)
        instance = t.InterfaceType(heir.name, (argument,) * len(generic))
        if top.subtyping.holds(instance, matched):
            instances.append(n.ConstructorInvocation(instance))
        covering = matched.arguments if passed == variable else (t.DYNAMIC,) * len(generic)
        patterns += [
            s.ObjectPattern(t.InterfaceType(heir.name, covering)),
            *[s.ObjectPattern(instance)] * top.chance(25),
        ]
    body, each = (
        definitions.enter(top, n.FunctionNode(None), TOP, 0),
        n.VariableDeclaration(fresh("x"), matched, is_final=True),
    )
    turn = n.Block((_classifying(n.VariableGet(each.name), builder.choices.shuffled(patterns)),))
    body.spend(40)
    add_entry(
        top,
        n.FunctionNode(n.Block((n.ForInStatement(each, n.ListLiteral(matched, tuple(instances)), turn),))),
        body,
    )
