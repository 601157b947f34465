"""Functions that are all control flow: any statement may have a label, and any block may end in a jump."""

from dataclasses import dataclass, replace

from generators import helpers
from generators.features.core.sequences import count_up, counter
from generators.features.formulas.terms import Terms
from generators.registry import statement
from generators.site import Jump, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_

_COST = 120
_DEEPEST = 3
_CALLS = 3


@dataclass(frozen=True)
class _Skeleton:
    """`selector` is the parameter that its branches depend on. All of its loops share the counter `turns`."""

    site: Site
    selector: str
    turns: str
    result: t.DartType
    jumps: tuple[Jump, ...] = ()
    cases: tuple[Jump, ...] = ()
    depth: int = 0

    def _label(self) -> Jump:
        return Jump(self.site.builder.fresh("L"))

    def _within(self, *jumps: Jump) -> "_Skeleton":
        return replace(self, jumps=self.jumps + jumps, depth=self.depth + 1)

    def _test(self) -> n.Expression:
        return invoke(
            n.VariableGet(self.selector),
            self.site.pick(["<", ">"]),
            n.IntLiteral(self.site.between(0, _CALLS - 1)),
        )

    def returning(self) -> n.Statement:
        return n.ReturnStatement(Terms(self.site, depth=2).of(self.result))

    def _jump(self) -> n.Statement:
        site = self.site
        if self.cases and site.chance(25):
            (case := site.pick(self.cases)).is_used = True
            return n.ContinueSwitchStatement(case.label)
        if self.jumps and site.chance(65):
            (target := site.pick([*self.jumps, *self.jumps[-2:]])).is_used = True
            return n.BreakStatement(target.label)
        return (
            n.ExpressionStatement(n.Throw(n.IntLiteral(self.depth))) if site.chance(20) else self.returning()
        )

    def block(self, jumps_percent: int = 40) -> n.Block:
        site = self.site
        mark = [print_(site.builder.fresh("at "))] * site.chance(75)
        inner = [self.statement()] if self.depth < _DEEPEST and site.chance(85 - 25 * self.depth) else []
        return n.Block((*mark, *inner, *([self._jump()] if site.chance(jumps_percent) else [])))

    def statement(self) -> n.Statement:
        leave = self._label()
        make = self.site.pick(
            [
                _Skeleton._if,
                _Skeleton._loop,
                _Skeleton._loop,
                _Skeleton._switch,
                _Skeleton._switch,
                _Skeleton._try,
                _Skeleton.block,
            ]
        )
        return leave.around(make(self._within(leave)))

    def _if(self) -> n.Statement:
        otherwise: n.Statement | None = self.block() if self.site.chance(65) else None
        if otherwise and self.site.chance(50):
            otherwise = n.IfStatement(self._test(), otherwise)
        return n.IfStatement(self._test(), self.block(), otherwise)

    def _loop(self) -> n.Statement:
        leave, skip = self.jumps[-1], self._label()
        leave.is_used = True
        stop = n.IfStatement(n.Not(count_up(self.turns, 3)), n.Block((n.BreakStatement(leave.label),)))
        body = skip.around(n.Block((stop, *replace(self, jumps=(*self.jumps, skip)).block().statements)))
        match self.site.between(0, 2):
            case 0:
                return n.WhileStatement(n.BoolLiteral(True) if self.site.chance(60) else self._test(), body)
            case 1:
                return n.DoStatement(body, n.BoolLiteral(self.site.chance(40)))
        return n.ForStatement((), None, (), body)

    def _switch(self) -> n.Statement:
        """A case continues only to a later one, so that it ends."""
        labels = [self._label() for _ in range(_CALLS)]
        bodies = [replace(self, cases=(*labels[index + 1 :],)).block(70) for index in range(_CALLS)]
        names = [label.label if label.is_used else None for label in labels]
        value, constants = n.VariableGet(self.selector), [(n.IntLiteral(0),), (n.IntLiteral(1),), ()]
        if self.site.chance(60):
            cases = (
                n.SwitchCase(own, body, not own, name)
                for own, body, name in zip(constants, bodies, names, strict=True)
            )
            return n.SwitchStatement(value, tuple(cases))
        heads = [
            tuple(s.PatternGuard(s.RelationalPattern("<=", constant)) for constant in own)
            for own in constants
        ]
        return s.PatternSwitchStatement(value, tuple(map(s.PatternSwitchCase, heads, bodies, names)))

    def _try(self) -> n.Statement:
        made: n.Statement = self.block(60)
        has_catch = self.site.chance(55)
        if has_catch:
            made = n.TryCatch(made, (n.Catch(self.block(), self.site.pick([t.INT, t.OBJECT])),))
        return made if has_catch and self.site.chance(50) else n.TryFinally(made, self.block())


@statement("loops", 4)
def jumping_function(site: Site) -> list[n.Statement] | None:
    if not (site.has("exceptions") and site.has("switch") and site.affords(_COST)):
        return None
    site.spend(_COST)
    fresh, turns = site.builder.fresh, counter(site)
    name, selector, each = fresh("g"), n.VariableDeclaration(fresh("p"), t.INT), fresh("x")
    body = site.body_of(None, "closure", _COST, may_call_values=False)
    body.declare(selector.name, t.INT)
    skeleton = _Skeleton(body, selector.name, turns.name, site.pick([t.INT, t.STRING, t.BOOL]))
    function = n.FunctionNode(
        n.Block((turns, skeleton.statement(), skeleton.returning())), skeleton.result, (selector,)
    )
    call = print_(n.FunctionInvocation(n.VariableGet(name), n.Arguments((n.VariableGet(each),))))
    values = n.ListLiteral(t.INT, tuple(map(n.IntLiteral, range(_CALLS))))
    loop = n.ForInStatement(
        n.VariableDeclaration(each, t.INT), values, n.Block((helpers.guarded(site, call),))
    )
    return [n.FunctionDeclaration(name, function), loop]
