"""How the VM's runtime goes wrong where `FutureOr` meets `?`."""

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants, map_children
from machine.kernel.type_system.inference import Inference
from machine.kernel.type_system.subtyping import Subtyping
from machine.values import Env, TypeValue
from machine.variants.deviations.deviation import Deviation

_STRUCTURAL = (t.FunctionType, t.RecordType)


def _split(type_: t.DartType) -> tuple[t.DartType, bool]:
    """Without its `?`, and whether it had one."""
    return (type_.inner, True) if isinstance(type_, t.NullableType) else (type_, False)


def _innermost(type_: t.DartType) -> t.DartType:
    """What nested `FutureOr`s hold. Any `?` between them is lost."""
    while isinstance(bare := _split(type_)[0], t.FutureOrType):
        type_ = bare.inner
    return type_


def _takes_null(type_: t.DartType) -> bool:
    return isinstance(type_, t.NullableType) or t.accepts_null(_innermost(type_))


def _as_loaded(type_: t.DartType) -> t.DartType:
    """NORM, as far as the innermost type and the outermost `?` tell."""
    bare, is_nullable = _split(type_)
    if not isinstance(bare, t.FutureOrType):
        return t.NULL if is_nullable and bare == t.NEVER else type_
    inner = _as_loaded(bare.inner)
    core = _innermost(inner)
    if t.is_top(core) or core in (t.OBJECT, t.NEVER, t.NULL):
        folded = t.normalize(t.FutureOrType(core))
        return t.nullable(folded) if is_nullable else folded
    loaded = t.FutureOrType(inner)
    return t.NullableType(loaded) if is_nullable and not t.accepts_null(core) else loaded


class _QuestionMarksGetLost(Subtyping):
    def holds(self, sub: t.DartType, sup: t.DartType) -> bool:
        sub, sup = _as_loaded(sub), _as_loaded(sup)
        if not isinstance(outer := _split(sup)[0], t.FutureOrType) or sub in (sup, t.NEVER):
            return super().holds(sub, sup)
        bare, is_nullable = _split(sub)
        if sub == t.NULL or (is_nullable and not _takes_null(sup)):
            return _takes_null(sup)
        if isinstance(bare, (*_STRUCTURAL, t.TypeParameterType)):
            return self.holds(sub, outer.inner)
        if not isinstance(bare, t.FutureOrType | t.InterfaceType):
            return False
        if self._holds_without_null(bare, sup, outer.inner):
            return True
        # The `?` of the subtype stays, and that of the supertype is left behind.
        return self.holds(sub, outer.inner)

    def _holds_without_null(self, sub: t.DartType, sup: t.DartType, value: t.DartType) -> bool:
        if not isinstance(sub, t.FutureOrType):
            return self.holds(sub, t.core_type("Future", value))
        is_by_parts = self.holds(t.core_type("Future", sub.inner), sup) and self.holds(sub.inner, sup)
        return is_by_parts or self.holds(sub.inner, value)


class _EveryFutureOrIsAnObject(Subtyping):
    def holds(self, sub: t.DartType, sup: t.DartType) -> bool:
        is_future_or = isinstance(_as_loaded(sub), t.FutureOrType)
        return (is_future_or and _as_loaded(sup) == t.OBJECT) or super().holds(sub, sup)


def _hides_its_question_mark(type_: t.DartType) -> bool:
    """`FutureOr<FutureOr<T>?>`, within any number of further `FutureOr`s."""
    match type_:
        case t.FutureOrType(t.NullableType(t.FutureOrType())):
            return True
    return isinstance(type_, t.FutureOrType) and _hides_its_question_mark(type_.inner)


def _half_normalized(type_: t.Node) -> t.DartType:
    assert isinstance(type_, t.DartType)
    type_ = map_children(type_, _half_normalized)
    nullables = (part for part in descendants(type_) if isinstance(part, t.NullableType))
    return type_ if any(_hides_its_question_mark(part.inner) for part in nullables) else t.normalize(type_)


class _NullAddsAQuestionMark(Inference):
    def upper_bound(self, a: t.DartType, b: t.DartType) -> t.DartType:
        bound = super().upper_bound(a, b)
        return t.nullable(bound) if t.NULL in (a, b) else bound


def _inferred_type_half_normalized(e: s.InferredType, env: Env, cx: Context, k: ExprCont) -> Configuration:
    return Cont(k, TypeValue(_half_normalized(cx.store.inference.inferred_type(e))))


DEVIATIONS = (
    # `S?` is no subtype of `FutureOr<S>?` at run time; by the rules Left Nullable and Right FutureOr it is
    # one.
    Deviation("nullable-future-or-subtype", "runtime", {}, _QuestionMarksGetLost),
    # `FutureOr<S?>` is a subtype of `Object` at run time; by the rule Right Object it is one only if `S?`
    # is.
    Deviation("nullable-future-or-is-object", "runtime", {}, _EveryFutureOrIsAnObject),
    # `FutureOr<FutureOr<S>?>?` keeps its last `?`; NORM drops it, since the type within is nullable.
    Deviation(
        "nullable-future-or-not-normalized",
        "runtime",
        {"inferred_type": _inferred_type_half_normalized},
        inference=_NullAddsAQuestionMark,
    ),
)
