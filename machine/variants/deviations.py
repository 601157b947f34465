"""Where the VM is known to depart from the specification, as rules.

A difference is recognised as known when the machine, with these rules, does just what the VM did.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from machine.configurations import (
    Configuration,
    Cont,
    Context,
    Eval,
    ExprCont,
)
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.hierarchy import Hierarchy
from machine.kernel.subtyping import Subtyping
from machine.kernel.walk import descendants
from machine.primitives import numbers
from machine.rules import coroutines, dynamic, patterns
from machine.rules.expressions import StringConcatenationK
from machine.rules.statements import AsyncReturnK
from machine.semantics import SPECIFICATION
from machine.table import Semantics, Transition
from machine.values import (
    Env,
    Value,
    extend,
    resolve,
)


@dataclass(frozen=True)
class Deviation:
    """`report` is the public one, if any was found."""

    name: str
    description: str
    blame: Literal["front-end", "runtime"]
    report: str | None
    overrides: Mapping[str, Callable[..., Any]]
    subtyping: type[Subtyping] | None = None


def _as_doubles(compare: Callable[[Value, Value], bool]) -> Callable[[Value, Value], bool]:
    def apply(a: Value, b: Value) -> bool:
        return compare(float(a), float(b)) if {type(a), type(b)} == {int, float} else compare(a, b)

    return apply


def _temporaries(expressions: Iterable[n.Expression]) -> tuple[n.VariableDeclaration, ...]:
    return tuple(n.VariableDeclaration(f"#{index}", initializer=e) for index, e in enumerate(expressions))


def _interpolation_converts_last(
    e: n.StringConcatenation, env: Env, cx: Context, k: ExprCont
) -> Configuration:
    if all(isinstance(part, n.VariableGet) and part.name.startswith("#") for part in e.expressions):
        return Cont(StringConcatenationK("", e.expressions, env, cx, k), "")
    parts = _temporaries(e.expressions)
    return Eval(
        n.BlockExpression(parts, n.StringConcatenation(tuple(n.VariableGet(p.name) for p in parts))),
        env,
        cx,
        k,
    )


@dataclass(slots=True)
class _Unawaited:
    future: Value


def _return_without_await(k: AsyncReturnK, value: Value) -> Configuration:
    is_future = k.cx.store.is_instance(value, t.core_type("Future", k.coroutine.value_type))
    return Cont(k.k, _Unawaited(value) if is_future else value)


def _await_after_return(k: coroutines.CoroutineReturnK, value: Value) -> Configuration:
    if not isinstance(value, _Unawaited):
        return coroutines.coroutine_return_k(k, value)
    cx = k.coroutine.caller.cx.handled_by(coroutines.CoroutineH(k.coroutine))
    return coroutines.suspend(
        k.coroutine, coroutines.Stop.AWAITS_FUTURE, value.future, coroutines.Point(cx, k)
    )


def _with_its_own_key(original: Transition) -> Transition:
    def apply(p: s.NullAssertPattern | s.CastPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
        subject = patterns.subject_of(env)
        key = (*subject.key, p.type if isinstance(p, s.CastPattern) else "!")
        return original(p, extend(env, patterns.SUBJECT, replace(subject, key=key)), cx, k)

    return apply


def _getter_type(owner: t.InterfaceType, name: str, hierarchy: Hierarchy) -> t.DartType:
    for ancestor in hierarchy.ancestors(owner.name).values():
        member = hierarchy.declaration(ancestor.name).instance_members.get(name)
        if isinstance(member, n.Procedure):
            declared = t.substitute(member.function.return_type, hierarchy.bindings(ancestor))
            return t.substitute(declared, hierarchy.bindings(owner))
    return t.ANYTHING


def _getter_skipped(p: s.ObjectPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    def needs_no_test(pattern: n.Pattern, getter: str) -> bool:
        match pattern:
            case s.OrPattern(left):
                return needs_no_test(left, getter)
            case s.AndPattern(left, right):
                return needs_no_test(left, getter) and needs_no_test(right, getter)
            case s.WildcardPattern(tested) | s.ObjectPattern(tested, ()):
                static = resolve(_getter_type(p.type, getter, cx.store.hierarchy), env)
                return tested is None or cx.store.subtyping.holds(static, resolve(tested, env))
        return False

    def has_an_or(pattern: n.Pattern) -> bool:
        return any(isinstance(part, s.OrPattern) for part in descendants(pattern))

    fields = tuple(f for f in p.fields if not (has_an_or(f.pattern) and needs_no_test(f.pattern, f.name)))
    return patterns.object_pattern(replace(p, fields=fields), env, cx, k)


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
        rest = sorted(
            [*map(hoist, values[:count]), *values[count:]], key=lambda v: isinstance(v, n.NamedExpression)
        )
        call = replace(e, arguments=replace(e.arguments, values=tuple(rest)))
        return Eval(n.BlockExpression(_temporaries(hoisted), call), env, cx, k)

    return apply


def _named_arguments_last(e: s.ExtensionInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    if e.arguments:
        values = sorted(e.arguments.values, key=lambda value: isinstance(value, n.NamedExpression))
        e = replace(e, arguments=replace(e.arguments, values=tuple(values)))
    return SPECIFICATION.rules["extension_invocation"].apply(e, env, cx, k)


_CALLS = (
    n.StaticInvocation,
    n.InstanceInvocation,
    n.FunctionInvocation,
    n.ConstructorInvocation,
    n.SuperMethodInvocation,
)


class _FutureOrLosesItsQuestionMark(Subtyping):
    def holds(self, sub: t.DartType, sup: t.DartType) -> bool:
        match t.normalize(sub), t.normalize(sup):
            case t.NullType() | t.NullableType(), t.FutureOrType(t.NullableType(t.FutureOrType())):
                return False
        if isinstance(sub, t.NullableType) and isinstance(
            sub.inner, t.InterfaceType | t.FunctionType | t.RecordType
        ):
            match t.normalize(sup):
                case t.NullableType(t.FutureOrType(value)) | t.FutureOrType(value) if t.accepts_null(sup):
                    return self.holds(sub, value) or self.holds(sub.inner, t.core_type("Future", value))
        return super().holds(sub, sup)


class _EveryFutureOrIsAnObject(Subtyping):
    def holds(self, sub: t.DartType, sup: t.DartType) -> bool:
        is_future_or = isinstance(t.normalize(sub), t.FutureOrType)
        return (is_future_or and t.normalize(sup) == t.OBJECT) or super().holds(sub, sup)


DEVIATIONS = {
    deviation.name: deviation
    for deviation in (
        Deviation(
            "int-double-comparison",
            "An int is rounded to a double before it is compared with one; the documentation of `num` compares their numerical values.",
            "runtime",
            "dart-lang/sdk#48137",
            {
                f"num.{name}": _as_doubles(compare)
                for name, compare in {**numbers.COMPARISONS, "==": numbers.equals}.items()
            },
        ),
        Deviation(
            "interpolation-order",
            "All interpolated expressions are evaluated before any `toString` is called; the specification converts each in turn.",
            "runtime",
            None,
            {"string_concatenation": _interpolation_converts_last},
        ),
        Deviation(
            "async-return-in-try",
            "`return future` in an async function awaits only after leaving the function, so `catch` and `finally` miss it.",
            "runtime",
            "dart-lang/sdk#44395",
            {"async_return_k": _return_without_await, "coroutine_return_k": _await_after_return},
        ),
        Deviation(
            "null-assert-pattern-cache",
            "A pattern under `!` shares no results with the other cases, so a getter is called again; the specification calls it once.",
            "front-end",
            None,
            {"null_assert_pattern": _with_its_own_key(patterns.null_assert_pattern)},
        ),
        Deviation(
            "cast-pattern-cache",
            "A pattern under `as` shares no results with the other cases, so a getter is called again; the specification calls it once.",
            "front-end",
            None,
            {"cast_pattern": _with_its_own_key(patterns.cast_pattern)},
        ),
        Deviation(
            "or-pattern-skips-getter",
            "An object pattern does not call a getter whose pattern is `_ || P`; the specification calls it before it matches.",
            "front-end",
            None,
            {"object_pattern": _getter_skipped},
        ),
        Deviation(
            "hoisted-cast-order",
            "When a named argument precedes a positional one, implicit casts wait until later arguments are evaluated.",
            "front-end",
            "dart-lang/sdk#63150",
            {r.name: _hoisting(r.apply) for r in SPECIFICATION.rules.values() if r.focus in _CALLS},
        ),
        Deviation(
            "dynamic-receiver-order",
            "When a named argument precedes a positional one in a dynamic call, it is evaluated before the receiver.",
            "front-end",
            None,
            {"dynamic_invocation": _hoisting(dynamic.dynamic_invocation, with_receiver=False)},
        ),
        Deviation(
            "extension-argument-order",
            "The named arguments of an extension method are evaluated after the positional ones, wherever they stand.",
            "front-end",
            None,
            {"extension_invocation": _named_arguments_last},
        ),
        Deviation(
            "nullable-future-or-subtype",
            "`S?` is no subtype of `FutureOr<S>?` at run time; by the rules Left Nullable and Right FutureOr it is one.",
            "runtime",
            None,
            {},
            _FutureOrLosesItsQuestionMark,
        ),
        Deviation(
            "nullable-future-or-is-object",
            "`FutureOr<S?>` is a subtype of `Object` at run time; by the rule Right Object it is one only if `S?` is.",
            "runtime",
            None,
            {},
            _EveryFutureOrIsAnObject,
        ),
    )
}


def deviating(deviations: Iterable[Deviation], base: Semantics = SPECIFICATION) -> Semantics:
    for deviation in deviations:
        base = base.override(deviation.overrides)
        if deviation.subtyping:
            base = replace(base, subtyping=type(deviation.name, (deviation.subtyping, base.subtyping), {}))
    return base
