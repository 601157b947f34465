"""Classes, mixins and enums that extend, apply and implement each other, with one member declared in every way.

Each new declaration has a signature that is a valid override of all before it, so it can always be made complete.
"""

from collections.abc import Callable
from dataclasses import replace

from generators import atoms, definitions, helpers
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.registry import WEB, declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import passing_on, print_
from machine.kernel.syntax.names import setter_name
from machine.kernel.verifier.members import declarations_of, implementation
from machine.kernel.verifier.overrides import check_overrides
from machine.kernel.verifier.scope import Problem, Scope

OVERRIDES = "overrides"
_RESULTS = (t.ANYTHING, t.OBJECT, t.NUM, t.INT)
_PARAMETERS = (t.INT, t.NUM, t.OBJECT, t.ANYTHING)


def _is_concrete(declared: n.Class) -> bool:
    return declared.kind != "mixin" and not declared.is_abstract


class _Ladder:
    def __init__(self, top: Site) -> None:
        self.top, self.builder = top, top.builder
        self.scope = Scope(n.Program(()), self.builder.hierarchy, top.subtyping)
        self.form = top.pick(["method", "method", "getter", "property", "property", "operator"])
        self.name = (
            top.pick(["*", "%", "&", ">>", ">=", "[]"])
            if self.form == "operator"
            else self.builder.fresh("m")
        )
        self.optional = self.builder.fresh("p") if top.chance(50) else ""
        self.level = top.between(0, 1)
        self.declared: list[n.Class] = []

    def _is_valid(self, declared: n.Class) -> bool:
        self.builder.hierarchy.add(declared)
        try:
            check_overrides(declared, self.scope)
        except Problem:
            return False
        return True

    # Supertypes

    def _superclasses(self, type_: t.InterfaceType | None) -> list[t.InterfaceType]:
        return (
            [type_, *self._superclasses(self.builder.hierarchy.classes[type_.name].supertype)]
            if type_
            else []
        )

    def _can_apply(self, mixin: n.Class, header: n.Class) -> bool:
        is_mixable = mixin.kind == "mixin" or (mixin.kind, mixin.supertype, mixin.mixins) == (
            "class",
            t.OBJECT,
            (),
        )
        is_mixable &= not any(procedure.is_forwarder for procedure in mixin.procedures)
        if not is_mixable or mixin.this_type in header.supertypes or (header.kind == "enum" and mixin.fields):
            return False
        application = n.Class(
            self.builder.fresh("A"),
            header.supertype,
            mixins=(*header.mixins, mixin.this_type),
            is_abstract=True,
        )
        return mixin.supertype in self._superclasses(header.supertype) and self._is_valid(application)

    def _header(self) -> n.Class:
        top, fresh = self.top, self.builder.fresh
        kind = top.weighted([(5, "class"), (3, "abstract"), (4, "mixin"), (2 * bool(self.declared), "enum")])
        header = n.Class(fresh("C"), is_abstract=kind == "abstract")
        if kind in ("mixin", "enum"):
            values = (n.EnumValue(fresh("k")),) * (kind == "enum")
            header = n.Class(fresh(kind[0].upper()), kind="enum" if values else "mixin", enum_values=values)
        earlier = [other for other in self.declared if other.kind != "enum"]
        parents = [other for other in earlier if other.kind == "class"]
        if parents and kind != "enum" and top.chance(40 if kind == "mixin" else 65):
            header = replace(header, supertype=top.pick(parents).this_type)
        for other in self.builder.choices.shuffled(earlier):
            if kind != "mixin" and top.chance(65) and self._can_apply(other, header):
                header = replace(header, mixins=(*header.mixins, other.this_type))
            elif other.this_type not in header.supertypes and top.chance(45):
                header = replace(header, interfaces=(*header.interfaces, other.this_type))
        return header

    # Members

    def _signature(self) -> n.FunctionNode:
        fresh, result = self.builder.fresh, _RESULTS[self.level]
        if self.form in ("getter", "property"):
            return n.FunctionNode(None, result)
        first = n.VariableDeclaration(fresh("p"), _PARAMETERS[self.level])
        extra = (n.VariableDeclaration(self.optional or fresh("p"), t.INT, atoms.integer(self.top)),) * (
            self.form == "method" and self.level > 1
        )
        if self.optional:
            return n.FunctionNode(None, result, (first,), named=extra)
        return n.FunctionNode(None, result, (first, *extra), len(extra))

    def _access(self, receiver: n.Expression | None, is_setter: bool = False) -> n.Expression:
        """Without a receiver, on `super`. An integer suits every signature."""
        value = n.IntLiteral(self.top.between(0, 9))
        if is_setter:
            return (
                n.InstanceSet(receiver, self.name, value)
                if receiver
                else n.SuperPropertySet(self.name, value)
            )
        if self.form in ("getter", "property"):
            return n.InstanceGet(receiver, self.name) if receiver else n.SuperPropertyGet(self.name)
        passed = n.Arguments((value,))
        return (
            n.InstanceInvocation(receiver, self.name, passed)
            if receiver
            else n.SuperMethodInvocation(self.name, passed)
        )

    def _procedure(self, header: n.Class, style: str, is_setter: bool) -> n.Procedure:
        function = self._signature()
        made = n.Procedure(self.name, function, "getter" if self.form in ("getter", "property") else "method")
        if is_setter:
            function = n.FunctionNode(
                None, t.VOID, (n.VariableDeclaration(self.builder.fresh("p"), t.ANYTHING),)
            )
            made = n.Procedure(self.name, function, "setter")
        if style != "body":
            return replace(made, is_forwarder=style == "forwarder", is_external=style == "external")
        shown = n.ListLiteral(t.ANYTHING, (n.StringLiteral(header.name), *passing_on(function).expressions))
        steps = [print_(shown)]
        if self._inherits(header, is_setter) and self.top.chance(60):
            steps.append(print_(self._access(None, is_setter)))
        steps += [] if is_setter else [n.ReturnStatement(n.IntLiteral(len(self.declared)))]
        return replace(made, function=replace(function, body=n.Block(tuple(steps))))

    def _inherits(self, header: n.Class, is_setter: bool) -> bool:
        selector = setter_name(self.name) if is_setter else self.name
        return implementation(header.this_type, selector, self.scope, skip_own=True) is not None

    def _handler(self, owner: str) -> n.Procedure:
        invocation = n.VariableDeclaration(self.builder.fresh("p"), t.core_type("Invocation"))
        passed = n.InstanceGet(n.VariableGet(invocation.name), "positionalArguments")
        body = n.Block(
            (
                print_(n.ListLiteral(t.OBJECT, (n.StringLiteral(owner), passed))),
                n.ReturnStatement(n.IntLiteral(-1)),
            )
        )
        return n.Procedure("noSuchMethod", n.FunctionNode(body, t.DYNAMIC, (invocation,)))

    def _with_member(self, header: n.Class) -> n.Class:
        top, has_setter, is_concrete = self.top, self.form == "property", _is_concrete(header)
        style = top.weighted(
            [
                (6, "body"),
                (5 * (self.form in ("getter", "property")), "field"),
                (4 * (not is_concrete), "abstract"),
                (
                    3
                    * (
                        is_concrete and not self._inherits(header, False) and not self._inherits(header, True)
                    ),
                    "forwarder",
                ),
                (int(not top.has(WEB) and top.has("exceptions")), "external"),
            ]
        )
        if style == "field":
            is_enum, type_ = header.kind == "enum", _RESULTS[self.level]
            is_final = is_enum or not has_setter or type_ != t.ANYTHING
            field = n.Field(
                self.name, type_, n.IntLiteral(len(self.declared)), is_final, not is_enum and top.chance(25)
            )
            setters = [self._procedure(header, "body", True)] if has_setter and is_final else []
            return replace(header, fields=(field,), procedures=tuple(setters))
        procedures = [
            self._procedure(header, style, is_setter) for is_setter in (False, True)[: 1 + has_setter]
        ]
        return replace(
            header, procedures=(*procedures, *([self._handler(header.name)] if style == "forwarder" else []))
        )

    def add(self) -> None:
        header = self._header()
        if not self._is_valid(header) or header.supertypes == (t.OBJECT,) or self.top.chance(45):
            self.level = min(len(_RESULTS) - 1, self.level + (bool(self.declared) and self.top.chance(40)))
            header = self._with_member(header)
        self.declared.append(header)
        self.builder.add_class(header)

    def uses(self, site: Site, declared: n.Class) -> list[n.Statement]:
        """Of one instance, as its own type and as a supertype."""
        instance: n.Expression = n.ConstructorInvocation(declared.this_type)
        if declared.enum_values:
            instance = n.StaticGet(f"{declared.name}.{declared.enum_values[0].name}")
        ancestors = self.builder.hierarchy.ancestors(declared.name).values()
        views = [type_ for type_ in ancestors if any(declarations_of(type_, self.name, self.scope))]
        holder = n.VariableDeclaration(self.builder.fresh("v"), site.pick(views), instance, is_final=True)
        accesses = [
            self._access(n.VariableGet(holder.name), is_setter)
            for is_setter in (True, False)[self.form != "property" :]
        ]
        if self.form == "method":
            torn = n.InstanceGet(n.VariableGet(holder.name), self.name)
            accesses.append(
                n.IsExpression(torn, t.FunctionType(site.pick(_RESULTS), (site.pick(_PARAMETERS),)))
            )
        site.spend(15 * len(self.declared))
        shown = list(map(print_, accesses))
        return [holder, helpers.guarded(site, *shown)] if site.has("exceptions") else [holder, *shown]


@declaration(OVERRIDES, 8)
def overriding_members(top: Site) -> None:
    ladder = _Ladder(top)
    while len(ladder.declared) < 4 or (len(ladder.declared) < 7 and not _is_concrete(ladder.declared[-1])):
        ladder.add()
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0)
    uses = [use for declared in filter(_is_concrete, ladder.declared) for use in ladder.uses(body, declared)]
    add_entry(top, n.FunctionNode(n.Block(tuple(uses))), body)


@declaration(OVERRIDES, 3)
def inherited_into_covariance(top: Site) -> None:
    """A class inherits a member that checks nothing, and implements an interface in which its parameter is covariant."""
    builder, fresh = top.builder, top.builder.fresh
    name, is_setter = fresh("m"), top.chance(35)
    narrow, wide = top.pick(
        [(t.INT, t.NUM), (t.INT, t.ANYTHING), (t.nullable(t.INT), t.ANYTHING), (t.STRING, t.OBJECT)]
    )

    def member(
        type_: t.DartType, is_covariant: bool, body: Callable[[n.Expression], n.Statement | None]
    ) -> tuple[n.Procedure]:
        parameter = n.VariableDeclaration(fresh("p"), type_, is_covariant=is_covariant)
        function = n.FunctionNode(body(n.VariableGet(parameter.name)), t.VOID, (parameter,))
        return (n.Procedure(name, function, "setter" if is_setter else "method"),)

    def call(receiver: n.Expression | None, value: n.Expression) -> n.Statement:
        if is_setter:
            return n.ExpressionStatement(
                n.InstanceSet(receiver, name, value) if receiver else n.SuperPropertySet(name, value)
            )
        passed = n.Arguments((value,))
        return n.ExpressionStatement(
            n.InstanceInvocation(receiver, name, passed)
            if receiver
            else n.SuperMethodInvocation(name, passed)
        )

    generic = (t.TypeParameter(fresh("T")),) * top.chance(60)
    taken = t.TypeParameterType(generic[0].name) if generic else wide
    interface = n.Class(
        fresh("C"), type_parameters=generic, procedures=member(taken, True, lambda _: None), is_abstract=True
    )
    is_mixin = top.chance(40)
    source = n.Class(
        fresh("M" if is_mixin else "C"),
        procedures=member(narrow, False, print_),
        kind="mixin" if is_mixin else "class",
    )
    heir = n.Class(
        fresh("C"),
        t.OBJECT if is_mixin else source.this_type,
        (t.InterfaceType(interface.name, (narrow,) * len(generic)),),
        (source.this_type,) * is_mixin,
        procedures=member(narrow, True, lambda value: call(None, value)),
    )
    for declared in (interface, source, heir):
        builder.add_class(declared)
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0)
    view = n.VariableDeclaration(
        fresh("v"),
        t.InterfaceType(interface.name, (wide,) * len(generic)),
        n.ConstructorInvocation(heir.this_type),
    )
    calls = [
        helpers.guarded(body, call(n.VariableGet(view.name), body.expression(type_)))
        for type_ in (narrow, wide, wide)
    ]
    body.spend(30)
    add_entry(top, n.FunctionNode(n.Block((view, *calls))), body)
