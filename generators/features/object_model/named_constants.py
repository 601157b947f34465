"""Constants with names, and constant expressions wherever Dart needs one: in other constants, default values and patterns."""

from generators import definitions, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.features.object_model.constant_values import constant, constant_type
from generators.features.values.constants import PRIMITIVES, primitive
from generators.operations import Operation
from generators.registry import declaration, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.walk import copy_of, descendants

Named = dict[t.DartType, n.Expression]


def _any_constant(site: Site, named: Named) -> tuple[n.Expression, t.DartType]:
    """It may read those that are `named`."""
    match site.weighted([(6, "primitive"), (3, "composite"), (2, "list"), (1, "null")]):
        case "composite":
            return constant(site, type_ := constant_type(site)), type_
        case "list":
            parts = tuple(_any_constant(site, named)[0] for _ in range(site.between(0, 2)))
            return n.ConstantExpression(n.ListLiteral(t.ANYTHING, parts)), typegen.list_of(t.ANYTHING)
        case "null":
            return n.NullLiteral(), t.nullable(site.pick(PRIMITIVES))
    type_ = site.pick(PRIMITIVES)
    return n.ConstantExpression(primitive(site, type_, site.pick([0, 0, 1, 3]), named)), type_


def _matching(site: Site, value: n.Expression, type_: t.DartType) -> n.Statement:
    """Of the constant against itself, or against another value of its type."""
    is_ordered = type_ in (t.INT, t.DOUBLE)
    pattern: n.Pattern = s.ConstantPattern(value)
    if site.chance(35):
        pattern = s.RelationalPattern("<=" if is_ordered and site.chance(50) else "==", value)
    subject = copy_of(value) if site.chance(65) or type_ not in PRIMITIVES else site.leaf(type_)
    if type_ not in PRIMITIVES:
        subject = n.AsExpression(subject, t.ANYTHING)
    head, shown = s.PatternGuard(pattern), n.Block((print_(site.builder.fresh("case ")),))
    match site.between(0, 2):
        case 0:
            return s.IfCaseStatement(subject, head, shown)
        case 1:
            return s.PatternSwitchStatement(
                subject, (s.PatternSwitchCase((head,), shown), s.PatternSwitchCase((), n.Block()))
            )
    cases = (
        s.SwitchExpressionCase(head, n.BoolLiteral(True)),
        s.SwitchExpressionCase(s.PatternGuard(s.WildcardPattern()), n.BoolLiteral(False)),
    )
    return print_(s.SwitchExpression(subject, cases, t.BOOL))


def _is_comparable(value: n.Expression) -> bool:
    """Whether constants that hold a record or a NaN are identical is unspecified."""
    parts = list(descendants(value))
    return not any(isinstance(part, n.RecordLiteral) for part in parts) and not (
        any(isinstance(part, s.CONST_FORMS) for part in parts)
        and any(
            isinstance(part, n.DoubleLiteral | n.StaticGet) or getattr(part, "name", "") == "/"
            for part in parts
        )
    )


@statement("constants", 4)
def constant_in_pattern(site: Site) -> n.Statement | None:
    site.spend(15)
    value, type_ = _any_constant(site, {})
    return _matching(site, value, type_) if _is_comparable(value) else None


@declaration("constants", 4)
def named_constants(top: Site) -> None:
    builder, body = top.builder, definitions.enter(top, n.FunctionNode(None), TOP, 200)
    owner, named, fields, uses = builder.fresh("C") if top.chance(40) else "", Named(), [], []
    for _ in range(top.between(2, 4)):
        value, type_ = _any_constant(body, named)
        fields.append(
            field := n.Field(builder.fresh("s"), type_, value, is_final=True, is_static=bool(owner))
        )
        named[type_] = read = n.StaticGet(f"{owner}.{field.name}" if owner else field.name)
        builder.operations.append(Operation(read.target, "getter", t.FunctionType(type_)))
        uses.append(print_(n.ConstantExpression(copy_of(read))))
        if type_ in PRIMITIVES and top.chance(50):
            uses.append(_matching(body, n.ConstantExpression(copy_of(read)), type_))
    if owner:
        builder.add_class(n.Class(owner, fields=tuple(fields), is_abstract=True))
    else:
        builder.fields += fields
    defaults = [_any_constant(body, named) for _ in range(2)]
    parameters = tuple(n.VariableDeclaration(builder.fresh("p"), type_, value) for value, type_ in defaults)
    block = n.Block((*uses, *(print_(n.VariableGet(parameter.name)) for parameter in parameters)))
    body.spend(40)
    add_entry(
        top,
        n.FunctionNode(block, t.VOID, named=parameters)
        if top.chance(50)
        else n.FunctionNode(block, t.VOID, parameters, len(parameters)),
        body,
    )
