"""Lists, sets, maps and records, and making constants canonical."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache

from machine.classes import Instance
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
from machine.kernel.syntax import types as t
from machine.rules.calls import Names, Types, actual_types, call_core
from machine.store import Store
from machine.table import rule
from machine.values import Env, FunctionValue, HashTable, Location, Record, Value, Values, identity, resolve


def new_list(element: t.DartType, values: Values, cx: Context) -> Instance:
    return Instance(cx.store.core_class("_GrowableList", element), [Location(list(values))])


@dataclass(slots=True)
class ListA(ApplCont):
    element: t.DartType
    cx: Context
    k: ExprCont


@rule("spec: Lists")
def list_literal(e: n.ListLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨<T>[Es], ρ, κE⟩ ⇒ ⟨Es, ListA(ρ(T), κE)⟩"""
    return EvalList(e.expressions, env, cx, ListA(resolve(e.type_argument, env), cx, k))


@rule("spec: Lists")
def list_a(ka: ListA, values: Values) -> Configuration:
    """⟨ListA(T, κE), Vs⟩ ⇒ ⟨κE, a new List<T> of Vs⟩"""
    return Cont(ka.k, new_list(ka.element, values, ka.cx))


@dataclass(slots=True)
class HashedA(ApplCont):
    builder: str
    types: Types
    cx: Context
    k: ExprCont


@rule("spec: Sets")
def set_literal(e: n.SetLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨<T>{Es}, κE⟩ ⇒ ⟨Es, HashedA(Set<T>, κE)⟩"""
    return EvalList(e.expressions, env, cx, HashedA("_setLiteral", (resolve(e.type_argument, env),), cx, k))


@rule("spec: Maps")
def map_literal(e: n.MapLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨<K, V>{E1: E2, …}, κE⟩ ⇒ ⟨[E1, E2, …], HashedA(Map<K, V>, κE)⟩"""
    parts = tuple(part for entry in e.entries for part in (entry.key, entry.value))
    return EvalList(
        parts, env, cx, HashedA("_mapLiteral", actual_types((e.key_type, e.value_type), env), cx, k)
    )


@rule("spec: Maps")
def hashed_a(ka: HashedA, values: Values) -> Configuration:
    """⟨HashedA(C, κE), Vs⟩ ⇒ the core library adds Vs, in order, to a new C"""
    return call_core(ka.builder, (list(values),), ka.cx, ka.k, ka.types)


@dataclass(slots=True)
class RecordA(ApplCont):
    names: Names
    k: ExprCont


@rule("records: Record expressions")
def record_literal(e: n.RecordLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨(Es), κE⟩ ⇒ ⟨Es, RecordA(names, κE)⟩"""
    return EvalList(e.fields.expressions, env, cx, RecordA(e.fields.names, k))


@rule("records: Record expressions")
def record_a(ka: RecordA, values: Values) -> Configuration:
    """⟨RecordA(names, κE), Vs⟩ ⇒ ⟨κE, Record(names, Vs)⟩"""
    positional_count, layout = _record_layout(ka.names or ("",) * len(values))
    return Cont(ka.k, Record(positional_count, {getter: values[index] for getter, index in layout}))


@lru_cache(maxsize=1024)
def _record_layout(names: Names) -> tuple[int, list[tuple[str, int]]]:
    """How many fields are positional, and for each getter, in order, which value it gives."""
    positional = [index for index, name in enumerate(names) if not name]
    named = sorted((name, index) for index, name in enumerate(names) if name)
    return len(positional), [(f"${number}", index) for number, index in enumerate(positional, 1)] + named


@dataclass(slots=True)
class InstanceCreationA(ApplCont):
    creation: n.InstanceCreation
    cx: Context
    k: ExprCont


@rule("spec: Const")
def instance_creation(e: n.InstanceCreation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨C{fs: Es}, κE⟩ ⇒ ⟨Es, InstanceCreationA(C, fs, κE)⟩"""
    return EvalList(e.fields.expressions, env, cx, InstanceCreationA(e, cx, k))


@rule("spec: Const")
def instance_creation_a(ka: InstanceCreationA, values: Values) -> Configuration:
    """⟨InstanceCreationA(C, fs, κE), Vs⟩ ⇒ ⟨κE, a C whose fields fs hold Vs⟩"""
    instance = ka.cx.store.runtime_class(ka.creation.type).allocate()
    for field, value in zip(ka.creation.fields.names, values, strict=True):
        instance.fields[instance.cls.slot_of(field)].value = value
    return Cont(ka.k, instance)


@dataclass(slots=True)
class CanonicalizeK(ExprCont):
    constant: n.ConstantExpression
    cx: Context
    k: ExprCont


@rule("spec: Constants")
def constant_expression(e: n.ConstantExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨const E, κE⟩ ⇒ ⟨E, CanonicalizeK(κE)⟩ the first time, and ⟨κE, that value⟩ afterwards"""
    if id(e) in cx.store.constants_by_node:
        return Cont(k, cx.store.constants_by_node[id(e)])
    return Eval(e.expression, env, cx, CanonicalizeK(e, cx, k))


_IMMUTABLE = {"core::_GrowableList": "_ImmutableList", "core::_Map": "_ConstMap", "core::_Set": "_ConstSet"}


def _contents(value: Value) -> Hashable:
    if type(value) is list:
        return tuple(map(identity, value))
    if type(value) is HashTable:
        return tuple((identity(entry[1]), identity(entry[2])) for entry in value.entries if entry)
    return identity(value)


def canonical(instance: Instance, store: Store) -> Instance:
    key = (t.normalize(instance.cls.type), *[_contents(field.value) for field in instance.fields])
    first: Instance = store.constants.setdefault(key, instance)
    return first


@rule("spec: Const")
def canonicalize_k(k: CanonicalizeK, value: Value) -> Configuration:
    """⟨CanonicalizeK(κE), V⟩ ⇒ ⟨κE, the first constant of V's type with identical parts, immutable⟩"""
    store = k.cx.store
    if type(value) is Instance:
        if immutable := _IMMUTABLE.get(value.cls.type.name):
            value.cls = store.core_class(immutable, *value.cls.type.arguments)
        value = canonical(value, store)
    elif type(value) is FunctionValue:
        value = store.constants.setdefault(value.origin, value)
    store.constants_by_node[id(k.constant)] = value
    return Cont(k.k, value)
