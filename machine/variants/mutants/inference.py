"""Faults in flow analysis and upper bounds."""

from dataclasses import replace

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.type_system.flow_models import Chain, FlowModel, VariableModel
from machine.kernel.type_system.inference import Inference
from machine.values import Env, TypeValue
from machine.variants.mutants.registry import plant


class _NoFactoring(Inference):
    def factor(self, whole: t.DartType, removed: t.DartType) -> t.DartType:
        return whole


class _ObjectBounds(Inference):
    def class_upper_bound(self, a: t.InterfaceType, b: t.InterfaceType) -> t.DartType:
        return b if self.holds(a, b) else a if self.holds(b, a) else t.OBJECT


class _NoDemotion(Inference):
    def demoted(self, chain: Chain, written: t.DartType) -> Chain:
        return chain


class _NoTypesOfInterest(Inference):
    def of_interest(self, variable: VariableModel, written: t.DartType) -> Chain:
        return ()


class _ConditionsForgotten(Inference):
    def assuming(self, test: n.Expression, is_true: bool, model: FlowModel) -> FlowModel:
        return model if isinstance(test, n.VariableGet) else super().assuming(test, is_true, model)


class _CapturesIgnored(Inference):
    def after(self, step: n.Statement | None, model: FlowModel) -> FlowModel:
        is_closure = isinstance(step, n.ExpressionStatement) and isinstance(
            step.expression, n.FunctionExpression
        )
        return model if is_closure else super().after(step, model)


class _FinallyIgnored(Inference):
    def after(self, step: n.Statement | None, model: FlowModel) -> FlowModel:
        return super().after(
            replace(step, finalizer=n.Block()) if isinstance(step, n.TryFinally) else step, model
        )


def _inferring(name: str, faulty: type[Inference]) -> None:
    def inferred_type(e: s.InferredType, env: Env, cx: Context, k: ExprCont) -> Configuration:
        try:
            inferred = faulty(cx.store.subtyping).inferred_type(e)
        except Unsupported:
            # The fault has led it to a case that the grammar leaves out.
            inferred = Inference(cx.store.subtyping).inferred_type(e)
        return Cont(k, TypeValue(t.normalize(inferred)))

    plant(name, "inferred_type", inferred_type)


_inferring("failed-test-does-not-promote", _NoFactoring)
_inferring("upper-bound-is-object", _ObjectBounds)
_inferring("assignment-does-not-demote", _NoDemotion)
_inferring("assignment-does-not-promote", _NoTypesOfInterest)
_inferring("bool-variable-does-not-promote", _ConditionsForgotten)
_inferring("captured-variable-stays-promoted", _CapturesIgnored)
_inferring("finally-does-not-promote", _FinallyIgnored)
