"""Patterns. One is evaluated like a condition, in an environment that holds what it is matched against."""

from collections.abc import Hashable
from dataclasses import dataclass

from machine.configurations import (
    ApplCont,
    Configuration,
    Cont,
    Context,
    Eval,
    EvalList,
    ExprCont,
)
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.rules.calls import NULL_CHECK, type_error
from machine.rules.expressions import AndK, NotK, OrK
from machine.rules.members import get, invoke
from machine.table import rule
from machine.values import (
    Env,
    Location,
    Record,
    Value,
    Values,
    extend,
    identity,
    resolve,
)

SUBJECT = "#subject"


@dataclass(slots=True)
class Subject:
    """A matched value. `key` is its invocation key: the path of member calls that led to it.

    `results` has what each key gave, for all patterns of one construct; `bindings` has the variables.
    """

    value: Value
    key: tuple[Hashable, ...]
    results: dict[Hashable, Value]
    bindings: dict[str, Value]


@dataclass(slots=True)
class Access:
    """A member call that a pattern makes at most once. Without `arguments` it calls a getter."""

    key: Hashable
    name: str
    arguments: Values | None = None
    extension: s.ExtensionInvocation | None = None


def subject_of(env: Env) -> Subject:
    subject: Subject = env[SUBJECT].value
    return subject


@dataclass(slots=True)
class RememberK(ExprCont):
    results: dict[Hashable, Value]
    key: Hashable
    k: ExprCont


def perform(access: Access, receiver: Value, subject: Subject, cx: Context, k: ExprCont) -> Configuration:
    key = (*subject.key, access.key)
    if key in subject.results:
        return Cont(k, subject.results[key])
    k = RememberK(subject.results, key, k)
    if access.extension:
        return Eval(access.extension, {SUBJECT: Location(receiver)}, cx, k)
    if access.arguments is None:
        return get(receiver, access.name, cx, k)
    if access.name == "==" and (receiver is None or access.arguments[0] is None):
        return Cont(k, receiver is access.arguments[0])
    return invoke(receiver, access.name, access.arguments, cx, k)


@rule("patterns: Side effects and exhaustiveness")
def remember_k(k: RememberK, value: Value) -> Configuration:
    """⟨RememberK(key, κE), V⟩ ⇒ ⟨κE, V⟩; later calls with that invocation key give V"""
    k.results[k.key] = value
    return Cont(k.k, value)


def _is(type_: t.DartType, env: Env, cx: Context) -> bool:
    return cx.store.is_instance(subject_of(env).value, resolve(type_, env))


@rule("patterns: Matching")
def wildcard_pattern(p: s.WildcardPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨T _, v, κE⟩ ⇒ ⟨κE, v is T⟩"""
    return Cont(k, p.type is None or _is(p.type, env, cx))


@rule("patterns: Matching")
def variable_pattern(p: s.VariablePattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨T x, v, κE⟩ ⇒ ⟨κE, v is T⟩, binding x to v"""
    subject = subject_of(env)
    subject.bindings[p.name] = subject.value
    return Cont(k, _is(p.type, env, cx))


@rule("patterns: Pattern assignment")
def assigned_variable_pattern(
    p: s.AssignedVariablePattern, env: Env, cx: Context, k: ExprCont
) -> Configuration:
    """⟨x, v, κE⟩ ⇒ ⟨κE, true⟩, noting v for x"""
    subject = subject_of(env)
    subject.bindings[p.name] = subject.value
    return Cont(k, True)


@rule("patterns: Matching")
def cast_pattern(p: s.CastPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨P as T, v, κE⟩ ⇒ ⟨P, v, κE⟩ if v is T; else a TypeError"""
    return Eval(p.pattern, env, cx, k) if _is(p.type, env, cx) else type_error(cx)


@rule("patterns: Matching")
def null_check_pattern(p: s.NullCheckPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨P?, v, κE⟩ ⇒ ⟨κE, false⟩ if v is null; else ⟨P, v, κE⟩"""
    return Cont(k, False) if subject_of(env).value is None else Eval(p.pattern, env, cx, k)


@rule("patterns: Matching")
def null_assert_pattern(p: s.NullAssertPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨P!, v, κE⟩ ⇒ a TypeError if v is null; else ⟨P, v, κE⟩"""
    return type_error(cx, NULL_CHECK) if subject_of(env).value is None else Eval(p.pattern, env, cx, k)


@rule("patterns: Matching")
def and_pattern(p: s.AndPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨P1 && P2, κE⟩ ⇒ ⟨P1, AndK(P2, κE)⟩"""
    return Eval(p.left, env, cx, AndK(p.right, env, cx, k))


@rule("patterns: Matching")
def or_pattern(p: s.OrPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨P1 || P2, κE⟩ ⇒ ⟨P1, OrK(P2, κE)⟩"""
    return Eval(p.left, env, cx, OrK(p.right, env, cx, k))


@dataclass(slots=True)
class CompareK(ExprCont):
    """`operator` is None for a constant pattern."""

    operator: str | None
    subject: Subject
    cx: Context
    k: ExprCont


@rule("patterns: Matching")
def constant_pattern(p: s.ConstantPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E, v, κE⟩ ⇒ ⟨E, CompareK(v, κE)⟩"""
    return Eval(p.expression, env, cx, CompareK(None, subject_of(env), cx, k))


@rule("patterns: Matching")
def relational_pattern(p: s.RelationalPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨op E, v, κE⟩ ⇒ ⟨E, CompareK(op, v, κE)⟩; `!=` is `==` with NotK(κE)"""
    operator, k = ("==", NotK(k)) if p.operator == "!=" else (p.operator, k)
    return Eval(p.expression, env, cx, CompareK(operator, subject_of(env), cx, k))


@rule("patterns: Matching")
def compare_k(k: CompareK, constant: Value) -> Configuration:
    """⟨CompareK(v, κE), c⟩ ⇒ performs c == v; ⟨CompareK(op, v, κE), c⟩ ⇒ performs v op c"""
    key, value = (k.operator, identity(constant)), k.subject.value
    if k.operator is None:
        return perform(Access(key, "==", (value,)), constant, k.subject, k.cx, k.k)
    return perform(Access(key, k.operator, (constant,)), value, k.subject, k.cx, k.k)


Parts = tuple[tuple[Access, n.Pattern], ...]


@dataclass(slots=True)
class PartsK(ExprCont):
    parts: Parts
    env: Env
    cx: Context
    k: ExprCont


@dataclass(slots=True)
class PartK(ExprCont):
    access: Access
    pattern: n.Pattern
    env: Env
    cx: Context
    k: ExprCont


@rule("patterns: Matching")
def parts_k(k: PartsK, matched: Value) -> Configuration:
    """⟨PartsK((a, P) :: parts, v, κE), true⟩ ⇒ performs a on v with PartK(P, PartsK(parts)); else ⟨κE, V⟩"""
    if not matched or not k.parts:
        return Cont(k.k, matched)
    (access, pattern), subject = k.parts[0], subject_of(k.env)
    rest = PartsK(k.parts[1:], k.env, k.cx, k.k)
    return perform(access, subject.value, subject, k.cx, PartK(access, pattern, k.env, k.cx, rest))


@rule("patterns: Matching")
def part_k(k: PartK, value: Value) -> Configuration:
    """⟨PartK(P, κE), V⟩ ⇒ ⟨P, V, κE⟩"""
    whole = subject_of(k.env)
    part = Subject(value, (*whole.key, k.access.key), whole.results, whole.bindings)
    return Eval(k.pattern, extend(k.env, SUBJECT, part), k.cx, k.k)


def _getter(field: s.NamedPattern, env: Env) -> Access:
    if not field.extension:
        return Access(field.name, field.name)
    types = tuple(resolve(argument, env) for argument in field.type_arguments)
    call = s.ExtensionInvocation(field.extension, n.VariableGet(SUBJECT), field.name, type_arguments=types)
    return Access((field.extension, types, field.name), field.name, extension=call)


@rule("patterns: Matching")
def object_pattern(p: s.ObjectPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨T(f: P, …), v, κE⟩ ⇒ ⟨PartsK([(v.f, P), …], κE), v is T⟩"""
    parts = tuple((_getter(field, env), field.pattern) for field in p.fields)
    return Cont(PartsK(parts, env, cx, k), _is(p.type, env, cx))


@rule("patterns: Matching")
def record_pattern(p: s.RecordPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨(P, f: P, …), v, κE⟩ ⇒ ⟨PartsK([(v.$1, P), (v.f, P), …], κE), v has that shape⟩"""
    value, getters = subject_of(env).value, p.getters
    parts = tuple((Access(name, name), field.pattern) for name, field in zip(getters, p.fields, strict=True))
    return Cont(PartsK(parts, env, cx, k), type(value) is Record and value.fields.keys() == set(getters))


@dataclass(slots=True)
class ListLengthK(ExprCont):
    pattern: s.ListPattern
    env: Env
    cx: Context
    k: ExprCont


@rule("patterns: Matching")
def list_pattern(p: s.ListPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨<T>[Ps], v, κE⟩ ⇒ performs v.length with ListLengthK(Ps, κE) if v is List<T>; else ⟨κE, false⟩"""
    if not _is(t.core_type("List", p.type_argument), env, cx):
        return Cont(k, False)
    subject, k = subject_of(env), ListLengthK(p, env, cx, k)
    if p.rest is not None and not p.head and not p.tail:
        return Cont(k, 0)
    return perform(Access("length", "length"), subject.value, subject, cx, k)


def list_parts(p: s.ListPattern, length: int) -> Parts:
    head, tail = len(p.head), len(p.tail)
    parts = [(Access(("[]", i), "[]", (i,)), pattern) for i, pattern in enumerate(p.head)]
    if p.rest is not None and p.rest.pattern is not None:
        parts.append(
            (
                Access(("sublist", head, tail), "sublist", (head, length - tail) if tail else (head,)),
                p.rest.pattern,
            )
        )
    parts += [
        (Access(("tail[]", tail - i), "[]", (length - tail + i,)), pattern)
        for i, pattern in enumerate(p.tail)
    ]
    return tuple(part for part in parts if part[1] != s.WildcardPattern())


@rule("patterns: Matching")
def list_length_k(k: ListLengthK, length: Value) -> Configuration:
    """⟨ListLengthK(Ps, κE), l⟩ ⇒ ⟨PartsK(the head, rest and tail of Ps, κE), l suits Ps⟩"""
    needed = len(k.pattern.head) + len(k.pattern.tail)
    suits = length == needed if k.pattern.rest is None else length >= needed
    return Cont(PartsK(list_parts(k.pattern, length), k.env, k.cx, k.k), suits)


@dataclass(slots=True)
class MapKeysA(ApplCont):
    pattern: s.MapPattern
    env: Env
    cx: Context
    k: ExprCont


@rule("patterns: Matching")
def map_pattern(p: s.MapPattern, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨<K, V>{E: P, …}, κE⟩ ⇒ ⟨[E, …], MapKeysA([P, …], κE)⟩"""
    return EvalList(tuple(entry.key for entry in p.entries), env, cx, MapKeysA(p, env, cx, k))


@rule("patterns: Matching")
def map_keys_a(ka: MapKeysA, keys: Values) -> Configuration:
    """⟨MapKeysA(Ps, κE), cs⟩ ⇒ ⟨PartsK([(v.containsKey(c), true), (v[c], P), …], κE), v is Map<K, V>⟩"""
    # The specification looks the key up first. The maps of the core library cannot tell the difference.
    p, is_true = ka.pattern, s.ConstantPattern(n.BoolLiteral(True))
    parts: Parts = ()
    for key, entry in zip(keys, p.entries, strict=True):
        parts += ((Access(("containsKey", identity(key)), "containsKey", (key,)), is_true),)
        parts += ((Access(("[]", identity(key)), "[]", (key,)), entry.pattern),)
    return Cont(
        PartsK(parts, ka.env, ka.cx, ka.k), _is(t.core_type("Map", p.key_type, p.value_type), ka.env, ka.cx)
    )
