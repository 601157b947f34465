"""What flow analysis and the optimiser have to follow along the edges of control flow: values, types and assignments."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from generators import atoms, helpers, typegen
from generators.features.basics import exit_statement, local
from generators.features.objects import storing
from generators.registry import statement
from generators.scope import Variable
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of

_COST = 60
_MAX_DEPTH = 2


@dataclass(frozen=True)
class Flow:
    """Code of little but the `step`s, within whatever control flow the program has. Handlers begin with a `report`."""

    site: Site
    step: Callable[[], n.Statement]
    condition: Callable[[], n.Expression]
    report: Callable[[], list[n.Statement]]

    def _exit(self, exits: tuple[Callable[[], n.Statement], ...]) -> list[n.Statement]:
        return [self.site.pick(exits)()] if exits and self.site.chance(70) else []

    def _throw(self) -> n.Statement:
        site = self.site
        if site.chance(25):
            return n.IfStatement(
                self.condition(), n.Block((n.ExpressionStatement(n.Throw(atoms.integer(site))),))
            )
        return helpers.throw_if(site, n.BoolLiteral(site.chance(45)), atoms.integer(site))

    def _block(self, depth: int, exits: tuple[Callable[[], n.Statement], ...]) -> n.Block:
        steps: list[n.Statement] = []
        for _ in range(self.site.between(1, 2)):
            nests = depth < _MAX_DEPTH and self.site.chance(45 - 20 * depth)
            steps += [self.construct(depth + 1, exits) if nests else self.step(), *self._exit(exits)]
        return n.Block(tuple(steps))

    def _reporting(self, block: n.Block) -> n.Block:
        return n.Block((*self.report(), *block.statements))

    def construct(self, depth: int = 0, exits: tuple[Callable[[], n.Statement], ...] = ()) -> n.Statement:
        """`exits` make the statements that may leave for an enclosing construct."""
        site = self.site
        throws, loops = site.has("exceptions"), site.has("loops")
        match site.weighted(
            [(2, "if"), (7 * throws, "catch"), (2 * throws, "finally"), (3 * loops, "loop"), (loops, "label")]
        ):
            case "catch":
                return n.TryCatch(
                    self._block(depth, (*exits, self._throw)),
                    (n.Catch(self._reporting(self._block(depth, exits))),),
                )
            case "finally":
                return n.TryFinally(self._block(depth, exits), self._reporting(self._block(depth, ())))
            case "loop":
                name = site.builder.fresh("i")
                step = n.VariableSet(name, invoke(n.VariableGet(name), "+", n.IntLiteral(1)))
                start = n.VariableDeclaration(name, t.INT, n.IntLiteral(0))
                return n.ForStatement(
                    (start,),
                    invoke(n.VariableGet(name), "<", n.IntLiteral(2)),
                    (step,),
                    self._block(depth, exits),
                )
            case "label":
                label = site.builder.fresh("L")
                leave = (*exits, lambda: n.IfStatement(self.condition(), n.Block((n.BreakStatement(label),))))
                return n.LabeledStatement(label, self._block(depth, leave))
        return n.IfStatement(
            self.condition(),
            self._block(depth, exits),
            self._block(depth, exits) if site.chance(40) else None,
        )


@statement("flow", 5)
def data_flow(site: Site) -> n.Statement | None:
    if not (site.can_nest and site.affords(_COST)):
        return None
    site.spend(_COST // 2)
    inner = site.inner("if")
    inner.depth = 2
    types: list[t.DartType] = [typegen.primitive_type(site) for _ in range(site.between(2, 3))]
    declarations = [local(inner, type_, inner.leaf(type_)) for type_ in types]
    watched = inner.variables[len(site.variables) :]

    def assignment() -> n.Statement:
        variable = site.pick(watched)
        value = inner.exact(variable.type) if site.chance(25) else inner.leaf(variable.type)
        return n.ExpressionStatement(n.VariableSet(variable.name, value))

    flow = Flow(inner, assignment, inner.condition, lambda: inner.report(watched))
    return n.Block((*declarations, flow.construct(), *inner.report(watched)))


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
    inner = site.inner("if")
    inner.variables += (narrowed,)
    is_matched = site.has("patterns") and site.chance(25)
    if not is_matched and site.chance(30):
        test = n.LogicalExpression(test, "&&", inner.condition())
    passed, failed = inner.block(2, inner.report((narrowed,))), n.Block((print_(f"not {declared.name}"),))
    if is_matched:
        return [declared, s.IfCaseStatement(made.cast.operand, made.head, passed, failed)]
    return [
        declared,
        n.IfStatement(n.Not(test), failed, passed) if site.chance(25) else n.IfStatement(test, passed),
    ]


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
