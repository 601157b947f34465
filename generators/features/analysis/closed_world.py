"""What an analysis of the whole program can prove, next to what it cannot.

It folds any literal, so a condition that it must take both ways is parsed from a string.
"""

from dataclasses import dataclass, replace

from generators import atoms, calls, definitions, helpers, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry, branches
from generators.features.core.uses import local, observe
from generators.features.object_model.objects import MEMBER_BUDGET
from generators.registry import declaration, expression
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.walk import copy_of

CLOSED_WORLD = "closed-world"


@expression(CLOSED_WORLD, 6)
def unfoldable(site: Site, type_: t.DartType) -> n.Expression:
    then, otherwise = branches(site, type_, 2)
    return n.ConditionalExpression(helpers.unknown(site), then(site), otherwise(site), type_)


@dataclass(frozen=True)
class _Interface:
    """A method, and a property that each implementation has as a field."""

    type: t.InterfaceType
    method: n.Procedure
    field: n.Field

    @property
    def declaration(self) -> n.Class:
        name, type_ = self.field.name, self.field.type
        setter = n.FunctionNode(None, t.VOID, (n.VariableDeclaration("value", type_),))
        accessors = (
            n.Procedure(name, n.FunctionNode(None, type_), "getter"),
            n.Procedure(name, setter, "setter"),
        )
        return n.Class(
            self.type.name,
            constructors=(copy_of(n.IMPLICIT_CONSTRUCTOR),),
            procedures=(self.method, *accessors),
            is_abstract=True,
        )


def _with_other_defaults(top: Site, header: n.FunctionNode) -> n.FunctionNode:
    def changed(parameter: n.VariableDeclaration) -> n.VariableDeclaration:
        if parameter.initializer is None or not top.chance(50):
            return parameter
        return replace(parameter, initializer=definitions.default_value(top, parameter.type))

    return replace(
        header, positional=tuple(map(changed, header.positional)), named=tuple(map(changed, header.named))
    )


def _implementation(top: Site, interface: _Interface) -> tuple[n.Class, int]:
    """With the cost of its method, which may or may not read the field."""
    builder, field = top.builder, copy_of(interface.field)
    body = definitions.enter(
        top, _with_other_defaults(top, copy_of(interface.method.function)), TOP, MEMBER_BUDGET
    )
    body.nesting, name = 2, builder.fresh("C")
    if top.chance(50):
        body.offer(field.type, n.InstanceGet(n.ThisExpression(), field.name))
    method = builder.procedure(
        interface.method.name, definitions.fill(body, top.between(0, 1), [print_(name)])
    )
    parameter = n.VariableDeclaration(builder.fresh("p"), field.type)
    stored: n.Expression = n.VariableGet(parameter.name)
    if top.chance(40):
        stored = helpers.say(body, stored, field.type)
    constructor = n.Constructor(
        "", n.FunctionNode(n.Block(), t.VOID, (parameter,)), (n.FieldInitializer(field.name, stored),)
    )
    made = n.Class(name, fields=(field,), constructors=(constructor,), procedures=(method,))
    made = (
        replace(made, supertype=interface.type)
        if top.chance(50)
        else replace(made, interfaces=(interface.type,))
    )
    builder.add_class(made)
    return made, body.account.spent


def _allocation(site: Site, interface: _Interface, classes: list[n.Class]) -> n.Expression:
    """Of one of the classes, or of one on each of two paths."""

    def one() -> n.Expression:
        passed = n.Arguments((site.expression(interface.field.type),))
        return n.AsExpression(
            n.ConstructorInvocation(site.pick(classes).this_type, "", passed), interface.type
        )

    return (
        n.ConditionalExpression(helpers.unknown(site), one(), one(), interface.type)
        if site.chance(60)
        else one()
    )


class _Habits:
    """For each parameter, whether its callers always pass one constant, never pass it, or differ."""

    def __init__(self, site: Site, function: n.FunctionNode) -> None:
        self.function = function
        self.constants = {
            p.name: atoms.atom(site, t.non_nullable(p.type)) for p in function.parameters if site.chance(45)
        }
        self.most_optional = site.between(0, function.optional_count)
        self.unpassed = {p.name for p in function.named if not p.is_required and site.chance(35)}

    def arguments(self, site: Site) -> n.Arguments:
        def value(parameter: n.VariableDeclaration) -> n.Expression:
            constant = self.constants.get(parameter.name)
            return site.expression(parameter.type) if constant is None else copy_of(constant)

        omitted = site.between(0, self.most_optional) if site.chance(30) else 0
        count = self.function.type.required_count + self.most_optional - omitted
        positional = [value(parameter) for parameter in self.function.positional[:count]]
        named = [
            n.NamedExpression(p.name, value(p))
            for p in self.function.named
            if p.is_required or (p.name not in self.unpassed and not site.chance(25))
        ]
        return n.Arguments(calls.interleave(site, positional, named))


def _uses(
    site: Site, interface: _Interface, subject: str, habits: _Habits, classes: list[n.Class]
) -> list[n.Statement]:
    method, field = interface.method, interface.field
    made: list[n.Statement] = []
    if site.chance(50):
        made.append(
            n.ExpressionStatement(
                n.InstanceSet(n.VariableGet(subject), field.name, site.expression(field.type))
            )
        )
    passed = habits.arguments(site)
    call: n.Expression = n.InstanceInvocation(n.VariableGet(subject), method.name, passed)
    if site.has("closures") and site.chance(10):
        call = n.FunctionInvocation(n.InstanceGet(n.VariableGet(subject), method.name), passed)
    made += observe(site, call, method.function.return_type)
    if site.chance(30):
        made.append(print_(n.InstanceGet(n.VariableGet(subject), field.name)))
    if site.chance(50):
        tests = (n.IsExpression(n.VariableGet(subject), tested.this_type) for tested in classes)
        made.append(print_(n.ListLiteral(t.BOOL, tuple(tests))))
    return made


@declaration(CLOSED_WORLD, 5)
def implementations(top: Site) -> None:
    """An interface with a few implementations, of which some are never allocated."""
    builder = top.builder
    interface = _Interface(
        t.InterfaceType(builder.fresh("C")),
        n.Procedure(builder.fresh("m"), definitions.signature(top, functions=False)),
        n.Field(builder.fresh("a"), typegen.printable_type(top, 1)),
    )
    builder.add_class(interface.declaration)
    made = [_implementation(top, interface) for _ in range(top.between(2, 3))]
    classes = [declaration for declaration, _ in made]
    allocated = builder.choices.shuffled(classes)[: top.between(1, 2)]
    body = definitions.enter(top, n.FunctionNode(None), TOP, 2 * MEMBER_BUDGET, may_call_values=True)
    body.depth = 1
    habits = _Habits(body, interface.method.function)
    statements: list[n.Statement] = []
    for _ in range(top.between(1, 3)):
        # In a scope of its own, since no other production knows how to make a value of its type.
        subject = local(body.inner(), interface.type, _allocation(body, interface, allocated), is_final=True)
        statements += [subject, *_uses(body, interface, subject.name, habits, classes)]
        body.spend(max(cost for _, cost in made))
    add_entry(top, n.FunctionNode(n.Block(tuple(statements))), body)
