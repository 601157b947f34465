"""Dense expressions that read, test and assign a few variables, within every construct that orders or skips operands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from generators import atoms, calls, helpers
from generators.features.analysis.callees import Callees, Values
from generators.features.values.constants import identical
from generators.scope import Variable
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke

_INT_OR_NULL = t.nullable(t.INT)
_FUTURE = t.core_type("Future", t.INT)

Options = list[tuple[int, Callable[[], n.Expression]]]


def operand_types(site: Site) -> list[t.DartType]:
    return [t.INT, t.BOOL, t.ANYTHING, *[_INT_OR_NULL] * site.has("nullability")]


@dataclass(frozen=True)
class Operands:
    """Each expression has exactly the type that is asked for, and nests `depth` deep at most."""

    site: Site
    variables: Sequence[Variable]
    depth: int
    may_await: bool = False

    def value(self, type_: t.DartType) -> n.Expression:
        if self.depth == 0:
            return self._leaf(type_)
        inner = replace(self, depth=self.depth - 1)
        particular = {t.INT: inner._integers, t.BOOL: inner._conditions, _INT_OR_NULL: inner._nullables}
        options: Options = [
            (5, lambda: self._leaf(type_)),
            *inner._assignments(type_),
            *inner._passing_on(type_),
            *inner._choices(type_),
            *particular.get(type_, inner._anything)(),
        ]
        return self.site.weighted(options)()

    def any_value(self) -> n.Expression:
        return self.value(self._type())

    def _type(self) -> t.DartType:
        if self.variables and self.site.chance(75):
            return self.site.pick(self.variables).type
        return self.site.pick(operand_types(self.site))

    def _leaf(self, type_: t.DartType) -> n.Expression:
        site = self.site
        if (fitting := [v for v in self.variables if v.type == type_]) and site.chance(65):
            return site.pick(fitting).read()
        return self._literal(type_)

    def _literal(self, type_: t.DartType) -> n.Expression:
        site = self.site
        if type_ == t.BOOL and site.chance(40):
            return helpers.unknown(site)
        if literal := atoms.small_atom(site, type_):
            return literal
        narrower = [t.INT, t.NULL, *[t.BOOL, t.STRING, t.DOUBLE] * (type_ == t.ANYTHING)]
        return n.AsExpression(atoms.small_atom(site, site.pick(narrower)) or n.NullLiteral(), type_)

    def _assignments(self, type_: t.DartType) -> Options:
        site = self.site
        names = [v.name for v in self.variables if v.is_assignable and v.type == type_]

        def by_pattern() -> n.Expression:
            parts = (s.AssignedVariablePattern(site.pick(names)), s.WildcardPattern())
            record = n.RecordLiteral(n.Arguments((self.value(type_), self.any_value())))
            pattern = s.RecordPattern(tuple(s.NamedPattern("", part) for part in parts))
            return n.InstanceGet(s.PatternAssignment(pattern, record), "$1")

        def updated() -> n.Expression:
            target = n.VariableGet(site.pick(names))
            if type_ == t.INT and site.chance(50):
                return s.Increment(target, "+", site.chance(50))
            return s.CompoundAssignment(target, "+" if type_ == t.INT else "??", self.value(type_))

        can_update = site.has("shorthands") and type_ in (t.INT, _INT_OR_NULL)
        options: Options = [
            (8, lambda: n.VariableSet(site.pick(names), self._literal(type_))),
            (5, lambda: n.VariableSet(site.pick(names), self.value(type_))),
            (site.has("patterns"), by_pattern),
            (2 * can_update, updated),
        ]
        return options if names else []

    def _passing_on(self, type_: t.DartType) -> Options:
        """Through something that evaluates other operands too."""
        site = self.site

        def of_record() -> n.Expression:
            named = (n.NamedExpression("b", self.any_value()), n.NamedExpression("a", self.value(type_)))
            values = calls.interleave(site, [self.any_value()], named)
            return n.InstanceGet(n.RecordLiteral(n.Arguments(values)), "a")

        def of_list() -> n.Expression:
            made: n.Expression = n.ListLiteral(type_, (self.value(type_), self.value(type_)))
            if site.has("collection-elements") and site.chance(50):
                at_times = n.IfStatement(self.value(t.BOOL), s.Element(self.value(type_)))
                made = s.Collection(t.core_type("List", type_), (at_times, s.Element(self.value(type_))))
            return invoke(made, "[]", n.IntLiteral(0))

        def of_closure() -> n.Expression:
            body = n.ReturnStatement(replace(self, may_await=False).value(type_))
            return n.FunctionInvocation(n.FunctionExpression(n.FunctionNode(body, type_)))

        def over(parameters: Sequence[Variable]) -> Values:
            return Operands(site, parameters, min(self.depth, 1)).value

        return [
            (4, lambda: Callees(site, operand_types(site), over).call(type_, self.value)),
            (site.has("records"), of_record),
            (site.has("collections"), of_list),
            (site.has("closures"), of_closure),
        ]

    def _choices(self, type_: t.DartType) -> Options:
        site = self.site

        def conditional(otherwise: n.Expression) -> n.Expression:
            return n.ConditionalExpression(self.value(t.BOOL), self.value(type_), otherwise, type_)

        def switch() -> n.Expression:
            patterns = [s.WildcardPattern(t.INT), s.ConstantPattern(n.IntLiteral(1)), s.WildcardPattern()]
            heads = (
                s.PatternGuard(site.pick(patterns), self.value(t.BOOL)),
                s.PatternGuard(s.WildcardPattern()),
            )
            cases = tuple(s.SwitchExpressionCase(head, self.value(type_)) for head in heads)
            return s.SwitchExpression(self.any_value(), cases, type_)

        return [
            (2, lambda: conditional(self.value(type_))),
            (site.catches, lambda: conditional(n.Throw(self.value(t.INT)))),
            (site.catches and type_ != t.ANYTHING, lambda: n.AsExpression(self.value(t.ANYTHING), type_)),
            (site.has("patterns"), switch),
        ]

    def _integers(self) -> Options:
        site, has_null = self.site, self.site.has("nullability")

        def cascade() -> n.Expression:
            receiver = n.VariableDeclaration(site.builder.fresh("r"), t.INT, self.value(t.INT))
            return s.Cascade(
                receiver, (invoke(n.VariableGet(receiver.name), "compareTo", self.value(t.INT)),)
            )

        return [
            (4, lambda: invoke(self.value(t.INT), site.pick(["+", "-", "&"]), self.value(t.INT))),
            (2 * has_null, lambda: s.IfNull(self.value(_INT_OR_NULL), self.value(t.INT), t.INT)),
            (has_null and site.catches, lambda: n.NullCheck(self.value(_INT_OR_NULL))),
            (site.has("shorthands"), cascade),
            (2 * self.may_await, lambda: n.AwaitExpression(self.value(t.INT), _FUTURE)),
        ]

    def _conditions(self) -> Options:
        site = self.site

        def compared(compare: Callable[[n.Expression, n.Expression], n.Expression]) -> n.Expression:
            type_ = self._type()
            return compare(self.value(type_), self.value(type_))

        def logical() -> n.Expression:
            return n.LogicalExpression(self.value(t.BOOL), site.pick(["&&", "||"]), self.value(t.BOOL))

        return [
            (8, logical),
            (3, lambda: n.Not(self.value(t.BOOL))),
            (5, lambda: compared(n.EqualsCall)),
            (1, lambda: compared(identical)),
            (2, lambda: invoke(self.value(t.INT), "<", self.value(t.INT))),
            (3, lambda: n.EqualsNull(self.any_value())),
            (5, lambda: n.IsExpression(self.any_value(), site.pick([t.INT, t.NUM, t.BOOL, t.OBJECT]))),
        ]

    def _nullables(self) -> Options:
        def null_aware() -> n.Expression:
            name = self.site.builder.fresh("r")
            receiver = n.VariableDeclaration(name, _INT_OR_NULL, self.value(_INT_OR_NULL))
            return s.NullAwareAccess(receiver, invoke(n.VariableGet(name), "compareTo", self.value(t.INT)))

        return [(3, null_aware), (3, lambda: n.AsExpression(self.value(t.INT), _INT_OR_NULL))]

    def _anything(self) -> Options:
        def dynamic_call() -> n.Expression:
            called = n.DynamicInvocation(self.value(t.INT), "+", n.Arguments((self.any_value(),)))
            return n.AsExpression(called, t.ANYTHING)

        return [
            (5, lambda: n.AsExpression(self.any_value(), t.ANYTHING)),
            (self.site.has("dynamic") and self.site.catches, dynamic_call),
        ]
