"""What flow analysis and the optimiser have to follow along the edges of control flow: values, types and assignments."""

from dataclasses import dataclass, replace

from generators import atoms, helpers, typegen
from generators.features.analysis.closed_world import CLOSED_WORLD
from generators.features.analysis.edges import Edges
from generators.features.analysis.operands import Operands, operand_types
from generators.features.core.basics import exit_statement
from generators.features.core.uses import local
from generators.features.object_model.objects import storing
from generators.registry import statement
from generators.scope import Variable
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.walk import copy_of

_COST = 60


@statement("flow", 7)
def data_flow(site: Site) -> n.Statement | None:
    """Little but assignments to a few variables, in conditions too."""
    if not (site.can_nest and site.affords(_COST)):
        return None
    site.spend(_COST // 2)
    inner = site.inner("if")
    inner.depth = 2
    types = [typegen.primitive_type(site) for _ in range(site.between(2, 3))]
    types = [t.nullable(type_) if site.has("nullability") and site.chance(30) else type_ for type_ in types]
    declarations = [local(inner, type_, inner.leaf(type_)) for type_ in types]
    watched = inner.variables[len(site.variables) :]

    def assignment() -> n.Expression:
        variable = site.pick(watched)
        value = inner.exact(variable.type) if site.chance(25) else inner.leaf(variable.type)
        return n.VariableSet(variable.name, value)

    def condition() -> n.Expression:
        if not site.chance(35):
            return helpers.unknown(site) if site.has(CLOSED_WORLD) and site.chance(50) else inner.condition()
        test = n.IsExpression(assignment(), site.pick([t.INT, t.OBJECT]))
        return (
            n.LogicalExpression(inner.condition(), site.pick(["&&", "||"]), test) if site.chance(60) else test
        )

    edges = Edges(
        inner, lambda: n.ExpressionStatement(assignment()), condition, lambda: inner.report(watched)
    )
    return n.Block((*declarations, edges.construct(), *inner.report(watched)))


def _evaluated_later(site: Site, watched: list[Variable]) -> tuple[n.Statement, Variable]:
    """A `late` variable or a local function that works on the variables, and the way to make it run."""
    type_ = site.pick(operand_types(site))
    value = Operands(site, watched, 2).value(type_)
    if site.has("late") and site.chance(60):
        name = site.builder.fresh("v")
        return n.VariableDeclaration(name, type_, value, is_late=True), Variable(name, type_, True)
    name = site.builder.fresh("g")
    declared = n.FunctionDeclaration(name, n.FunctionNode(n.ReturnStatement(value), type_))
    return declared, Variable("", type_, reader=n.FunctionInvocation(n.VariableGet(name)))


@statement("flow", 7)
@helpers.often_guarded
def operand_flow(site: Site) -> n.Statement | None:
    """The same within expressions."""
    if not (site.can_nest and site.affords(_COST)):
        return None
    site.spend(_COST // 2)
    inner, types = site.inner("if"), [site.pick(operand_types(site)) for _ in range(site.between(1, 3))]
    made: list[n.Statement] = [local(inner, type_, Operands(inner, (), 0).value(type_)) for type_ in types]
    watched = inner.variables[len(site.variables) :]
    usable = list(watched)
    if site.has("closures") and site.chance(35):
        declared, later = _evaluated_later(inner, usable)
        made.append(declared)
        usable.append(later)
    operands = Operands(inner, usable, 2, site.is_async)

    def report() -> list[n.Statement]:
        return inner.report(watched)

    def step() -> n.Statement:
        return print_(operands.any_value())

    if site.chance(40):
        made += [Edges(inner, step, lambda: operands.value(t.BOOL), report).construct(depth=1), *report()]
    else:
        deep = replace(operands, depth=3)
        tested = n.IfStatement(deep.value(t.BOOL), n.Block(tuple(report())), n.Block(tuple(report())))
        made += [print_(deep.any_value()), *report(), tested]
    return n.Block(tuple(made))


@dataclass(frozen=True)
class _Narrowing:
    """`declared` holds a value that mostly passes `test`, after which it can be read as `narrowed`."""

    declared: n.VariableDeclaration
    test: n.Expression
    narrowed: Variable

    @property
    def cast(self) -> n.NullCheck | n.AsExpression:
        cast = copy_of(self.narrowed.read())
        assert isinstance(cast, n.NullCheck | n.AsExpression)
        return cast

    @property
    def head(self) -> s.PatternGuard:
        is_null_test = isinstance(self.cast, n.NullCheck)
        return s.PatternGuard(
            s.NullCheckPattern(s.WildcardPattern()) if is_null_test else s.WildcardPattern(self.narrowed.type)
        )


def _box(site: Site, type_: t.DartType) -> n.Class:
    """A class with one private final field."""
    header, name = n.Class(site.builder.fresh("C")), site.builder.fresh("_a")
    field, constructor = storing(name, type_)
    site.builder.add_class(box := replace(header, fields=(field,), constructors=(constructor,)))
    return box


def _narrowing(site: Site) -> _Narrowing:
    narrow = t.non_nullable(typegen.printable_type(site))
    may_be_null = site.has("nullability") and not t.accepts_null(narrow) and not narrow.free_variables
    if is_null_test := may_be_null and site.chance(45):
        wide = t.nullable(narrow)
    else:
        wide = t.NUM if narrow in (t.INT, t.DOUBLE) and site.chance(50) else t.ANYTHING
    value = site.expression(narrow) if site.chance(85) else site.leaf(wide if wide != t.ANYTHING else t.INT)
    declared = n.VariableDeclaration(site.builder.fresh("v"), wide, value, site.chance(50))
    read: n.Expression = n.VariableGet(declared.name)
    if site.has("classes") and site.chance(20):
        box = _box(site, wide)
        creation = n.ConstructorInvocation(box.this_type, "", n.Arguments((value,)))
        declared, read = (
            replace(declared, type=box.this_type, initializer=creation),
            n.InstanceGet(read, box.fields[0].name),
        )
    test = n.Not(n.EqualsNull(read)) if is_null_test else n.IsExpression(read, narrow)
    return _Narrowing(
        declared,
        test,
        Variable("", narrow, reader=n.NullCheck(read) if is_null_test else n.AsExpression(read, narrow)),
    )


@statement("flow", 7)
def narrowed_branch(site: Site) -> list[n.Statement] | None:
    if not site.can_nest:
        return None
    made = _narrowing(site)
    declared, test, narrowed = made.declared, made.test, made.narrowed
    if site.chance(25) and (leave := exit_statement(site)):
        site.variables += (narrowed,)
        return [declared, n.IfStatement(n.Not(test), n.Block((leave,))), *site.report((narrowed,))]
    inner, start = site.inner("if"), [declared]
    inner.variables += (narrowed,)
    is_matched = site.has("patterns") and site.chance(25)
    if not is_matched and site.chance(25):
        start.append(n.VariableDeclaration(site.builder.fresh("v"), t.BOOL, test, site.chance(50)))
        test = n.VariableGet(start[-1].name)
    if not is_matched and site.chance(30):
        test = n.LogicalExpression(test, "&&", inner.condition())
    passed, failed = inner.block(2, inner.report((narrowed,))), n.Block((print_(f"not {declared.name}"),))
    if is_matched:
        return [*start, s.IfCaseStatement(made.cast.operand, made.head, passed, failed)]
    return [
        *start,
        n.IfStatement(n.Not(test), failed, passed) if site.chance(25) else n.IfStatement(test, passed),
    ]


@statement("flow", 4)
def narrowed_between_assignments(site: Site) -> n.Statement | None:
    """A variable that is tested or given a narrower value, used as that, and assigned again."""
    made = _narrowing(site) if site.can_nest else None
    if made is None or not isinstance(made.cast.operand, n.VariableGet):
        return None
    declared, narrowed = replace(made.declared, is_final=False), made.narrowed

    def assigning(type_: t.DartType) -> n.Statement:
        return n.ExpressionStatement(
            n.VariableSet(declared.name, n.AsExpression(site.leaf(narrowed.type), type_))
        )

    inner = site.inner("if")
    inner.variables += (narrowed,)
    uses = (*inner.block(1, inner.report((narrowed,))).statements, assigning(declared.type))
    steps: list[n.Statement] = [
        declared,
        n.IfStatement(site.condition(), n.Block((assigning(declared.type),))),
    ]
    if isinstance(made.cast, n.NullCheck) and site.chance(50):
        return n.Block((*steps, assigning(narrowed.type), *uses))
    return n.Block((*steps, n.IfStatement(made.test, n.Block(uses))))


@statement("flow", 2)
def narrowed_by_a_check(site: Site) -> n.Statement | None:
    """`x!;`, `x as T;` or `x ?? (throw 0);`, and then code that relies on it."""
    if not (site.can_nest and site.has("exceptions")):
        return None
    inner = helpers.trying(site)
    made = _narrowing(inner)
    check: n.Expression = made.cast
    if isinstance(check, n.NullCheck) and site.chance(50):
        check = s.IfNull(check.operand, n.Throw(atoms.integer(site)), made.narrowed.type)
    inner.variables += (made.narrowed,)
    start = [made.declared, n.ExpressionStatement(check), *inner.report((made.narrowed,))]
    return helpers.guarded(site, *inner.block(2, start).statements)


@statement("flow", 3)
def narrowed_operand(site: Site) -> list[n.Statement]:
    made = _narrowing(site)
    declared, test, narrowed = made.declared, made.test, made.narrowed
    inner, type_ = site.inner(), site.pick([narrowed.type, typegen.printable_type(site)])
    inner.variables += (narrowed,)
    if site.chance(40):
        return [declared, print_(n.LogicalExpression(n.Not(test), "||", inner.condition()))]
    return [declared, print_(n.ConditionalExpression(test, inner.exact(type_), site.exact(type_), type_))]


@statement("flow", 4)
def assigned_on_every_path(site: Site) -> list[n.Statement] | None:
    if not site.can_nest:
        return None
    declared = n.VariableDeclaration(
        site.builder.fresh("v"), site.type(), None, site.chance(40), is_late=True
    )

    def assigning(depth: int) -> n.Block:
        inner = site.inner("if")
        inner.nesting += 1
        catches = site.has("exceptions") and not declared.is_final
        match site.weighted(
            [(1 + 8 * depth, "here"), (4 * (depth < 2), "if"), (2 * (depth < 2 and catches), "try")]
        ):
            case "if":
                return n.Block(
                    (n.IfStatement(inner.condition(), assigning(depth + 1), assigning(depth + 1)),)
                )
            case "try":
                risk = helpers.throw_if(inner, inner.condition(), atoms.integer(inner))
                return n.Block(
                    (n.TryCatch(n.Block((risk, *assigning(2).statements)), (n.Catch(assigning(depth + 1)),)),)
                )
        return n.Block(
            (n.ExpressionStatement(n.VariableSet(declared.name, inner.expression(declared.type))),)
        )

    made = assigning(0).statements
    site.declare(declared.name, declared.type, not declared.is_final)
    return [declared, *made]
