"""Constants of every type that has them: collections, records and objects, with the classes of those."""

from collections.abc import Iterator
from dataclasses import replace

from generators import atoms, calls, definitions, typegen
from generators.features.object_model.objects import equality, to_string
from generators.features.values.constants import PRIMITIVES, identical, primitive
from generators.operations import Operation, match
from generators.registry import expression, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of, descendants


def constant_type(site: Site, depth: int = 0) -> t.DartType:
    classes = [
        t.substitute(maker.result, {v.name: t.INT for v in maker.variables})
        for maker in site.builder.constant_makers
    ]
    enums = [type_ for type_ in site.builder.types if typegen.is_enum(site, type_)]
    if depth >= 2:
        return site.pick([*PRIMITIVES, t.NUM, *enums])
    part, key = constant_type(site, depth + 1), site.pick([t.INT, t.STRING])
    composites = [
        typegen.list_of(part),
        typegen.list_of(part),
        t.core_type("Set", key),
        t.core_type("Map", key, part),
    ]
    return site.pick(
        [
            *composites,
            *classes,
            *classes,
            *[t.RecordType((part, t.BOOL))] * site.has("records"),
            *[part] * 4 * depth,
        ]
    )


def _keys(site: Site, type_: t.DartType) -> Iterator[n.Expression]:
    """Distinct, and seldom more than the first few."""
    order = [*site.builder.choices.shuffled([1, 2]), *range(3, 100)]
    return (n.IntLiteral(number) if type_ == t.INT else n.StringLiteral("k" * number) for number in order)


def _collection(site: Site, type_: t.InterfaceType, keys: Iterator[n.Expression], depth: int) -> n.Expression:
    def leaf() -> s.Element:
        if type_.name == "core::Set":
            return s.Element(next(keys))
        return s.Element(
            constant(site, type_.arguments[-1], depth + 1), next(keys) if type_.name == "core::Map" else None
        )

    def element(nesting: int) -> n.Statement:
        match site.weighted(
            [(3, "one"), (2 * (nesting < 2), "if"), (2 * (depth < 2), "spread"), (1, "nothing")]
        ):
            case "if":
                return n.IfStatement(
                    primitive(site, t.BOOL, 2),
                    element(nesting + 1),
                    element(nesting + 1) if site.chance(50) else None,
                )
            case "spread":
                return s.Spread(
                    n.ConstantExpression(_collection(site, type_, keys, depth + 1)), site.chance(20)
                )
            case "nothing":
                return s.Spread(n.NullLiteral(), is_null_aware=True)
        return leaf()

    count = site.between(1, 2)
    if site.has("collection-elements") and site.chance(60):
        return s.Collection(type_, tuple(element(0) for _ in range(count)))
    leaves = [leaf() for _ in range(count)]
    if type_.name == "core::Map":
        return n.MapLiteral(
            type_.arguments[0],
            type_.arguments[1],
            tuple(n.MapLiteralEntry(e.key, e.value) for e in leaves if e.key),
        )
    return (n.ListLiteral if type_.name == "core::List" else n.SetLiteral)(
        type_.arguments[0], tuple(e.value for e in leaves)
    )


def _makers(site: Site, type_: t.DartType) -> Iterator[tuple[Operation, dict[str, t.DartType]]]:
    for maker in site.builder.constant_makers:
        found: dict[str, t.DartType] = {}
        if match(maker.result, type_, {variable.name: None for variable in maker.variables}, found):
            yield maker, found


def has_constants(site: Site, type_: t.DartType) -> bool:
    if type_ in (*PRIMITIVES, t.NUM) or typegen.is_enum(site, type_):
        return True
    parts = t.components(type_)
    if typegen.is_core(type_, "Set", "Map") and parts[0] not in (t.INT, t.STRING):
        return False
    is_built = (
        typegen.is_core(type_, "List", "Set", "Map")
        or isinstance(type_, t.RecordType)
        or any(_makers(site, type_))
    )
    return is_built and all(has_constants(site, part) for part in parts)


def constant(site: Site, type_: t.DartType, depth: int = 0) -> n.Expression:
    """To stand within a constant. It is made of few values, so that two are often equal."""
    if type_ == t.NUM:
        return n.AsExpression(constant(site, t.INT, depth), type_)
    if type_ == t.INT and site.chance(70):
        return (
            invoke(n.IntLiteral(site.between(0, 1)), "+", n.IntLiteral(site.between(0, 1)))
            if site.chance(50)
            else n.IntLiteral(1)
        )
    if type_ in PRIMITIVES:
        return primitive(site, type_, 2)
    if enum_value := atoms.atom(site, type_):
        return enum_value
    if isinstance(type_, t.RecordType):
        named = (
            n.NamedExpression(field.name, constant(site, field.type, depth + 1)) for field in type_.named
        )
        positional = (constant(site, part, depth + 1) for part in type_.positional)
        return n.ConstantExpression(n.RecordLiteral(n.Arguments((*positional, *named))))
    assert isinstance(type_, t.InterfaceType)
    if typegen.is_core(type_, "List", "Set", "Map"):
        return n.ConstantExpression(_collection(site, type_, _keys(site, type_.arguments[0]), depth))
    maker, bindings = site.pick(list(_makers(site, type_)))
    signature = t.substitute(maker.signature, bindings)
    assert isinstance(signature, t.FunctionType)
    passed = calls.arguments(site, signature, make=lambda at, wanted: constant(at, wanted, depth + 1))
    if maker.kind == "constructor":
        return n.ConstantExpression(n.ConstructorInvocation(type_, maker.name, passed))
    return n.ConstantExpression(n.StaticInvocation(maker.name, replace(passed, types=type_.arguments)))


@expression(
    "constants",
    5,
    lambda type_: isinstance(type_, t.RecordType | t.InterfaceType) and type_ not in (*PRIMITIVES, t.NUM),
)
def constant_value(site: Site, type_: t.DartType) -> n.Expression | None:
    """Changing it throws."""
    site.spend(5)
    return constant(site, type_) if has_constants(site, type_) else None


@statement("constants", 6)
def canonical(site: Site) -> n.Statement:
    """Equal constants are one object, however each was made."""
    type_ = constant_type(site)
    one, other = constant(site, type_), constant(site, type_)
    site.spend(25)
    # Whether two records or two NaNs are identical is unspecified, and with it whether constants that hold them are.
    if any(isinstance(part, t.RecordType) or part == t.DOUBLE for part in descendants(type_)):
        return print_(n.ListLiteral(type_, (one, other)))
    test = identical(one, other)
    return print_(
        n.ListLiteral(t.OBJECT, (n.ConstantExpression(test) if site.chance(40) else test, copy_of(one)))
    )


class ConstantClasses:
    """A class with const constructors of every kind, and perhaps a subclass."""

    def __init__(self, top: Site) -> None:
        self.top, self.builder = top, top.builder
        self.parameters = (t.TypeParameter(top.builder.fresh("T")),) * (
            top.has("generics") and top.chance(40)
        )
        first = (
            t.TypeParameterType(self.parameters[0].name)
            if self.parameters
            else top.pick([t.INT, t.NUM, t.STRING])
        )
        self.first = n.VariableDeclaration(top.builder.fresh("a"), first)
        extra = top.pick([t.INT, t.BOOL, t.STRING])
        self.extra = n.VariableDeclaration(
            top.builder.fresh("a"), extra, definitions.default_value(top, extra)
        )
        self.is_named = top.chance(50)

    def _formals(self) -> n.FunctionNode:
        first, extra = replace(self.first), copy_of(self.extra)
        if self.is_named:
            return n.FunctionNode(n.Block(), t.VOID, (first,), named=(extra,))
        return n.FunctionNode(n.Block(), t.VOID, (first, extra), optional_count=1)

    def _computed(self) -> n.Expression:
        """From the optional parameter, or that itself."""
        read = n.VariableGet(self.extra.name)
        return (
            primitive(self.top, self.extra.type, 1, {self.extra.type: read}) if self.top.chance(50) else read
        )

    def _passed(self, extra: n.Expression) -> n.Arguments:
        return n.Arguments(
            (
                n.VariableGet(self.first.name),
                n.NamedExpression(self.extra.name, extra) if self.is_named else extra,
            )
        )

    def _add(self, header: n.Class, fields: tuple[n.Field, ...], steps: tuple[n.Statement, ...]) -> n.Class:
        top, builder, type_ = self.top, self.builder, header.this_type
        constructors = [n.Constructor("", self._formals(), steps, is_const=True)]
        procedures = [to_string(header.name, self.first.name, self.extra.name)]
        if top.chance(40):
            redirection = n.RedirectingInitializer("", self._passed(self._computed()))
            constructors.append(
                n.Constructor(builder.fresh("make"), self._formals(), (redirection,), is_const=True)
            )
        signature = replace(self._formals().type, return_type=type_)
        makers = [
            Operation(c.name, "constructor", signature, None, self.parameters, cost=6) for c in constructors
        ]
        if top.chance(50):
            creation = n.ConstructorInvocation(
                type_, top.pick(constructors).name, self._passed(n.VariableGet(self.extra.name))
            )
            function = replace(
                self._formals(),
                body=n.ReturnStatement(creation),
                return_type=type_,
                type_parameters=self.parameters,
            )
            procedures.append(n.Procedure(builder.fresh("make"), function, "factory", is_static=True))
            makers.append(
                Operation(
                    f"{header.name}.{procedures[-1].name}",
                    "static",
                    signature,
                    None,
                    self.parameters,
                    len(self.parameters),
                    8,
                )
            )
        if top.has("operators") and top.chance(50):
            procedures.append(equality(top, type_, self.first.name))
        made = replace(header, fields=fields, constructors=tuple(constructors), procedures=tuple(procedures))
        builder.add_class(made)
        builder.types.append(type_)
        builder.creators += makers
        builder.constant_makers += makers
        return made

    def add(self) -> n.Class:
        top, builder, stored = self.top, self.builder, (self.first, self.extra)
        steps = (
            n.FieldInitializer(self.first.name, n.VariableGet(self.first.name)),
            n.FieldInitializer(self.extra.name, self._computed()),
        )
        fields = tuple(n.Field(p.name, p.type, is_final=True) for p in stored)
        root = self._add(n.Class(builder.fresh("C"), type_parameters=self.parameters), fields, steps)
        builder.operations += [
            Operation(p.name, "getter", t.FunctionType(p.type), root.this_type, self.parameters)
            for p in stored
        ]
        if not top.chance(50):
            return root
        own = n.Field(builder.fresh("a"), t.INT, atoms.integer(top), is_final=True)
        heir = n.Class(builder.fresh("C"), root.this_type, type_parameters=self.parameters)
        return self._add(
            heir,
            (own,),
            (n.SuperInitializer(top.pick(root.constructors).name, self._passed(self._computed())),),
        )
