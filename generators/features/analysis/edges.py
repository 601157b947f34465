"""Dense control flow around given steps: every kind of edge, and little else."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from generators import atoms, helpers
from generators.features.core.sequences import count_up, counter
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke

_MAX_DEPTH = 2
_TURNS = 2
_FUTURE = t.core_type("Future", t.INT)

Maker = Callable[[], n.Statement]
Exits = tuple[Maker, ...]
"""Makers of the statements that may leave for an enclosing construct."""


@dataclass(frozen=True)
class Edges:
    """Each handler begins with a `report`."""

    site: Site
    step: Maker
    condition: Callable[[], n.Expression]
    report: Callable[[], list[n.Statement]]

    def construct(self, depth: int = 0, exits: Exits = ()) -> n.Statement:
        site = self.site
        throws, loops = site.has("exceptions"), site.has("loops")
        constructs = [
            (2, self._branch),
            (7 * throws, self._catch),
            (3 * throws, self._finally),
            (4 * loops, self._loop),
            (loops, self._label),
            (2 * site.has("switch"), self._switch),
            (site.has("patterns"), self._guarded_cases),
        ]
        return site.weighted(constructs)(depth, exits)

    def _block(self, depth: int, exits: Exits) -> n.Block:
        site, steps = self.site, list[n.Statement]()
        for _ in range(site.between(1, 2)):
            nests = depth < _MAX_DEPTH and site.chance(50 - 20 * depth)
            steps.append(self.construct(depth + 1, exits) if nests else self.step())
            if site.is_async and site.chance(25):
                steps.append(n.ExpressionStatement(n.AwaitExpression(atoms.integer(site), _FUTURE)))
            if exits and site.chance(65):
                steps.append(site.pick(exits)())
        return n.Block(tuple(steps))

    def _handler(self, depth: int, exits: Exits) -> n.Block:
        return n.Block((*self.report(), *self._block(depth, exits).statements))

    def _at_times(self, jump: n.Statement) -> n.Statement:
        return n.IfStatement(self.condition(), n.Block((jump,)))

    def _breaking(self, label: str) -> Maker:
        return lambda: self._at_times(n.BreakStatement(label))

    def _throw(self) -> n.Statement:
        site = self.site
        if site.chance(25):
            return self._at_times(n.ExpressionStatement(n.Throw(atoms.integer(site))))
        return helpers.throw_if(site, n.BoolLiteral(site.chance(45)), atoms.integer(site))

    def _branch(self, depth: int, exits: Exits) -> n.Statement:
        condition, then = self.condition(), self._block(depth, exits)
        return n.IfStatement(condition, then, self._block(depth, exits) if self.site.chance(40) else None)

    def _catch(self, depth: int, exits: Exits) -> n.Statement:
        body, handler = self._block(depth, (*exits, self._throw)), self._handler(depth, exits)
        if self._throw in exits and self.site.chance(35):
            handler = n.Block((*handler.statements, self._at_times(n.ExpressionStatement(n.Rethrow()))))
        typed = [
            n.Catch(self._handler(depth + 1, exits), self.site.pick([t.INT, t.STRING]))
            for _ in range(self.site.chance(20))
        ]
        return n.TryCatch(body, (*typed, n.Catch(handler)))

    def _finally(self, depth: int, exits: Exits) -> n.Statement:
        return n.TryFinally(
            self._block(depth, exits), self._handler(depth, exits if self.site.chance(30) else ())
        )

    def _label(self, depth: int, exits: Exits) -> n.Statement:
        label = self.site.builder.fresh("L")
        return n.LabeledStatement(label, self._block(depth, (*exits, self._breaking(label))))

    def _loop(self, depth: int, exits: Exits) -> n.Statement:
        site, turns = self.site, counter(self.site)
        leave, skip = site.builder.fresh("L"), site.builder.fresh("L")
        has_jumps = site.chance(50)
        body: n.Statement = self._block(
            depth, exits + (self._breaking(leave), self._breaking(skip)) * has_jumps
        )
        body = n.LabeledStatement(skip, body) if has_jumps else body
        goes_on = count_up(turns.name, _TURNS)
        if site.chance(30):
            goes_on = n.LogicalExpression(goes_on, "&&", self.condition())
        made: n.Statement
        match site.pick(["for", "for", "for-in", "while", "do", "for-while"]):
            case "for":
                advance = n.VariableSet(turns.name, invoke(n.VariableGet(turns.name), "+", n.IntLiteral(1)))
                is_early = invoke(n.VariableGet(turns.name), "<", n.IntLiteral(_TURNS))
                made = n.ForStatement((turns,), is_early, (advance,), body)
            case "for-in":
                elements = tuple(map(n.IntLiteral, range(site.between(0, _TURNS))))
                made = n.ForInStatement(
                    n.VariableDeclaration(turns.name, t.INT), n.ListLiteral(t.INT, elements), body
                )
            case "for-while":
                made = n.ForStatement((turns,), goes_on, (self.condition(),), body)
            case "while":
                made = n.WhileStatement(goes_on, body)
            case _:
                made = n.DoStatement(body, goes_on)
        declared = (turns,) * isinstance(made, n.WhileStatement | n.DoStatement)
        return n.Block((*declared, n.LabeledStatement(leave, made) if has_jumps else made))

    def _switch(self, depth: int, exits: Exits) -> n.Statement:
        site, turns, used = self.site, counter(self.site), set[str]()
        labels = [site.builder.fresh("C") for _ in range(site.between(2, 3))]

        def continue_to_case() -> n.Statement:
            used.add(label := site.pick(labels))
            return n.IfStatement(count_up(turns.name, _TURNS), n.Block((n.ContinueSwitchStatement(label),)))

        value = self._small_number()
        bodies = [self._block(depth, (*exits, continue_to_case)) for _ in labels]
        cases = [
            n.SwitchCase((n.IntLiteral(index),), body, False, label if label in used else None)
            for index, (body, label) in enumerate(zip(bodies, labels, strict=True))
        ]
        if site.chance(40):
            cases[-1] = replace(cases[-1], expressions=(), is_default=True)
        return n.Block((turns, n.SwitchStatement(value, tuple(cases))))

    def _guarded_cases(self, depth: int, exits: Exits) -> n.Statement:
        site = self.site

        def case() -> s.PatternSwitchCase:
            patterns = (
                s.RelationalPattern("<", n.IntLiteral(site.between(1, 3))) for _ in range(site.between(1, 2))
            )
            heads = tuple(s.PatternGuard(pattern, self.condition()) for pattern in patterns)
            return s.PatternSwitchCase(heads, self._block(depth, exits))

        return s.PatternSwitchStatement(
            self._small_number(), tuple(case() for _ in range(site.between(1, 2)))
        )

    def _small_number(self) -> n.Expression:
        one, other = (n.IntLiteral(self.site.between(0, 2)) for _ in range(2))
        return n.ConditionalExpression(self.condition(), one, other, t.INT)
