"""Generic classes that pass their type arguments on to their supertypes: reordered, repeated, dropped or within other types."""

from collections.abc import Sequence
from dataclasses import replace

from generators import atoms, definitions, helpers, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of

_CLOSED = (t.INT, t.INT, t.NUM, t.STRING, t.OBJECT, t.ANYTHING, t.nullable(t.INT), t.NULL, t.NEVER)
_COST = 40


def _type_over(site: Site, variables: Sequence[t.DartType]) -> t.DartType:
    """They stand only where a supertype may have them."""
    core = site.pick(variables if variables and site.chance(80) else _CLOSED)
    forms = [
        (10, core),
        (4, t.nullable(core)),
        (3, typegen.list_of(core)),
        (1, t.FutureOrType(core)),
        (site.has("records"), t.RecordType((core,))),
        (site.has("closures"), t.FunctionType(core)),
    ]
    return site.weighted(forms)


def _instance(site: Site, declared: n.Class, variables: Sequence[t.DartType]) -> t.InterfaceType:
    return t.InterfaceType(
        declared.name, tuple(_type_over(site, variables) for _ in declared.type_parameters)
    )


def _sample(site: Site) -> n.Expression:
    if site.chance(30):
        return n.ListLiteral(site.pick(_CLOSED))
    return atoms.small_atom(site, site.pick([t.INT, t.INT, t.STRING, t.DOUBLE, t.NULL])) or n.NullLiteral()


class _Family:
    """Each class has one method that shows its own type arguments: it takes a value, tests one, or makes one."""

    def __init__(self, top: Site) -> None:
        self.top, self.builder = top, top.builder
        self.classes: list[n.Class] = []
        self.marker = replace(
            self._header("C"), is_abstract=True, constructors=(copy_of(n.IMPLICIT_CONSTRUCTOR),)
        )
        self.builder.add_class(self.marker)
        self.mixin = (
            self._with_method(replace(self._header("M"), kind="mixin")) if top.has("mixins") else None
        )
        for _ in range(top.between(2, 4)):
            self._add_class()

    def _header(self, prefix: str, at_least: int = 1) -> n.Class:
        fresh = self.builder.fresh
        parameters = (t.TypeParameter(fresh("T")) for _ in range(self.top.between(at_least, 2)))
        return n.Class(fresh(prefix), type_parameters=tuple(parameters))

    def _with_method(self, header: n.Class) -> n.Class:
        top, variables = self.top, header.this_type.arguments
        value = n.VariableDeclaration(self.builder.fresh("p"), t.ANYTHING)
        type_, read = _type_over(top, variables), n.VariableGet(value.name)
        result: n.Expression
        match top.pick(["takes"] * bool(variables) + ["tests", "makes"]):
            case "takes":
                taken = top.pick(variables)
                value = replace(value, type=t.nullable(taken) if top.chance(25) else taken, is_covariant=True)
                result = read if top.chance(50) else n.BoolLiteral(True)
            case "tests":
                result = n.IsExpression(read, type_)
            case _ if self.classes:
                result = n.IsExpression(
                    self._creation(variables), _instance(top, top.pick(self.classes), variables)
                )
            case _:
                result = n.IsExpression(n.ListLiteral(type_), typegen.list_of(_type_over(top, ())))
        function = n.FunctionNode(n.ReturnStatement(result), t.ANYTHING, (value,))
        declared = replace(header, procedures=(self.builder.procedure(self.builder.fresh("m"), function),))
        self.builder.add_class(declared)
        return declared

    def _add_class(self) -> None:
        top = self.top
        header = replace(
            self._header("C", int(not self.classes)), constructors=(copy_of(n.IMPLICIT_CONSTRUCTOR),)
        )
        variables, parent = header.this_type.arguments, t.OBJECT
        if self.classes and top.chance(85):
            parent = _instance(top, top.pick(self.classes), variables)

        def at_times(other: n.Class | None) -> tuple[t.InterfaceType, ...]:
            if other is None or self.builder.hierarchy.as_instance_of(parent, other.name) or top.chance(50):
                return ()
            return (_instance(top, other, variables),)

        header = replace(
            header, supertype=parent, mixins=at_times(self.mixin), interfaces=at_times(self.marker)
        )
        self.classes.append(self._with_method(header))

    def _creation(self, variables: Sequence[t.DartType]) -> n.ConstructorInvocation:
        return n.ConstructorInvocation(_instance(self.top, self.top.pick(self.classes), variables))

    def uses(self, site: Site) -> list[n.Statement]:
        """Of an object as each of its supertypes."""
        made = self._creation(())
        subject = n.VariableDeclaration(self.builder.fresh("v"), made.type, made, is_final=True)
        tests: list[n.Expression] = []
        calls: list[n.Statement] = []
        for declared in filter(None, (self.marker, self.mixin, *self.classes)):
            if (exact := self.builder.hierarchy.as_instance_of(made.type, declared.name)) is None:
                continue
            nearby = (typegen.related_type(site, a) if site.chance(60) else a for a in exact.arguments)
            tests.append(n.IsExpression(n.VariableGet(subject.name), replace(exact, arguments=tuple(nearby))))
            widest = replace(exact, arguments=(t.ANYTHING,) * len(exact.arguments))
            for method in declared.procedures:
                call = invoke(n.AsExpression(n.VariableGet(subject.name), widest), method.name, _sample(site))
                calls.append(helpers.guarded(site, print_(call)))
        site.spend(_COST)
        return [subject, print_(n.ListLiteral(t.BOOL, tuple(tests))), *calls]


@declaration("generics", 3)
def generic_supertypes(top: Site) -> None:
    family = _Family(top)
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0)
    statements = [statement for _ in range(top.between(1, 2)) for statement in family.uses(body)]
    add_entry(top, n.FunctionNode(n.Block(tuple(statements))), body)
