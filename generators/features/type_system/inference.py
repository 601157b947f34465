"""Static types after tests, assignments and joins of control flow, made visible through inferred type arguments."""

from collections.abc import Callable
from dataclasses import replace

from generators import typegen
from generators.registry import WEB, statement
from generators.site import Site
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.type_system.inference import LEAVE, Inference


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


class _Probe:
    """Its parts are drawn blindly. `inferred_type` keeps those whose meaning is the same in every version of Dart."""

    def __init__(self, site: Site) -> None:
        self.site, self.flags = site, list[str]()
        self.variables = [
            n.VariableDeclaration(site.builder.fresh("q"), _inferable_type(site)) for _ in range(2)
        ]
        # A few types for each variable, so that its tests and its assignments often name the same.
        self.narrower = {variable.name: self._chain(variable.type) for variable in self.variables}

    def _chain(self, type_: t.DartType) -> list[t.DartType]:
        first = _tested_type(self.site, type_)
        return [first, _tested_type(self.site, first), _tested_type(self.site, type_)]

    def _variable(self) -> n.VariableDeclaration:
        return self.variables[self.site.chance(25)]

    def test(self, depth: int = 0) -> n.Expression:
        site, variable = self.site, self._variable()
        options = [
            (8, "is"),
            (4 * t.accepts_null(variable.type), "null"),
            (1, "=="),
            (8 * bool(self.flags), "flag"),
            (2 * (depth < 1), "&&"),
        ]
        made: n.Expression
        match site.weighted(options):
            case "is":
                made = n.IsExpression(n.VariableGet(variable.name), site.pick(self.narrower[variable.name]))
            case "null":
                made = n.EqualsNull(n.VariableGet(variable.name))
            case "flag":
                made = n.VariableGet(site.pick(self.flags))
            case "&&":
                made = n.LogicalExpression(self.test(1), "&&" if site.chance(50) else "||", self.test(1))
            case _:
                made = n.EqualsCall(*(n.VariableGet(each.name) for each in self.variables))
        return n.Not(made) if site.chance(50) else made

    def operand(self, depth: int = 0) -> n.Expression:
        nests, read = depth < 2, n.VariableGet(self._variable().name)
        match self.site.weighted(
            [
                (4 + 3 * depth, "variable"),
                (depth, "null"),
                (2 * nests, "??"),
                (4 * nests, "?:"),
                (nests, "closure"),
            ]
        ):
            case "null":
                return n.NullLiteral()
            case "??":
                return s.IfNull(read, self.operand(depth + 1), t.DYNAMIC)
            case "?:":
                return n.ConditionalExpression(
                    self.test(), self.operand(depth + 1), self.operand(depth + 1), t.DYNAMIC
                )
            case "closure":
                return n.FunctionInvocation(
                    n.FunctionExpression(
                        n.FunctionNode(n.ReturnStatement(self.operand(depth + 1)), t.DYNAMIC)
                    )
                )
        return read

    def _value_for(self, variable: n.VariableDeclaration) -> n.Expression:
        if t.accepts_null(variable.type) and self.site.chance(20):
            return n.NullLiteral()
        return n.AsExpression(n.IntLiteral(0), self.site.pick([variable.type, *self.narrower[variable.name]]))

    def _effect(self) -> n.Expression:
        site, variable = self.site, self._variable()
        read, assignment = (
            n.VariableGet(variable.name),
            n.VariableSet(variable.name, self._value_for(variable)),
        )
        options: list[tuple[int, n.Expression]] = [
            (8, assignment),
            (3, n.AsExpression(read, site.pick(self.narrower[variable.name]))),
            (2 * t.accepts_null(variable.type), n.NullCheck(read)),
            (2 * t.accepts_null(variable.type), s.CompoundAssignment(read, "??", assignment.value)),
            (1, n.FunctionExpression(n.FunctionNode(n.Block((n.ExpressionStatement(assignment),))))),
        ]
        return site.weighted(options)

    def step(self, depth: int = 0) -> n.Statement:
        def block() -> n.Statement:
            return n.Block(tuple(self.step(depth + 1) for _ in range(self.site.between(0, 2))))

        nests = depth < 1
        options: list[tuple[int, Callable[[], n.Statement]]] = [
            (6, lambda: n.ExpressionStatement(self._effect())),
            (4, lambda: n.IfStatement(self.test(), LEAVE)),
            (3 * nests, lambda: n.VariableDeclaration(self.site.builder.fresh("q"), t.BOOL, self.test())),
            (3 * nests, lambda: n.IfStatement(self.test(), block(), block())),
            (nests, lambda: n.WhileStatement(self.test(), block())),
            (nests, lambda: n.DoStatement(block(), self.test())),
            (nests, lambda: n.TryCatch(block(), (n.Catch(block()),))),
            (2 * nests, lambda: n.TryFinally(block(), block())),
        ]
        return self.site.weighted(options)()


def _is_specified(site: Site, probe: s.InferredType) -> bool:
    try:
        Inference(site.subtyping).inferred_type(probe)
    except Unsupported:
        return False
    return True


@statement("inference", 10)
def inferred_type(site: Site) -> n.Statement | None:
    if site.has(WEB):
        return None
    parts = _Probe(site)
    first, second = parts.variables
    probe = s.InferredType(first, second, (), n.VariableGet(first.name))
    for _ in range(site.between(0, 6)):
        step = parts.step()
        if _is_specified(site, longer := replace(probe, steps=(*probe.steps, step))):
            probe = longer
            parts.flags += [step.name] if isinstance(step, n.VariableDeclaration) else []
    asking = replace(probe, operand=parts.operand())
    return print_(asking if _is_specified(site, asking) else probe)
