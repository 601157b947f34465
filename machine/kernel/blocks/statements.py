"""Statements as blocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from machine.kernel.blocks import runtime
from machine.kernel.blocks.expressions import ExpressionTranslator, Place
from machine.kernel.blocks.graph import RETURN, one_line
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants, map_children


@dataclass(frozen=True)
class Exits:
    """Where `break`, `continue` and `return` go. `caught` holds what `rethrow` throws."""

    jumps: Mapping[str, int] = field(default_factory=dict)
    returns: int = RETURN
    caught: str | None = None

    def with_jumps(self, jumps: Mapping[str, int]) -> "Exits":
        return replace(self, jumps={**self.jumps, **jumps})


def _needs_fresh_variables(statement: n.Statement) -> bool:
    """Blocks share one variable among all turns, which a closure or a late initializer could tell."""
    can_repeat = isinstance(statement, n.LOOPS) or (
        isinstance(statement, n.SwitchStatement) and any(case.label for case in statement.cases)
    )
    return can_repeat and any(
        isinstance(node, n.FunctionNode) or getattr(node, "is_late", False) for node in descendants(statement)
    )


class StatementTranslator(ExpressionTranslator):
    def statement(self, statement: n.Statement, label: int, then: int, exits: Exits, at: Place) -> None:
        match statement:
            case _ if _needs_fresh_variables(statement):
                self._whole(statement, label, then, exits, at)
            case n.Block(statements):
                self._sequence(statements, label, then, exits, at)
            case n.ExpressionStatement(n.Rethrow()):
                self.ret(label, n.VariableGet(exits.caught or ""), at.exception, at)
            case n.ExpressionStatement(e):
                self.expression(e, label, None, then, at)
            case n.VariableDeclaration() | n.FunctionDeclaration() | s.PatternVariableDeclaration():
                self._declaration(statement, label, then, exits, at)
            case n.IfStatement(test, one, other):
                if_true, if_false = self.label(), then if other is None else self.label()
                self.branch(test, label, if_true, if_false, at)
                self.statement(one, if_true, then, exits, at)
                if other is not None:
                    self.statement(other, if_false, then, exits, at)
            case n.LabeledStatement(name, body):
                self.statement(body, label, then, exits.with_jumps({name: then}), at)
            case n.BreakStatement(name) | n.ContinueSwitchStatement(name):
                self.jump(label, exits.jumps[name], at)
            case n.ReturnStatement(e):
                value, label = self.operand(e or n.NullLiteral(), label, at)
                self.ret(label, value, exits.returns, at)
            case n.WhileStatement(test, body) | n.DoStatement(body, test):
                is_while = isinstance(statement, n.WhileStatement)
                testing, turning = (label, self.label()) if is_while else (self.label(), label)
                self.branch(test, testing, turning, then, at)
                self.statement(body, turning, testing, exits, at)
            case n.ForStatement():
                self._for(statement, label, then, exits, at)
            case n.ForInStatement(n.VariableDeclaration() as variable, source, body):
                self._for_in(variable, source, body, label, then, exits, at)
            case n.SwitchStatement():
                self._switch(statement, label, then, exits, at)
            case n.TryCatch():
                self._try_catch(statement, label, then, exits, at)
            case n.TryFinally():
                self._try_finally(statement, label, then, exits, at)
            case _:
                self._whole(statement, label, then, exits, at)

    def _sequence(
        self, statements: Sequence[n.Statement], label: int, then: int, exits: Exits, at: Place
    ) -> None:
        if not statements:
            self.jump(label, then, at)
        for index, statement in enumerate(statements, 1):
            following = then if index == len(statements) else self.label()
            self.statement(statement, label, following, exits, at)
            label = following

    def _whole(
        self, statement: n.Statement, label: int, then: int, exits: Exits, at: Place, *after: n.Statement
    ) -> None:
        """Keeps it in one block, from which a jump returns its continuation."""
        successors = {then: None}

        def leaving(node: t.Node, caught: str | None) -> t.Node:
            match node:
                case n.FunctionNode():
                    return self.inner(node)
                case n.BreakStatement(name) | n.ContinueSwitchStatement(name) if name in exits.jumps:
                    successors[exits.jumps[name]] = None
                    return self.go(exits.jumps[name])
                case n.ReturnStatement(e):
                    successors[exits.returns] = None
                    return self.go(exits.returns, e and self.inner(e))
                case n.Rethrow() if caught:
                    return n.Throw(n.VariableGet(caught))
            return map_children(
                node, lambda child: leaving(child, None if isinstance(node, n.Catch) else caught)
            )

        kept = leaving(statement, exits.caught)
        assert isinstance(kept, n.Statement)
        self.add(label, "exp", [kept, *after, self.go(then)], at, one_line(statement), *successors)

    def _declaration(self, statement: n.Statement, label: int, then: int, exits: Exits, at: Place) -> None:
        if isinstance(statement, n.VariableDeclaration) and statement.is_late:
            self.graph.variables[statement.name] = self.inner(statement)
            self.jump(label, then, at)
        elif isinstance(statement, n.VariableDeclaration):
            self.expression(
                statement.initializer or n.NullLiteral(),
                label,
                self.share(statement.name, statement.type),
                then,
                at,
            )
        elif isinstance(statement, n.FunctionDeclaration):
            copy = runtime.assign(
                self.share(statement.name, statement.function.type), n.VariableGet(f"cps_{statement.name}")
            )
            self._whole(replace(statement, name=f"cps_{statement.name}"), label, then, exits, at, copy)
        else:
            assert isinstance(statement, s.PatternVariableDeclaration)

            def assigning(node: t.Node) -> t.Node:
                if isinstance(node, s.VariablePattern):
                    return s.AssignedVariablePattern(self.share(node.name, node.type))
                return (
                    s.WildcardPattern()
                    if isinstance(node, s.WildcardPattern)
                    else map_children(node, assigning)
                )

            pattern = assigning(statement.pattern)
            assert isinstance(pattern, n.Pattern)
            self.exp(label, None, s.PatternAssignment(pattern, self.inner(statement.initializer)), then, at)

    def _for(self, loop: n.ForStatement, label: int, then: int, exits: Exits, at: Place) -> None:
        testing, turning, updating = self.label(), self.label(), self.label()
        self._sequence(loop.variables, label, testing, exits, at)
        self.branch(loop.condition or n.BoolLiteral(True), testing, turning, then, at)
        self.statement(loop.body, turning, updating, exits, at)
        self._sequence(
            [n.ExpressionStatement(update) for update in loop.updates], updating, testing, exits, at
        )

    def _for_in(
        self,
        variable: n.VariableDeclaration,
        source: n.Expression,
        body: n.Statement,
        label: int,
        then: int,
        exits: Exits,
        at: Place,
    ) -> None:
        value, label = self.operand(source, label, at)
        iterator = self.stack(at, t.core_type("Iterator", variable.type))
        testing, binding, turning = self.label(), self.label(), self.label()
        self.exp(label, iterator, n.InstanceGet(value, "iterator"), testing, at, "enum")
        self.cond(testing, runtime.call(iterator, "moveNext"), binding, then, at)
        self.exp(
            binding,
            self.share(variable.name, variable.type),
            n.InstanceGet(n.VariableGet(iterator), "current"),
            turning,
            at,
        )
        self.statement(body, turning, testing, exits, at.deeper)

    def _switch(self, switch: n.SwitchStatement, label: int, then: int, exits: Exits, at: Place) -> None:
        value, label = self.operand(switch.expression, label, at)
        starts = [self.label() for _ in switch.cases]
        exits = exits.with_jumps(
            {case.label: start for case, start in zip(switch.cases, starts, strict=True) if case.label}
        )
        for case, start in zip(switch.cases, starts, strict=True):
            for constant in case.expressions:
                self.cond(label, n.EqualsCall(constant, value), start, label := self.label(), at)
            self.statement(case.body, start, then, exits, at)
        self.jump(label, starts[-1] if starts and switch.cases[-1].is_default else then, at)

    def _try_catch(self, attempt: n.TryCatch, label: int, then: int, exits: Exits, at: Place) -> None:
        handler, testing, caught = self.label(), self.label(), self.stack(at, t.OBJECT)
        self.statement(attempt.body, label, then, exits, replace(at, exception=handler))
        self.recv(handler, caught, t.OBJECT, testing, at)
        for clause in attempt.catches:
            start = self.label()
            self.cond(
                testing,
                n.IsExpression(n.VariableGet(caught), clause.guard),
                start,
                testing := self.label(),
                at,
            )
            bound = [(clause.exception, clause.guard, n.AsExpression(n.VariableGet(caught), clause.guard))]
            for name, type_, value in [
                *bound,
                (clause.stack_trace, t.STACK_TRACE, n.StaticGet("core::StackTrace.current")),
            ]:
                if name is not None:
                    self.exp(start, self.share(name, type_), value, start := self.label(), at)
            self.statement(clause.body, start, then, replace(exits, caught=caught), at.deeper)
        self.ret(testing, n.VariableGet(caught), at.exception, at)

    def _try_finally(self, attempt: n.TryFinally, label: int, then: int, exits: Exits, at: Place) -> None:
        """Each way out passes the finalizer the address at which to go on, as a subroutine gets its return address."""
        pending, address = self.stack(at, t.ANYTHING), self.stack(at.deeper, runtime.BLOCK)
        entry, start, end = self.label(), self.label(), self.label()
        self.recv(entry, address, runtime.BLOCK, start, at)
        self.statement(attempt.finalizer, start, end, exits, at.deeper.deeper)
        self.add(end, "cond", [n.ReturnStatement(runtime.step(n.VariableGet(address)))], at, "true")

        def through_finalizer(target: int) -> int:
            self.ret(detour := self.label(), self.address(target), entry, at)
            return detour

        def carrying_a_value(target: int) -> int:
            saving, resuming = self.label(), self.label()
            self.recv(saving, pending, t.ANYTHING, through_finalizer(resuming), at)
            self.ret(resuming, n.VariableGet(pending), target, at)
            return saving

        used = {
            node.label
            for node in descendants(attempt.body)
            if isinstance(node, n.BreakStatement | n.ContinueSwitchStatement)
        }
        inner = Exits(
            {name: through_finalizer(target) for name, target in exits.jumps.items() if name in used},
            carrying_a_value(exits.returns),
            exits.caught,
        )
        self.statement(
            attempt.body,
            label,
            through_finalizer(then),
            inner,
            replace(at, exception=carrying_a_value(at.exception)),
        )
