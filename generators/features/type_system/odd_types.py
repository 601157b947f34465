"""The types that ordinary code seldom names, in each position that takes a type.

Many have no values, or none that can be printed, so what shows is how they relate to other types.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from generators import atoms, definitions, helpers, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.features.values.constants import identical
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of

_SIMPLE = (
    t.VOID,
    t.VOID,
    t.VOID,
    t.NEVER,
    t.NEVER,
    t.NULL,
    t.NULL,
    t.DYNAMIC,
    t.DYNAMIC,
    t.ANYTHING,
    t.INT,
    t.FUNCTION,
    t.RECORD,
    t.RecordType(),
)


def _function_type(site: Site, depth: int) -> t.FunctionType:
    bound = odd_type(site, depth + 1) if site.chance(40) else t.ANYTHING
    generic = t.with_defaults(
        [t.TypeParameter(site.builder.fresh("T"), t.ANYTHING if bound == t.VOID else bound)] * site.chance(55)
    )

    def part() -> t.DartType:
        return (
            t.TypeParameterType(generic[0].name) if generic and site.chance(45) else odd_type(site, depth + 1)
        )

    required = tuple(part() for _ in range(site.between(0, 1)))
    optional = (t.nullable(part()),) * site.chance(20)
    named = (t.NamedType("a", t.nullable(part()), site.chance(50)),) * (not optional and site.chance(20))
    return t.FunctionType(part(), required + optional, len(optional), named, generic)


def odd_type(site: Site, depth: int = 0) -> t.DartType:
    wrappers = [
        type_ for type_ in site.builder.types if isinstance(type_, t.ExtensionType) and not type_.arguments
    ]
    nests = depth < 2
    options: list[tuple[int, Callable[[], t.DartType]]] = [
        (6 + 4 * depth, lambda: site.pick(_SIMPLE)),
        (2 * bool(wrappers), lambda: site.pick(wrappers)),
        (5 * nests, lambda: _function_type(site, depth)),
        (2 * nests, lambda: typegen.record_type(site, lambda: odd_type(site, depth + 1))),
        (3 * nests, lambda: typegen.list_of(odd_type(site, depth + 1))),
        (2 * nests, lambda: t.FutureOrType(odd_type(site, depth + 1))),
        (2 * nests, lambda: t.nullable(odd_type(site, depth + 1))),
    ]
    return site.weighted(options)()


def _function_of(site: Site, type_: t.FunctionType) -> n.Expression:
    """It is never called."""
    fresh = site.builder.fresh
    type_ = t.rename_parameters(type_, [fresh("T") for _ in type_.type_parameters])
    required = type_.required_count
    types = (*type_.positional[:required], *map(t.nullable, type_.positional[required:]))
    positional = tuple(n.VariableDeclaration(fresh("p"), part) for part in types)
    named = tuple(
        n.VariableDeclaration(p.name, t.nullable(p.type), is_required=p.is_required) for p in type_.named
    )
    body = n.Block() if type_.return_type == t.VOID else n.ReturnStatement(n.Throw(n.IntLiteral(0)))
    function = n.FunctionNode(
        body,
        type_.return_type,
        positional,
        type_.optional_count,
        named,
        t.with_defaults(type_.type_parameters),
    )
    site.builder.procedures.append(made := n.Procedure(fresh("f"), function))
    return n.StaticTearOff(made.name)


def _value_of(site: Site, type_: t.DartType) -> n.Expression | None:
    """Of that type or a subtype, if it has values."""
    match type_:
        case t.NullType():
            return n.NullLiteral()
        case t.NullableType(inner):
            return (None if site.chance(40) else _value_of(site, inner)) or n.NullLiteral()
        case t.FutureOrType(inner):
            return _value_of(site, inner)
        case t.FunctionType():
            return _function_of(site, type_)
        case t.InterfaceType("core::Function"):
            return _function_of(site, _function_type(site, 1))
        case t.InterfaceType("core::Record"):
            return n.RecordLiteral(n.Arguments())
        case t.InterfaceType("core::List", (element,)):
            return n.ListLiteral(element)
        case t.RecordType(positional, named):
            parts = list(filter(None, (_value_of(site, part) for part in t.components(type_))))
            if len(parts) < len(t.components(type_)):
                return None
            by_name = (
                n.NamedExpression(field.name, part)
                for field, part in zip(named, parts[len(positional) :], strict=True)
            )
            return n.RecordLiteral(n.Arguments((*parts[: len(positional)], *by_name)))
        case t.ExtensionType():
            return site.leaf(type_)
    return None if type_ == t.NEVER else atoms.small_atom(site, t.INT)


@dataclass(frozen=True)
class _Position:
    """Each public method puts the type in one kind of position, and gives the statements that show what comes of it."""

    site: Site
    type: t.DartType

    def _fresh(self, prefix: str) -> str:
        return self.site.builder.fresh(prefix)

    def _nearby(self) -> t.DartType:
        near = typegen.related_type(self.site, self.type) if self.site.chance(70) else odd_type(self.site, 1)
        return t.DYNAMIC if near == t.VOID else near

    def _is_below(self, type_: t.DartType) -> n.Expression:
        return n.IsExpression(n.ListLiteral(type_), typegen.list_of(self._nearby()))

    def _value(self) -> n.Expression:
        """Where the type has none, it throws."""
        return _value_of(self.site, self.type) or n.Throw(n.IntLiteral(0))

    def _examined(self, read: n.Expression) -> n.Statement:
        if self.type != t.VOID:
            return print_(n.IsExpression(read, self._nearby()))
        return (
            print_(n.ListLiteral(t.VOID, (read,)))
            if isinstance(read, n.VariableGet)
            else n.ExpressionStatement(read)
        )

    def in_variable(self) -> list[n.Statement]:
        variable = n.VariableDeclaration(
            self._fresh("v"), self.type, self._value(), self.site.chance(30), self.site.chance(30)
        )
        if self.site.chance(30):
            each = replace(variable, initializer=None, is_late=False)
            return [
                n.ForInStatement(
                    each,
                    n.ListLiteral(self.type, (self._value(),)),
                    n.Block((self._examined(n.VariableGet(each.name)),)),
                )
            ]
        return [variable, self._examined(n.VariableGet(variable.name))]

    def in_signature(self) -> list[n.Statement]:
        is_optional = t.accepts_null(self.type) and self.site.chance(40)
        parameter = n.VariableDeclaration(self._fresh("p"), self.type)
        result = n.ReturnStatement(None if self.type == t.VOID else n.VariableGet(parameter.name))
        function = n.FunctionNode(
            n.Block((self._examined(n.VariableGet(parameter.name)), result)),
            self.type,
            (parameter,),
            int(is_optional),
        )
        name, passed = (
            self._fresh("g"),
            n.Arguments(() if is_optional and self.site.chance(50) else (self._value(),)),
        )
        if self.site.chance(50):
            return [
                n.FunctionDeclaration(name, function),
                self._examined(n.FunctionInvocation(n.VariableGet(name), passed)),
            ]
        self.site.builder.procedures.append(n.Procedure(name, function))
        return [self._examined(n.StaticInvocation(name, passed))]

    def in_field(self) -> list[n.Statement]:
        site, builder = self.site, self.site.builder
        field = n.Field(self._fresh("a"), self.type, self._value(), site.chance(40), site.chance(30))
        if site.chance(30):
            builder.fields.append(field)
            return [self._examined(n.StaticGet(field.name))]
        result = (
            n.Block()
            if self.type == t.VOID
            else n.ReturnStatement(n.InstanceGet(n.ThisExpression(), field.name))
        )
        getter = n.Procedure(self._fresh("m"), n.FunctionNode(result, self.type), "getter")
        builder.add_class(owner := n.Class(self._fresh("C"), fields=(field,), procedures=(getter,)))
        return [self._examined(n.InstanceGet(n.ConstructorInvocation(owner.this_type), getter.name))]

    def in_type_argument(self) -> list[n.Statement]:
        site, builder, variable = self.site, self.site.builder, t.TypeParameterType(self._fresh("T"))
        other = n.VariableDeclaration(self._fresh("p"), t.ANYTHING)
        tests = n.ListLiteral(
            t.BOOL, (n.IsExpression(n.VariableGet(other.name), variable), self._is_below(variable))
        )
        method = n.Procedure(self._fresh("m"), n.FunctionNode(n.Block((print_(tests),)), t.VOID, (other,)))
        generic = n.Class(
            self._fresh("C"), type_parameters=(t.TypeParameter(variable.name),), procedures=(method,)
        )
        builder.add_class(generic)
        made = t.InterfaceType(generic.name, (self.type,))
        if use := site.pick(["", "extends", "with"]):
            heir = (
                n.Class(self._fresh("C"), made)
                if use == "extends"
                else n.Class(self._fresh("C"), mixins=(made,))
            )
            builder.add_class(heir)
            made = heir.this_type
        value = _value_of(site, self._nearby()) or n.NullLiteral()
        return [n.ExpressionStatement(invoke(n.ConstructorInvocation(made), method.name, value))]

    def in_bound(self) -> list[n.Statement]:
        bound = typegen.list_of(self.type) if self.type == t.VOID or self.site.chance(20) else self.type
        generic, name = t.with_defaults([t.TypeParameter(self._fresh("T"), bound)]), self._fresh("f")
        shown = print_(self._is_below(t.TypeParameterType(generic[0].name)))
        self.site.builder.procedures.append(
            n.Procedure(name, n.FunctionNode(n.Block((shown,)), type_parameters=generic))
        )
        dynamic = n.DynamicInvocation(
            n.StaticTearOff(name), "call", n.Arguments((), (self._nearby(),) * self.site.chance(50))
        )
        return [
            n.ExpressionStatement(n.StaticInvocation(name, n.Arguments((), (bound,)))),
            n.ExpressionStatement(dynamic),
        ]

    def in_pattern(self) -> list[n.Statement]:
        matched = typegen.list_of(self.type) if self.type == t.VOID else self.type
        value = n.AsExpression(_value_of(self.site, matched) or n.Throw(n.IntLiteral(0)), matched)
        patterns = [
            s.WildcardPattern(self._nearby()),
            s.ListPattern(self.type),
            s.VariablePattern(self._fresh("b"), matched),
            s.WildcardPattern(),
        ]
        cases = (
            s.SwitchExpressionCase(s.PatternGuard(pattern), n.IntLiteral(index))
            for index, pattern in enumerate(patterns)
        )
        return [print_(s.SwitchExpression(value, tuple(cases), t.INT))]

    def in_operation(self) -> list[n.Statement]:
        tested = typegen.list_of(self.type) if self.type == t.VOID else self.type
        value = _value_of(self.site, self._nearby()) or n.NullLiteral()
        if self.site.chance(50):
            return [n.ExpressionStatement(n.AsExpression(value, tested)), print_("cast")]
        thrown = n.ExpressionStatement(n.Throw(n.AsExpression(value, t.OBJECT)))
        clauses = (
            n.Catch(n.Block((print_("caught"),)), t.non_nullable(tested)),
            n.Catch(n.Block((print_("missed"),))),
        )
        return [n.TryCatch(n.Block((thrown,)), clauses)]

    def in_constant(self) -> list[n.Statement]:
        one, other = (n.ConstantExpression(n.ListLiteral(type_)) for type_ in (self.type, self._nearby()))
        tests = (
            identical(one, other),
            n.ConstantExpression(n.IsExpression(copy_of(one), typegen.list_of(self._nearby()))),
        )
        return [print_(n.ListLiteral(t.BOOL, tests))]

    def in_extension(self) -> list[n.Statement]:
        builder, name = self.site.builder, self._fresh("X")
        # No representation may be a bottom type.
        is_type = self.site.has("extension-types") and self.type != t.NEVER and self.site.chance(50)
        on_type = typegen.list_of(self.type) if self.type == t.NEVER else self.type
        getter = n.Procedure(
            self._fresh("m"), n.FunctionNode(n.ReturnStatement(n.StringLiteral(name)), t.STRING), "getter"
        )
        builder.extensions.append(made := n.Extension(name, on_type, (getter,), is_type))
        builder.hierarchy.extensions[name] = made
        if (value := _value_of(self.site, on_type)) is None:
            return [print_(self._is_below(made.this_type))]
        if isinstance(made.this_type, t.ExtensionType) and is_type:
            value = s.ExtensionTypeCreation(made.this_type, value)
        return [
            print_(self._is_below(made.this_type)),
            print_(s.ExtensionInvocation(name, value, getter.name, is_explicit=not is_type)),
        ]


_POSITIONS = [method for name, method in vars(_Position).items() if name.startswith("in_")]


@declaration("odd-types", 8)
def odd_types_in_positions(top: Site) -> None:
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0)
    uses = [
        helpers.guarded(body, *top.pick(_POSITIONS)(_Position(body, odd_type(body))))
        for _ in range(top.between(4, 6))
    ]
    body.spend(20 * len(uses))
    add_entry(top, n.FunctionNode(n.Block(tuple(uses))), body)
