"""Patterns. They follow the shape of the matched type and use few constants, so cases are alike and often match."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

from generators import atoms, calls, helpers, typegen
from generators.features.basics import branches
from generators.features.control import offering_continue, through_values
from generators.features.sequences import TURNS, counter, short_iterable
from generators.operations import Bindings, Operation, match
from generators.registry import expression, statement
from generators.scope import Variable
from generators.site import Jump, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_

_COMPARISONS: list[Literal["==", "!=", "<", "<=", ">", ">="]] = ["==", "!=", "<", "<=", ">", ">="]


def matched_type(site: Site) -> t.DartType:
    def part() -> t.DartType:
        return (
            site.pick([t.INT, t.INT, t.nullable(t.INT), t.NUM, t.ANYTHING])
            if not site.chance(30)
            else typegen.printable_type(site, 1)
        )

    options: list[tuple[int, Callable[[], t.DartType]]] = [
        (4, lambda: typegen.printable_type(site)),
        (4, lambda: typegen.list_of(part())),
        (3, lambda: typegen.record_type(site, part)),
        (3, lambda: t.core_type("Map", site.pick([t.INT, t.STRING]), part())),
        (4 * bool(site.builder.types), lambda: typegen.declared_type(site)),
    ]
    return site.weighted(options)()


def _getters(site: Site, type_: t.InterfaceType) -> list[tuple[Operation, t.DartType]]:
    getters = {}
    for operation in calls.visible(site) + site.builder.core_operations:
        receiver = operation.receiver
        if (
            operation.kind == "getter"
            and not operation.extension
            and isinstance(receiver, t.InterfaceType)
            and calls.is_callable(site, operation)
        ):
            instance, found = site.builder.hierarchy.as_instance_of(type_, receiver.name), Bindings()
            is_own = receiver.name == type_.name or not receiver.name.startswith("core::")
            if (
                is_own
                and instance
                and match(receiver, instance, {v.name: None for v in operation.variables}, found)
            ):
                getters[operation.name] = operation, t.substitute(operation.result, found)
    return list(getters.values())


class _Patterns:
    """`mode` "case" may fail; "declare" and "assign" may not. `binds` is off where variables would be lost."""

    def __init__(self, site: Site, mode: Literal["case", "declare", "assign"], binds: bool = True) -> None:
        self.site, self.mode, self.binds = site, mode, binds
        self.variables: list[Variable] = []

    def make(self, static: t.DartType, likely: t.DartType, depth: int = 0) -> n.Pattern:
        """`static` is the matched value's static type, and `likely` the subtype that it probably has."""
        site, may_fail, nests = self.site, self.mode == "case", depth < 3
        site.spend(2)
        is_nullable = isinstance(likely, t.NullableType)
        options: list[tuple[int, Callable[[], n.Pattern | None]]] = [
            ((4 if may_fail else 9) if depth else 1, lambda: self._variable(static, likely)),
            (3 if depth else 0, s.WildcardPattern),
            ((4 if depth else 20) * nests, lambda: self.destructuring(static, likely, depth)),
            (6 * may_fail, lambda: self._constant(likely)),
            (5 * may_fail, lambda: self._relational(static, likely)),
            (
                5 * (may_fail and is_nullable and nests),
                lambda: s.NullCheckPattern(
                    self.make(t.non_nullable(static), t.non_nullable(likely), depth + 1)
                ),
            ),
            (
                (3 if site.catches else 1) * (nests and (site.catches or not is_nullable)),
                lambda: s.NullAssertPattern(
                    self.make(t.non_nullable(static), t.non_nullable(likely), depth + 1)
                ),
            ),
            ((1 + 3 * site.catches) * nests, lambda: self._cast(likely, depth)),
            (
                2 * nests,
                lambda: s.AndPattern(
                    self.make(static, likely, depth + 1), self.make(static, likely, depth + 1)
                ),
            ),
            (2 * (may_fail and nests), lambda: self._either(static, likely, depth)),
        ]
        return site.weighted(options)() or self._variable(static, likely)

    def _variable(self, static: t.DartType, likely: t.DartType) -> n.Pattern:
        site = self.site
        if self.mode == "assign":
            free = [
                v for v in site.variables if v.is_assignable and v.type == static and v not in self.variables
            ]
            self.variables += [site.pick(free)] if free else []
            return s.AssignedVariablePattern(self.variables[-1].name) if free else s.WildcardPattern()
        type_ = (
            static
            if self.mode == "declare"
            else typegen.narrower(site, likely)
            if site.chance(55)
            else likely
        )
        if not self.binds or type_ == t.NULL or site.chance(10):
            return s.WildcardPattern(type_)
        self.variables.append(Variable(site.builder.fresh("b"), type_))
        return s.VariablePattern(self.variables[-1].name, type_)

    def _constant_for(self, likely: t.DartType) -> n.Expression | None:
        site, narrower = self.site, typegen.narrower(self.site, likely)
        if narrower == t.NULL:
            return n.NullLiteral()
        made = atoms.small_atom(site, narrower)
        if made is None and isinstance(narrower, t.InterfaceType):
            declared = site.builder.hierarchy.classes[narrower.name]
            if (
                not narrower.name.startswith("core::")
                and declared.constructors
                and declared.constructors[0].is_const
            ):
                stored = atoms.small_atom(
                    site,
                    t.substitute(
                        declared.constructors[0].function.positional[0].type,
                        site.builder.hierarchy.bindings(narrower),
                    ),
                )
                made = stored and n.ConstantExpression(
                    n.ConstructorInvocation(narrower, "", n.Arguments((stored,)))
                )
        return None if isinstance(made, n.SymbolLiteral) else made

    def _constant(self, likely: t.DartType) -> n.Pattern | None:
        constant = self._constant_for(likely)
        return None if constant is None else s.ConstantPattern(constant)

    def _relational(self, static: t.DartType, likely: t.DartType) -> n.Pattern | None:
        is_ordered = static in (t.INT, t.DOUBLE, t.NUM)
        constant = self._constant_for(likely)
        return (
            None
            if constant is None
            else s.RelationalPattern(
                self.site.pick(_COMPARISONS if is_ordered else _COMPARISONS[:2]), constant
            )
        )

    def _cast(self, likely: t.DartType, depth: int) -> n.Pattern:
        narrower = typegen.narrower(self.site, likely) if self.site.catches else likely
        target = likely if narrower == t.NULL else narrower
        return s.CastPattern(self.make(target, target, depth + 1), target)

    def _either(self, static: t.DartType, likely: t.DartType, depth: int) -> n.Pattern:
        silent = _Patterns(self.site, self.mode, binds=False)
        left, right = silent.make(static, likely, depth + 1), silent.make(static, likely, depth + 1)
        if self.binds and typegen.is_core(likely, "List") and self.site.chance(50):
            # One variable, bound to a different element on each side.
            element = t.components(likely)[0]
            self.variables.append(Variable(self.site.builder.fresh("b"), element))
            bound = (s.VariablePattern(self.variables[-1].name, element),)
            left = s.AndPattern(left, s.ListPattern(element, bound, s.RestPattern()))
            right = s.AndPattern(right, s.ListPattern(element, (), s.RestPattern(), bound))
        return s.OrPattern(left, right)

    def destructuring(self, static: t.DartType, likely: t.DartType, depth: int) -> n.Pattern | None:
        site = self.site

        def part(type_: t.DartType) -> n.Pattern:
            return self.make(type_, type_, depth + 1)

        if self.mode == "case":
            likely = t.non_nullable(likely)
        elif static != likely:
            return None
        match likely:
            case t.RecordType(positional, named):
                is_known = static == likely
                fields = [("", type_) for type_ in positional]
                for entry in named:
                    fields.insert(site.between(0, len(fields)), (entry.name, entry.type))
                return s.RecordPattern(
                    tuple(
                        s.NamedPattern(name, self.make(type_ if is_known else t.ANYTHING, type_, depth + 1))
                        for name, type_ in fields
                    )
                )
            case t.InterfaceType("core::List", (element,)) if not site.chance(10):
                site.spend(10)
                if not site.chance(70):
                    return s.ListPattern(element, tuple(part(element) for _ in range(site.between(0, 3))))
                head = tuple(part(element) for _ in range(site.between(0, 2)))
                rest = s.RestPattern(
                    self.make(likely, likely, max(2, depth + 1)) if site.chance(65) else None
                )
                return s.ListPattern(
                    element, head, rest, tuple(part(element) for _ in range(site.chance(35)))
                )
            case t.InterfaceType("core::Map", (key, value)) if key in (t.INT, t.STRING):
                site.spend(25)
                keys = dict.fromkeys(
                    filter(None, (atoms.small_atom(site, key) for _ in range(site.between(1, 3))))
                )
                return s.MapPattern(
                    key,
                    value,
                    tuple(
                        s.MapPatternEntry(constant, s.WildcardPattern() if site.chance(25) else part(value))
                        for constant in keys
                    ),
                )
            case t.InterfaceType():
                tested = typegen.narrower(site, likely) if self.mode == "case" and site.chance(40) else likely
                return self.object(tested, depth) if isinstance(tested, t.InterfaceType) else None
        return None

    def object(self, type_: t.InterfaceType, depth: int) -> n.Pattern:
        fields, getters = [], self.site.builder.choices.shuffled(_getters(self.site, type_))
        if self.site.chance(70):
            # A getter with a body logs, which shows how often and in what order it is called.
            getters.sort(key=lambda getter: getter[0].cost <= 2)
        for operation, result in getters[: self.site.between(1, 2)]:
            self.site.spend(operation.cost)
            fields.append(s.NamedPattern(operation.name, self.make(result, result, depth + 1)))
        return s.ObjectPattern(type_, tuple(fields))


def head(site: Site, static: t.DartType, likely: t.DartType, binds: bool = True) -> s.PatternGuard:
    """Declares the pattern's variables in `site`."""
    patterns = _Patterns(site, "case", binds)
    pattern = patterns.make(static, likely)
    site.variables += tuple(patterns.variables)
    guard = site.inner("case")
    guard.depth = max(guard.depth, 1)
    return s.PatternGuard(pattern, guard.condition() if site.chance(25) else None)


def _sharing_heads(site: Site, static: t.DartType, likely: t.DartType) -> list[s.PatternGuard]:
    """For one body. Each may bind one and the same variable."""
    heads = [head(site, static, likely, binds=False) for _ in range(2)]
    if site.chance(40):
        return heads
    site.declare(name := site.builder.fresh("b"), likely)
    return [replace(one, pattern=s.AndPattern(one.pattern, s.VariablePattern(name, likely))) for one in heads]


def _widened(site: Site, value: n.Expression, type_: t.DartType) -> tuple[n.Expression, t.DartType]:
    return (n.AsExpression(value, t.ANYTHING), t.ANYTHING) if site.chance(25) else (value, type_)


def _arm(site: Site, outer: Site) -> n.Block:
    start = [print_(site.builder.fresh("case ")), *site.report(site.variables[len(outer.variables) :])]
    return site.block(1, start[-1:]) if site.chance(40) else n.Block(tuple(start[-1:]))


@statement("patterns", 7)
@helpers.often_guarded
def pattern_switch(site: Site) -> n.Statement | None:
    if not site.can_nest:
        return None
    likely = matched_type(site)

    def make(at: Site, value: n.Expression) -> n.Statement:
        value, static = _widened(at, value, likely)
        leave, turns, label, used = (
            Jump(at.builder.fresh("L")),
            counter(at),
            at.builder.fresh("C"),
            set[str](),
        )
        at = at.inner("switch")
        at.jumps += (leave,)
        last = _arm(at.inner(), at)
        if at.chance(25):
            offering_continue(at, turns, [label], used)
        cases = []
        for _ in range(at.between(1, 3)):
            inner = at.inner()
            heads = _sharing_heads(inner, static, likely) if at.chance(25) else [head(inner, static, likely)]
            cases.append(s.PatternSwitchCase(tuple(heads), _arm(inner, at)))
        cases.append(s.PatternSwitchCase((), last, label if used else None))
        made = leave.around(s.PatternSwitchStatement(value, tuple(cases)))
        return n.Block((turns, made)) if used else made

    return through_values(site, likely, make)


@statement("patterns", 5)
def if_case(site: Site) -> n.Statement | None:
    if not site.can_nest:
        return None
    likely = matched_type(site)

    def make(at: Site, value: n.Expression) -> n.Statement:
        (value, static), inner = _widened(at, value, likely), at.inner("if")
        case = head(inner, static, likely)
        return s.IfCaseStatement(
            value, case, _arm(inner, at), _arm(at.inner("if"), at) if at.chance(30) else None
        )

    return through_values(site, likely, make)


def _switch_on(
    site: Site,
    value: n.Expression,
    likely: t.DartType,
    results: list[Callable[[Site], n.Expression]],
    type_: t.DartType,
) -> n.Expression:
    (value, static), cases = _widened(site, value, likely), []
    for result in results[:-1]:
        inner = site.inner("switch")
        case = head(inner, static, likely)
        cases.append(s.SwitchExpressionCase(case, result(inner)))
    cases.append(
        s.SwitchExpressionCase(s.PatternGuard(s.WildcardPattern()), results[-1](site.inner("switch")))
    )
    return s.SwitchExpression(value, tuple(cases), type_)


@expression("patterns", 3)
def switch_expression(site: Site, type_: t.DartType) -> n.Expression | None:
    if site.depth > 2 or not site.affords(20):
        return None
    likely = matched_type(site)
    return _switch_on(site, site.exact(likely), likely, branches(site, type_, site.between(2, 3)), type_)


@statement("patterns", 7)
@helpers.often_guarded
def classify(site: Site) -> n.Statement:
    likely = matched_type(site)
    return through_values(site, likely, lambda at, value: classification(at, value, likely))


def _bindings_shown(site: Site, inner: Site) -> n.Expression:
    bound = [v.read() for v in inner.variables[len(site.variables) :] if typegen.is_printable(v.type)]
    parts = [part for variable in bound for part in (n.StringLiteral(" "), variable)]
    return n.StringConcatenation((n.StringLiteral(site.builder.fresh("case ")), *parts))


def classification(site: Site, value: n.Expression, likely: t.DartType) -> n.Statement:
    """Prints which of several alike cases the value takes, and what that binds."""
    shown: Callable[[Site], n.Expression] = partial(_bindings_shown, site)
    return print_(_switch_on(site, value, likely, [shown] * site.between(3, 5), t.STRING))


@statement("patterns", 6)
@helpers.often_guarded
def survey(site: Site) -> n.Statement:
    """Every guard prints what its case bound and then fails, so that each case is tried after all the others."""
    likely = matched_type(site)

    def make(at: Site, value: n.Expression) -> n.Statement:
        cases = []
        for _ in range(at.between(3, 4)):
            inner = at.inner("switch")
            patterns = _Patterns(inner, "case")
            pattern = patterns.destructuring(likely, likely, 0) or patterns.make(likely, likely)
            inner.variables += tuple(patterns.variables)
            guard = n.InstanceGet(helpers.say(inner, _bindings_shown(at, inner), t.STRING), "isEmpty")
            cases.append(s.SwitchExpressionCase(s.PatternGuard(pattern, guard), n.BoolLiteral(True)))
        cases.append(s.SwitchExpressionCase(s.PatternGuard(s.WildcardPattern()), n.BoolLiteral(False)))
        return n.ExpressionStatement(s.SwitchExpression(value, tuple(cases), t.BOOL))

    return through_values(site, likely, make)


@expression("sealed", 6, typegen.is_printable)
def exhaustive_switch(site: Site, type_: t.DartType) -> n.Expression | None:
    """Without a default: a case for each subclass of a sealed class, or each value of an enum."""
    classes = [
        c for c in site.builder.classes if c.kind in ("sealed", "enum") and c.this_type in site.builder.types
    ]
    if not classes or site.depth > 2:
        return None
    declared = site.pick(classes)
    patterns: list[n.Pattern] = [
        s.ConstantPattern(n.StaticGet(f"{declared.name}.{value.name}")) for value in declared.enum_values
    ]
    patterns += [
        s.ObjectPattern(c.this_type) for c in site.builder.classes if declared.this_type in c.supertypes
    ]
    results = branches(site, type_, len(patterns))
    value, inner = site.exact(declared.this_type), site.inner("switch")
    cases = [
        s.SwitchExpressionCase(s.PatternGuard(p), result(inner))
        for p, result in zip(site.builder.choices.shuffled(patterns), results, strict=True)
    ]
    return s.SwitchExpression(value, tuple(cases), type_)


def _irrefutable(
    site: Site, type_: t.DartType, mode: Literal["declare", "assign"]
) -> tuple[n.Pattern | None, list[Variable]]:
    patterns = _Patterns(site, mode)
    return patterns.destructuring(type_, type_, 0), patterns.variables


def _destructured_type(site: Site) -> t.DartType:
    """A list or map pattern throws if the value has another shape, so they are for where that is caught."""
    if site.catches and site.chance(50):
        return matched_type(site)
    return typegen.record_type(site, lambda: typegen.printable_type(site, 0 if site.catches else 2))


@statement("patterns", 4)
@helpers.often_guarded
def pattern_declaration(site: Site) -> n.Statement | None:
    type_ = _destructured_type(site)
    value, (pattern, variables) = site.exact(type_), _irrefutable(site, type_, "declare")
    if pattern is None:
        return None
    site.variables += tuple(variables)
    return s.PatternVariableDeclaration(pattern, value)


@statement("patterns", 2)
def failing_assignment(site: Site) -> n.Statement | None:
    """A later part of the pattern may throw, and what the earlier ones would assign is printed afterwards."""
    assignable = [v for v in site.variables if v.is_assignable and typegen.is_printable(v.type)]
    if not (assignable and site.has("exceptions")):
        return None
    inner, variable, last = helpers.trying(site), site.pick(assignable), matched_type(site)
    parts = (
        s.AssignedVariablePattern(variable.name),
        s.CastPattern(s.WildcardPattern(), typegen.related_type(site, last)),
    )
    value = n.RecordLiteral(n.Arguments((inner.exact(variable.type), inner.exact(last))))
    assignment = s.PatternAssignment(
        s.RecordPattern(tuple(s.NamedPattern("", part) for part in parts)), value
    )
    return n.Block((helpers.guarded(site, n.ExpressionStatement(assignment)), *site.report((variable,))))


@statement("patterns", 3)
@helpers.often_guarded
def pattern_assignment(site: Site) -> n.Statement | None:
    assignable = [
        variable.type
        for variable in site.variables
        if variable.is_assignable and (site.catches or not t.components(variable.type))
    ]
    if not assignable:
        return None
    type_: t.DartType = t.RecordType(
        (site.pick(assignable), site.pick([*assignable, *[t.nullable(t.INT), t.NUM] * site.catches]))
    )

    if site.catches and site.chance(40):
        type_ = typegen.list_of(site.pick(assignable))
    pattern, _ = _irrefutable(site, type_, "assign")
    return None if pattern is None else n.ExpressionStatement(s.PatternAssignment(pattern, site.exact(type_)))


@statement("patterns", 2)
def pattern_loop(site: Site) -> n.Statement | None:
    if not (site.can_nest and site.can_loop(TURNS)):
        return None
    type_, body = _destructured_type(site), site.inner("loop", TURNS)
    pattern, variables = _irrefutable(body, type_, "declare")
    body.variables += tuple(variables)
    return (
        None if pattern is None else n.ForInStatement(pattern, short_iterable(site, type_), _arm(body, site))
    )
