"""The static type that `InferredType` asks for: flow analysis and promotion, as the specification has them.

    test    := x is T | x == null | x == y | b | !test | test && test | test || test
    value   := x | null | 0 as T
    operand := value | operand ?? operand | test ? operand : operand | (() => operand)()
    step    := x = value; | x ??= value; | x as T; | x!; | bool b = test; | () { x = value; }; | { steps }
             | if (test) throw 0; | if (test) step else step | while (test) step | do step while (test);
             | try step catch (_) step | try step finally step

What differs between versions of Dart 3 is unsupported.
"""

from dataclasses import replace

from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants
from machine.kernel.type_system.flow_models import Chain, FlowModel, VariableModel
from machine.kernel.type_system.upper_bounds import UpperBounds

LEAVE = n.ExpressionStatement(n.Throw(n.IntLiteral(0)))


def _written_in(node: t.Node) -> set[str]:
    parts = list(descendants(node))
    targets = (part.target for part in parts if isinstance(part, s.CompoundAssignment))
    return {part.name for part in parts if isinstance(part, n.VariableSet)} | {
        target.name for target in targets if isinstance(target, n.VariableGet)
    }


def _after_any_part_of(code: t.Node, model: FlowModel) -> FlowModel:
    closures = (part for part in descendants(code) if isinstance(part, n.FunctionNode))
    written, captured = _written_in(code), set[str]().union(*map(_written_in, closures))
    if not written <= model.variables.keys():
        raise Unsupported("assigning to another variable")
    return model.conservative_join(written, captured)


class Inference(UpperBounds):
    def inferred_type(self, probe: s.InferredType) -> t.DartType:
        self._steps = n.Block(probe.steps)
        return self.type_of(probe.operand, self.before_operand(probe))

    def before_operand(self, probe: s.InferredType) -> FlowModel:
        model = FlowModel({v.name: VariableModel(v.type) for v in (probe.first, probe.second)})
        for assumption in probe.assumptions:
            model = self.assuming(assumption, True, model)
        for step in probe.steps:
            model = (
                self._declaring(step, model)
                if isinstance(step, n.VariableDeclaration)
                else self.after(step, model)
            )
        return model

    # Expressions

    def type_of(
        self, operand: n.Expression, model: FlowModel, context: t.DartType | None = None
    ) -> t.DartType:
        match operand:
            case s.IfNull(left, right):
                first = self.type_of(left, model, context and t.nullable(context))
                return self._joined(
                    t.non_nullable(first), self.type_of(right, model, context or first), context
                )
            case n.ConditionalExpression(test, then, otherwise):
                return self._joined(
                    self.type_of(then, self.assuming(test, True, model), context),
                    self.type_of(otherwise, self.assuming(test, False, model), context),
                    context,
                )
            case n.FunctionInvocation(n.FunctionExpression(function), n.NO_ARGUMENTS):
                match function:
                    case n.FunctionNode(
                        n.ReturnStatement(n.Expression() as result), _, (), 0, (), (), "sync"
                    ):
                        return self.type_of(result, _after_any_part_of(self._steps, model))
        return self._type_of_value(operand, model)

    def _type_of_value(self, value: n.Expression, model: FlowModel) -> t.DartType:
        match value:
            case n.VariableGet(name) if name in model.variables:
                return model.variables[name].type
            case n.NullLiteral():
                return t.NULL
            case n.AsExpression(n.IntLiteral(0), type_):
                return type_
        raise Unsupported(f"inferring the type of {type(value).__name__}")

    def _joined(self, a: t.DartType, b: t.DartType, context: t.DartType | None) -> t.DartType:
        bound = self.upper_bound(a, b)
        if context and self.holds(a, context) and self.holds(b, context) and not self.holds(bound, context):
            raise Unsupported(
                "an upper bound that misses its context, which Dart 3.4 and later put in its place"
            )
        return bound

    # Tests

    def assuming(self, test: n.Expression, is_true: bool, model: FlowModel) -> FlowModel:
        known = model.variables
        match test:
            case n.Not(operand):
                return self.assuming(operand, not is_true, model)
            case n.LogicalExpression(left, operator, right):
                goes_on = operator == "&&"
                through = self.assuming(right, is_true, self.assuming(left, goes_on, model))
                return through if is_true == goes_on else through.join(self.assuming(left, is_true, model))
            case n.EqualsCall(n.VariableGet(left), n.VariableGet(right)) if left in known and right in known:
                return model
            case n.EqualsNull(n.VariableGet(name)) if name in known:
                if is_true:
                    return model if t.accepts_null(known[name].type) else replace(model, may_be_dead=True)
                return self._promote(name, t.non_nullable(known[name].type), model)
            case n.IsExpression(n.VariableGet(name), tested) if name in known:
                if (rest := self.factor(known[name].type, tested)) == t.NEVER:
                    raise Unsupported(
                        "a test that is always true, after which promotion depends on the version"
                    )
                model = model.with_variable(name, known[name].perhaps_testing(tested))
                return self._promote(name, tested if is_true else rest, model, is_tested=is_true)
            case n.VariableGet(name) if name in model.conditions:
                return self._recalling(model.conditions[name][not is_true], model)
        raise Unsupported(f"promotion by {type(test).__name__}")

    def _promote(self, name: str, target: t.DartType, model: FlowModel, is_tested: bool = False) -> FlowModel:
        variable = model.variables[name]
        if variable.is_captured or target == variable.type or not self.holds(target, variable.type):
            return model
        if self.holds(variable.type, target):
            raise Unsupported("promotion to a mutual subtype, which depends on the version")
        promoted = replace(
            variable.perhaps_testing(target),
            chain=(*variable.chain, target),
            tested=variable.tested.union([target] * is_tested),
        )
        is_empty = target in (t.NULL, t.NEVER)
        return replace(model.with_variable(name, promoted), may_be_dead=model.may_be_dead or is_empty)

    def factor(self, whole: t.DartType, removed: t.DartType) -> t.DartType:
        if self.holds(whole, removed):
            return t.NEVER
        if isinstance(whole, t.NullableType):
            rest = self.factor(whole.inner, removed)
            return rest if t.accepts_null(removed) else t.nullable(rest)
        if isinstance(whole, t.FutureOrType):
            future = t.core_type("Future", whole.inner)
            if self.holds(future, removed):
                return self.factor(whole.inner, removed)
            if self.holds(whole.inner, removed):
                return self.factor(future, removed)
        return whole

    def _rebased(self, base: Chain, new: Chain) -> Chain:
        narrower = tuple(
            type_ for type_ in new if type_ not in base and (not base or self.holds(type_, base[-1]))
        )
        if base and narrower and self.holds(base[-1], narrower[0]):
            raise Unsupported("promotion to a mutual subtype, which depends on the version")
        return base + narrower

    def after_test(self, test: n.Expression, model: FlowModel) -> FlowModel:
        return self.assuming(test, True, model).join(self.assuming(test, False, model))

    def _declaring(self, flag: n.VariableDeclaration, model: FlowModel) -> FlowModel:
        if flag.initializer is None or flag.type != t.BOOL or flag.is_late:
            raise Unsupported("a variable that does not hold a test")
        if_true, if_false = (self.assuming(flag.initializer, truth, model) for truth in (True, False))
        return replace(
            self.after_test(flag.initializer, model),
            conditions={**model.conditions, flag.name: (if_true, if_false)},
        )

    def _recalling(self, earlier: FlowModel, model: FlowModel) -> FlowModel:
        """A `bool` variable promotes as its test did, but not a variable that may have been assigned since."""
        for name, then in earlier.variables.items():
            now = model.variables[name]
            if now.value is then.value and not now.is_captured:
                model = model.with_variable(name, replace(now, chain=self._rebased(now.chain, then.chain)))
        return model.perhaps_testing_as(earlier)

    # Assignments

    def assigned(self, name: str, written: t.DartType, model: FlowModel) -> FlowModel:
        variable = model.variables[name]
        if not self.holds(written, variable.declared):
            raise Unsupported("assigning a value of another type")
        kept = replace(variable, chain=self.demoted(variable.chain, written), value=object())
        if not variable.is_captured and written != kept.type:
            kept = replace(kept, chain=kept.chain + self.of_interest(kept, written))
        if variable.chain and not kept.chain:
            # Before Dart 3.9, a variable that loses all of its promotions also forgets its tests.
            kept = replace(kept.perhaps_testing(*kept.tested), tested=frozenset())
        return model.with_variable(name, kept)

    def demoted(self, chain: Chain, written: t.DartType) -> Chain:
        return tuple(type_ for type_ in chain if self.holds(written, type_))

    def of_interest(self, variable: VariableModel, written: t.DartType) -> Chain:
        """The type that the assignment promotes to, if there is one."""

        def between(tested: frozenset[t.DartType]) -> set[t.DartType]:
            types = {t.non_nullable(variable.declared), *tested, *map(t.non_nullable, tested)} - {
                variable.type
            }
            return {
                type_ for type_ in types if self.holds(written, type_) and self.holds(type_, variable.type)
            }

        candidates = between(variable.tested)
        if not between(variable.perhaps_tested) <= candidates or any(
            self.holds(variable.type, c) for c in candidates
        ):
            raise Unsupported("an assignment whose promotion depends on the version")
        if written in candidates:
            return (written,)
        best = [one for one in candidates if all(self.holds(one, other) for other in candidates)]
        return tuple(best) if len(best) == 1 else ()

    # Statements

    def after(self, step: n.Statement | None, model: FlowModel) -> FlowModel:
        match step:
            case None:
                return model
            case n.Block(steps):
                for inner in steps:
                    model = self.after(inner, model)
                return model
            case n.ExpressionStatement(effect):
                return self._after_effect(effect, model)
            case n.IfStatement(test, then, None) if then == LEAVE:
                return self.assuming(test, False, model)
            case n.IfStatement(test, then, otherwise):
                return self.after(then, self.assuming(test, True, model)).join(
                    self.after(otherwise, self.assuming(test, False, model))
                )
            case n.WhileStatement(test, body):
                start = _after_any_part_of(step, model)
                turn = self.after(body, self.assuming(test, True, start))
                return self.assuming(test, False, start).perhaps_testing_as(turn)
            case n.DoStatement(body, test):
                return self.assuming(test, False, self.after(body, _after_any_part_of(step, model)))
            case n.TryCatch(body, (n.Catch(handler, t.OBJECT, None, None),)):
                return self.after(body, model).join(self.after(handler, _after_any_part_of(body, model)))
            case n.TryFinally(body, finalizer):
                after_try = self.after(body, model)
                before = after_try.join(_after_any_part_of(body, model))
                return self._attach_finally(after_try, self.after(finalizer, before), _written_in(finalizer))
        raise Unsupported(f"the flow through {type(step).__name__}")

    def _after_effect(self, effect: n.Expression, model: FlowModel) -> FlowModel:
        known = model.variables
        match effect:
            case n.VariableSet(name, value) if name in known:
                return self.assigned(name, self._type_of_value(value, model), model)
            case s.CompoundAssignment(n.VariableGet() as read, "??", value):
                is_null, is_not = (self.assuming(n.EqualsNull(read), truth, model) for truth in (True, False))
                return is_not.join(self._after_effect(n.VariableSet(read.name, value), is_null))
            case n.AsExpression(n.VariableGet(name), type_) if name in known:
                return self._promote(name, type_, model, is_tested=True)
            case n.NullCheck(n.VariableGet(name)) if name in known:
                return self._promote(name, t.non_nullable(known[name].type), model)
            case n.FunctionExpression(n.FunctionNode(n.Block((inner,)), t.VOID, (), 0, (), (), "sync")):
                match inner:
                    case n.ExpressionStatement(n.VariableSet(name, n.NullLiteral() | n.AsExpression())):
                        self.after(inner, model)
                        return _after_any_part_of(effect, model)
        raise Unsupported(f"the flow through {type(effect).__name__}")

    def _attach_finally(self, after_try: FlowModel, after_finally: FlowModel, written: set[str]) -> FlowModel:
        model = after_finally
        for name in after_try.variables.keys() - written:
            tried, last = after_try.variables[name], after_finally.variables[name]
            if (chain := self._rebased(tried.chain, last.chain)) != self._rebased(last.chain, tried.chain):
                raise Unsupported("promotions of `try` and `finally`, whose order changed in Dart 3.9")
            model = model.with_variable(name, replace(last, chain=chain, value=tried.value))
        return model
