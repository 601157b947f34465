"""`throw`, `try` and assertions."""

from dataclasses import replace

from generators import helpers, typegen
from generators.features.core.basics import exit_statement
from generators.registry import expression, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.options import ASSERTIONS


def _thrown(site: Site) -> n.Expression:
    if site.chance(15):
        return n.ConstructorInvocation(
            t.core_type(site.pick(["StateError", "FormatException"])),
            "",
            n.Arguments((n.StringLiteral("x"),)),
        )
    return site.exact(typegen.scalar_type(site) if site.chance(40) else t.INT)


def _throwing_call(site: Site) -> n.Statement:
    return helpers.throw_if(
        site, site.condition() if site.chance(50) else n.BoolLiteral(site.chance(30)), _thrown(site)
    )


def _guarded_block(site: Site) -> n.Block:
    """Calls that may throw, between other statements. It often ends by leaving in some other way."""
    inner = site.inner()
    inner.nesting += 1
    if site.catches and _throwing_call not in site.extras:
        inner.extras += (_throwing_call,)
    statements = inner.statements(site.between(1, 4))
    statements += inner.report(inner.variables[len(site.variables) :])
    if site.catches and site.chance(40 if site.jumps else 65):
        throw = n.ExpressionStatement(n.Throw(_thrown(inner)))
        statements.append(
            throw if site.chance(25) else helpers.throw_if(inner, n.BoolLiteral(True), _thrown(inner))
        )
    elif site.chance(70) and (leave := exit_statement(inner)):
        statements.append(n.IfStatement(inner.condition(), n.Block((leave,))) if site.chance(60) else leave)
    return n.Block(tuple(statements))


def _catch(site: Site, is_last: bool) -> n.Catch:
    inner = site.inner("catch")
    if is_last:
        clause = helpers.catch_all(inner)
    else:
        guard = site.pick(
            [
                t.INT,
                t.INT,
                t.STRING,
                t.NUM,
                typegen.scalar_type(site),
                t.core_type("Error"),
                t.core_type("ArgumentError"),
            ]
        )
        is_shown = not typegen.is_core(guard, "Error", "ArgumentError")
        name = site.builder.fresh("e") if is_shown else None
        if name:
            inner.declare(name, guard)
        # Each clause prints something of its own, so that taking the wrong one shows.
        shown = (
            n.StringLiteral(site.builder.fresh("caught ") + " "),
            *([n.VariableGet(name)] if name else ()),
        )
        clause = n.Catch(n.Block((print_(n.StringConcatenation(shown)),)), guard, name)
    assert isinstance(clause.body, n.Block)
    statements = list(clause.body.statements)
    if is_last or site.chance(40):
        statements += inner.block(2).statements
    if site.chance(40 if site.catches else 2):
        statements.append(n.ExpressionStatement(n.Rethrow()))
    trace = site.builder.fresh("s") if clause.exception and site.chance(20) else None
    return replace(clause, body=n.Block(tuple(statements)), stack_trace=trace)


@statement("exceptions", 13)
@helpers.often_guarded
def try_statement(site: Site) -> n.Statement | None:
    if not site.can_nest:
        return None
    has_catches = not site.chance(45 if site.jumps else 20)
    catches_all = has_catches and not (site.catches and site.chance(50))
    made: n.Statement = _guarded_block(helpers.trying(site) if catches_all else site.inner("try"))
    if has_catches:
        typed = [_catch(site, False) for _ in range(int(not catches_all or site.chance(50)))]
        made = n.TryCatch(made, (*typed, *([_catch(site, True)] if catches_all else [])))
    if has_catches and not site.chance(35):
        return made
    return n.TryFinally(made, site.inner("finally").block(2, [print_(site.builder.fresh("finally "))]))


@expression("exceptions", 2)
def throw_expression(site: Site, type_: t.DartType) -> n.Expression | None:
    if not site.catches:
        return None
    return n.ConditionalExpression(site.condition(), site.exact(type_), n.Throw(_thrown(site)), type_)


def check(site: Site) -> n.AssertStatement:
    """Its effects show whether assertions are on. Where that is not caught, it holds."""
    condition = helpers.say(site, site.condition(), t.BOOL)
    if not site.catches:
        condition = n.LogicalExpression(condition, "||", n.BoolLiteral(True))
    return n.AssertStatement(
        condition, helpers.say(site, site.exact(t.INT), t.INT) if site.chance(50) else None
    )


@statement(ASSERTIONS, 12)
@statement("exceptions", 1)
@helpers.often_guarded
def assertion(site: Site) -> n.Statement:
    return check(site)
