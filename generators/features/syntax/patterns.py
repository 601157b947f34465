"""The statements and expressions that match patterns."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

from generators import helpers, typegen
from generators.features.core.basics import branches
from generators.features.core.control import offering_continue, through_values
from generators.features.core.sequences import TURNS, counter, short_iterable
from generators.features.syntax.pattern_shapes import Patterns, head, matched_type
from generators.registry import expression, statement
from generators.scope import Variable
from generators.site import Jump, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_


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
            patterns = Patterns(inner, "case")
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
    patterns = Patterns(site, mode)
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
