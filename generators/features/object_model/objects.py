"""What every kind of class shares: `toString`, `==`, and code that examines an instance."""

from generators import typegen
from generators.features.syntax.patterns import classification
from generators.scope import Variable
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_

MEMBER_BUDGET = 60


def examining(site: Site, subject: Variable) -> list[n.Statement]:
    """Compares the value, tests its type and matches it, as far as the program's features go."""
    made: list[n.Statement] = []
    budget, site.account.budget = site.account.budget, site.account.spent + 300
    if site.has("operators"):
        others = (site.leaf(typegen.scalar_type(site)), site.leaf(subject.type))
        comparisons = [n.EqualsCall(subject.read(), others[0])]
        # Two records compare their fields in no specified order, and a field's `==` may print.
        if not isinstance(actual := t.non_nullable(subject.type.erased), t.RecordType) or typegen.is_key(
            site, actual
        ):
            comparisons.append(n.EqualsCall(others[1], subject.read()))
        made.append(print_(n.ListLiteral(t.BOOL, tuple(comparisons))))
    if site.has("type-tests"):
        tests = (
            n.IsExpression(subject.read(), tested)
            for tested in (subject.type, typegen.related_type(site, subject.type))
        )
        made.append(print_(n.ListLiteral(t.BOOL, tuple(tests))))
    if site.has("patterns"):
        made.append(classification(site, subject.read(), subject.type))
    site.account.budget = budget
    return made


def storing(name: str, type_: t.DartType) -> tuple[n.Field, n.Constructor]:
    function = n.FunctionNode(n.Block(), t.VOID, (n.VariableDeclaration(name, type_),))
    return n.Field(name, type_, is_final=True), n.Constructor(
        "", function, (n.FieldInitializer(name, n.VariableGet(name)),), is_const=True
    )


def to_string(class_name: str, *field_names: str) -> n.Procedure:
    parts: list[n.Expression] = []
    for name in field_names:
        parts += [
            n.StringLiteral(", " if parts else f"{class_name}("),
            n.InstanceGet(n.ThisExpression(), name),
        ]
    text = n.StringConcatenation((*parts, n.StringLiteral(")")))
    return n.Procedure("toString", n.FunctionNode(n.ReturnStatement(text), t.STRING))


def equality(top: Site, type_: t.InterfaceType, field_name: str) -> n.Procedure:
    other = n.VariableDeclaration(top.builder.fresh("p"), t.OBJECT, is_final=True)
    theirs = n.InstanceGet(n.AsExpression(n.VariableGet(other.name), type_), field_name)
    result: n.Expression = n.IsExpression(n.VariableGet(other.name), type_)
    if not type_.arguments and top.chance(60):
        result = n.LogicalExpression(
            result, "&&", n.EqualsCall(n.InstanceGet(n.ThisExpression(), field_name), theirs)
        )
    body = n.Block(
        (
            *[print_(n.StringConcatenation((n.StringLiteral("== "), n.ThisExpression())))] * top.chance(60),
            n.ReturnStatement(result),
        )
    )
    return top.builder.procedure("==", n.FunctionNode(body, t.BOOL, (other,)))
