"""Something to call that has one caller and does little, so that a compiler may inline it or reshape its signature."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from generators import atoms, calls, helpers
from generators.scope import Variable
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import passing_on, print_
from machine.kernel.syntax.walk import copy_of

Values = Callable[[t.DartType], n.Expression]


@dataclass(frozen=True)
class Callees:
    """Parameters have one of the `types`. `values_over` makes the expressions of a callee from its parameters."""

    site: Site
    types: Sequence[t.DartType]
    values_over: Callable[[Sequence[Variable]], Values]

    def call(self, result: t.DartType, arguments: Values) -> n.Expression:
        site = self.site
        classes = site.has("classes")
        kinds = [(4, self._function), (2 * classes, self._method), (3 * classes, self._constructor)]
        header = self._header(result)
        return site.weighted(kinds)(header, self._passed(header, arguments))

    def _header(self, result: t.DartType) -> n.FunctionNode:
        site = self.site

        def parameter(is_optional: bool) -> n.VariableDeclaration:
            type_ = site.pick(self.types)
            default = atoms.small_atom(site, t.non_nullable(type_)) if is_optional else None
            return n.VariableDeclaration(site.builder.fresh("p"), type_, default)

        required = tuple(parameter(False) for _ in range(site.between(0, 2)))
        others = tuple(parameter(True) for _ in range(site.between(0 if required else 1, 2)))
        if site.chance(30):
            return n.FunctionNode(None, result, required + others, len(others))
        return n.FunctionNode(None, result, required, named=others)

    def _passed(self, header: n.FunctionNode, values: Values) -> n.Arguments:
        return calls.arguments(self.site, header.type, make=lambda _, type_: values(type_))

    def _values_in(self, header: n.FunctionNode) -> Values:
        return self.values_over(
            [Variable(p.name, p.type, True) for p in header.parameters if self.site.chance(75)]
        )

    def _shown(self, header: n.FunctionNode) -> list[n.Statement]:
        return [print_(n.VariableGet(p.name)) for p in header.parameters if self.site.chance(50)]

    def _with_body(self, header: n.FunctionNode) -> n.FunctionNode:
        result = n.ReturnStatement(self._values_in(header)(header.return_type))
        return replace(copy_of(header), body=n.Block((*self._shown(header), result)))

    def _function(self, header: n.FunctionNode, passed: n.Arguments) -> n.Expression:
        builder = self.site.builder
        name = builder.fresh("f")
        builder.procedures.append(builder.procedure(name, self._with_body(header)))
        if self.site.has("closures") and self.site.chance(15):
            return n.FunctionInvocation(n.StaticTearOff(name), passed)
        return n.StaticInvocation(name, passed)

    def _method(self, header: n.FunctionNode, passed: n.Arguments) -> n.Expression:
        """Of a class, or of either that or a subclass which overrides it."""
        site, builder = self.site, self.site.builder
        name = builder.fresh("m")

        def declare(supertype: t.InterfaceType, function: n.FunctionNode) -> n.ConstructorInvocation:
            made = n.Class(
                builder.fresh("C"),
                supertype,
                constructors=(copy_of(n.IMPLICIT_CONSTRUCTOR),),
                procedures=(builder.procedure(name, function),),
            )
            builder.add_class(made)
            return n.ConstructorInvocation(made.this_type)

        root = declare(t.OBJECT, self._with_body(header))
        if site.chance(50):
            return n.InstanceInvocation(root, name, passed)
        inherited = n.SuperMethodInvocation(name, self._passed(header, self._values_in(header)))
        override = replace(copy_of(header), body=n.ReturnStatement(inherited))
        heir = declare(root.type, override if site.chance(50) else self._with_body(header))
        receiver = n.ConditionalExpression(helpers.unknown(site), root, heir, root.type)
        return n.InstanceInvocation(receiver, name, passed)

    def _constructor(self, header: n.FunctionNode, passed: n.Arguments) -> n.Expression:
        """It stores the result itself, or leaves that to another constructor of its class or to its superclass."""
        site, builder = self.site, self.site.builder
        route = site.pick(["itself", "redirection", "superclass"])
        field = n.Field(builder.fresh("a"), header.return_type, is_final=site.chance(50))

        def constructor(name: str, formals: n.FunctionNode, step: n.Initializer) -> n.Constructor:
            shown = () if isinstance(step, n.RedirectingInitializer) else tuple(self._shown(formals))
            return n.Constructor(
                name, replace(copy_of(formals), body=n.Block(shown), return_type=t.VOID), (step,)
            )

        last = header if route == "itself" or site.chance(30) else self._header(field.type)
        storing = constructor("", last, n.FieldInitializer(field.name, self._values_in(last)(field.type)))
        made, name = n.Class(builder.fresh("C"), fields=(field,), constructors=(storing,)), ""
        if route != "itself":
            onward = passing_on(header) if last is header else self._passed(last, self._values_in(header))
            if route == "redirection":
                name = builder.fresh("make")
                first = constructor(name, header, n.RedirectingInitializer("", onward))
                made = replace(made, constructors=(storing, first))
            else:
                builder.add_class(made)
                first = constructor("", header, n.SuperInitializer("", onward))
                made = n.Class(builder.fresh("C"), made.this_type, constructors=(first,))
        builder.add_class(made)
        return n.InstanceGet(n.ConstructorInvocation(made.this_type, name, passed), field.name)
