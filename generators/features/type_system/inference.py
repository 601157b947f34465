"""Static types after promotion, made visible through inferred type arguments."""

from generators import typegen
from generators.registry import WEB, statement
from generators.site import Site
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.type_system.inference import Inference


def _inferable_type(site: Site, depth: int = 0) -> t.DartType:
    hierarchy = site.builder.hierarchy
    classes = [
        type_
        for type_ in site.builder.types
        if isinstance(type_, t.InterfaceType)
        and not type_.arguments
        and not any(
            hierarchy.classes[name].kind in ("mixin", "enum") for name in hierarchy.ancestors(type_.name)
        )
    ]
    if depth >= 2 or site.chance(40):
        return site.pick([t.INT, t.NUM, t.DOUBLE, t.STRING, t.OBJECT, *classes, *classes])
    inner = _inferable_type(site, depth + 1)
    return site.pick(
        [
            t.nullable(inner),
            t.nullable(inner),
            t.FutureOrType(inner),
            t.core_type("Future", inner),
            typegen.list_of(inner),
            t.core_type("Iterable", inner),
        ]
    )


def _tested_type(site: Site, current: t.DartType) -> t.DartType:
    match current:
        case t.NullableType(inner) if site.chance(70):
            return _tested_type(site, inner) if site.chance(50) else inner
        case t.FutureOrType(inner) if site.chance(80):
            return site.pick([inner, t.core_type("Future", inner)])
        case t.InterfaceType("core::num"):
            return site.pick([t.INT, t.DOUBLE])
    return _inferable_type(site)


@statement("inference", 10)
def inferred_type(site: Site) -> n.Statement | None:
    if site.has(WEB):
        return None
    try:
        probe = _probe(site)
        Inference(site.subtyping).inferred_type(probe)
    except Unsupported:
        return None
    return print_(probe)


def _probe(site: Site) -> s.InferredType:
    inference = Inference(site.subtyping)
    first, second = (n.VariableDeclaration(site.builder.fresh("q"), _inferable_type(site)) for _ in range(2))

    def test(types: dict[str, t.DartType]) -> n.Expression:
        name = site.pick(list(types))
        tested = _tested_type(site, types[name])
        made: n.Expression = n.IsExpression(n.VariableGet(name), tested)
        if isinstance(types[name], t.NullableType) and site.chance(40):
            made = n.EqualsNull(n.VariableGet(name))
        elif site.subtyping.holds(types[name], tested) or inference.factor(types[name], tested) in (
            t.NULL,
            t.NEVER,
        ):
            # A test that is always true would make code unreachable, which is outside the grammar.
            made = n.EqualsCall(n.VariableGet(first.name), n.VariableGet(second.name))
        return n.Not(made) if site.chance(50) else made

    def operand(types: dict[str, t.DartType], depth: int) -> n.Expression:
        match site.weighted(
            [(1 + 3 * depth, "variable"), (depth, "null"), (2 * (depth < 2), "??"), (5 * (depth < 2), "?:")]
        ):
            case "null":
                return n.NullLiteral()
            case "??":
                return s.IfNull(n.VariableGet(site.pick(list(types))), operand(types, depth + 1), t.DYNAMIC)
            case "?:":
                condition = test(types)
                then, otherwise = (
                    operand(dict(inference.assuming(condition, truth, types)), depth + 1)
                    for truth in (True, False)
                )
                return n.ConditionalExpression(condition, then, otherwise, t.DYNAMIC)
        return n.VariableGet(site.pick(list(types)))

    known, assumptions = {first.name: first.type, second.name: second.type}, []
    for _ in range(site.between(0, 2)):
        assumptions.append(test(known))
        known = dict(inference.assuming(assumptions[-1], True, known))
    return s.InferredType(first, second, tuple(assumptions), operand(known, 0))
