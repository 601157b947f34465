"""Where the front end lowers a construct to something that the specification does not say."""

from dataclasses import dataclass, replace
from typing import Any

from machine.configurations import (
    Configuration,
    Context,
    Eval,
    ExprCont,
)
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import named_last
from machine.kernel.type_system.flow_models import FlowModel
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.kernel.type_system.inference import Inference
from machine.kernel.type_system.subtyping import Subtyping
from machine.rules import dynamic, patterns
from machine.semantics import SPECIFICATION
from machine.table import Transition
from machine.values import (
    Env,
    extend,
    resolve,
)
from machine.variants.deviations.deviation import Deviation, temporaries


def _with_its_own_key(original: Transition) -> Transition:
    def apply(p: s.NullAssertPattern | s.CastPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
        subject = patterns.subject_of(env)
        key = (*subject.key, p.type if isinstance(p, s.CastPattern) else "!")
        return original(p, extend(env, patterns.SUBJECT, replace(subject, key=key)), cx, k)

    return apply


def _getter_type(owner: t.DartType, field: s.NamedPattern, hierarchy: Hierarchy) -> t.DartType:
    name, owner = field.name, owner.erased
    if field.extension:
        getter = (extension := hierarchy.extensions[field.extension]).member(name)
        return getter.function.return_type if getter else extension.on_type
    if not isinstance(owner, t.InterfaceType):
        return t.ANYTHING
    for ancestor in hierarchy.ancestors(owner.name).values():
        member = hierarchy.declaration(ancestor.name).instance_members.get(name)
        if member is not None:
            written = member.type if isinstance(member, n.Field) else member.function.return_type
            declared = t.substitute(written, hierarchy.bindings(ancestor))
            return t.substitute(declared, hierarchy.bindings(owner))
    return t.ANYTHING


@dataclass(frozen=True)
class _Lowering:
    """The front end reads a field where its pattern first looks at the value. It forces the read only if the
    pattern looks nowhere, so one that looks only on the right of an `||` whose left always matches loses it."""

    env: Env
    cx: Context

    def _needs_test(self, static: t.DartType, tested: t.DartType) -> bool:
        return not self.cx.store.subtyping.holds(resolve(static, self.env), resolve(tested, self.env))

    def _looks(self, pattern: n.Pattern, static: t.DartType, anywhere: bool) -> bool:
        """On the way that is always taken, or with `anywhere` on any."""
        match pattern:
            case s.WildcardPattern(None):
                return False
            case s.OrPattern(left, right):
                return self._looks(left, static, anywhere) or (
                    anywhere and self._looks(right, static, anywhere)
                )
            case s.AndPattern(left, right):
                return self._looks(left, static, anywhere) or self._looks(right, static, anywhere)
            case s.ObjectPattern(tested, fields):
                return self._needs_test(static, tested) or bool(
                    fields if anywhere else self.read_fields(pattern)
                )
            case s.ListPattern(element, (), s.RestPattern(None | s.WildcardPattern(None)), ()):
                return self._needs_test(static, t.core_type("List", element))
            case s.RecordPattern(fields) if isinstance(static, t.RecordType):
                types = static.field_types
                return types.keys() != set(pattern.getters) or any(
                    self._looks(f.pattern, types[name], anywhere)
                    for name, f in zip(pattern.getters, fields, strict=True)
                )
        return True

    def read_fields(self, pattern: s.ObjectPattern) -> tuple[s.NamedPattern, ...]:
        def is_read(field: s.NamedPattern) -> bool:
            static = _getter_type(pattern.type, field, self.cx.store.hierarchy)
            return self._looks(field.pattern, static, False) or not self._looks(field.pattern, static, True)

        return tuple(filter(is_read, pattern.fields))


def _getter_skipped(p: s.ObjectPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    return patterns.object_pattern(replace(p, fields=_Lowering(env, cx).read_fields(p)), env, cx, k)


def _hoisting(original: Transition, with_receiver: bool = True) -> Transition:
    """Arguments up to the last named one that precedes a positional one are evaluated first, without their casts."""

    def apply(e: Any, env: Env, cx: Context, k: ExprCont) -> Configuration:
        values = e.arguments.values
        is_named = [isinstance(value, n.NamedExpression) for value in values]
        count = max((i for i in range(1, len(values)) if is_named[i - 1] > is_named[i]), default=0)
        if not count:
            return original(e, env, cx, k)
        hoisted: list[n.Expression] = []

        def hoist(value: Any) -> Any:
            if isinstance(value, n.NamedExpression):
                return replace(value, value=hoist(value.value))
            if isinstance(value, s.ImplicitCast):
                return replace(value, operand=hoist(value.operand))
            hoisted.append(value)
            return n.VariableGet(f"#{len(hoisted) - 1}")

        if with_receiver and hasattr(e, "receiver"):
            e = replace(e, receiver=hoist(e.receiver))
        rest = replace(e.arguments, values=(*map(hoist, values[:count]), *values[count:]))
        call = replace(e, arguments=named_last(rest))
        return Eval(n.BlockExpression(temporaries(hoisted), call), env, cx, k)

    return apply


def _named_arguments_last(e: s.ExtensionInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    if e.arguments:
        e = replace(e, arguments=named_last(e.arguments))
    return SPECIFICATION.rules["extension_invocation"].apply(e, env, cx, k)


_CALLS = (
    n.StaticInvocation,
    n.InstanceInvocation,
    n.FunctionInvocation,
    n.ConstructorInvocation,
    n.SuperMethodInvocation,
)


class _StoredTestsForgotten(Inference):
    def after_test(self, test: n.Expression, model: FlowModel) -> FlowModel:
        if isinstance(test, n.Not):
            return self.after_test(test.operand, model)
        return model if isinstance(test, n.IsExpression) else super().after_test(test, model)

    def inferred_type(self, probe: s.InferredType) -> t.DartType:
        try:
            return super().inferred_type(probe)
        except Unsupported:
            # Without that type of interest, a later assignment is one on which versions of Dart differ.
            return Inference(Subtyping(self.hierarchy)).inferred_type(probe)


DEVIATIONS = (
    # `bool b = x is T;` does not make `T` a type of interest; the specification joins the two outcomes of the test.
    Deviation("stored-test-is-not-of-interest", "front-end", {}, inference=_StoredTestsForgotten),
    # A pattern under `!` shares no results with the other cases, so a getter is called again; the
    # specification calls it once.
    Deviation(
        "null-assert-pattern-cache",
        "front-end",
        {"null_assert_pattern": _with_its_own_key(patterns.null_assert_pattern)},
    ),
    # A pattern under `as` shares no results with the other cases, so a getter is called again; the
    # specification calls it once.
    Deviation("cast-pattern-cache", "front-end", {"cast_pattern": _with_its_own_key(patterns.cast_pattern)}),
    # An object pattern does not call a getter whose pattern is `_ || P`; the specification calls it before
    # it matches.
    Deviation("or-pattern-skips-getter", "front-end", {"object_pattern": _getter_skipped}),
    # When a named argument precedes a positional one, implicit casts wait until later arguments are
    # evaluated.
    Deviation(
        "hoisted-cast-order",
        "front-end",
        {r.name: _hoisting(r.apply) for r in SPECIFICATION.rules.values() if r.focus in _CALLS},
    ),
    # When a named argument precedes a positional one in a dynamic call, it is evaluated before the
    # receiver.
    Deviation(
        "dynamic-receiver-order",
        "front-end",
        {"dynamic_invocation": _hoisting(dynamic.dynamic_invocation, with_receiver=False)},
    ),
    # The named arguments of an extension method are evaluated after the positional ones, wherever they
    # stand.
    Deviation("extension-argument-order", "front-end", {"extension_invocation": _named_arguments_last}),
)
