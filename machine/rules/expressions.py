"""Literals, boolean operators, lists of expressions, strings, equality and type tests."""

from dataclasses import dataclass

from machine.configurations import ACont, ApplCont, Configuration, Cont, Context, Eval, EvalList, ExprCont
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.rules.calls import NULL_CHECK, type_error
from machine.rules.members import invoke
from machine.table import rule
from machine.values import Env, Symbol, TypeValue, Value, Values, bounded, resolve, truth


@rule("draft 2.1.1")
def int_literal(e: n.IntLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨IntLiteral(v), κE⟩ ⇒ ⟨κE, v⟩"""
    return Cont(k, e.value)


@rule("draft 2.1.1")
def double_literal(e: n.DoubleLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨DoubleLiteral(v), κE⟩ ⇒ ⟨κE, v⟩"""
    return Cont(k, float(e.value))


@rule("draft 2.1.1")
def bool_literal(e: n.BoolLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨BoolLiteral(v), κE⟩ ⇒ ⟨κE, v⟩"""
    return Cont(k, e.value)


@rule("draft 2.1.1")
def string_literal(e: n.StringLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨StringLiteral(v), κE⟩ ⇒ ⟨κE, v⟩"""
    return Cont(k, e.value)


@rule("spec: Null")
def null_literal(e: n.NullLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨null, κE⟩ ⇒ ⟨κE, null⟩"""
    return Cont(k, None)


@rule("spec: Symbols")
def symbol_literal(e: n.SymbolLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨#s, κE⟩ ⇒ ⟨κE, Symbol(s)⟩"""
    return Cont(k, Symbol(e.value))


@rule("spec: Dynamic Type System")
def type_literal(e: n.TypeLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨T, ρ, κE⟩ ⇒ ⟨κE, Type(NORM(ρ(T)))⟩"""
    return Cont(k, TypeValue(t.normalize(resolve(e.type, env))))


@dataclass(slots=True)
class NotK(ExprCont):
    k: ExprCont


@rule("draft 2.1.3")
def negation(e: n.Not, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨!E, κE⟩ ⇒ ⟨E, NotK(κE)⟩"""
    return Eval(e.operand, env, cx, NotK(k))


@rule("draft 2.1.3")
def not_k(k: NotK, value: Value) -> Configuration:
    """⟨NotK(κE), V⟩ ⇒ ⟨κE, ¬V⟩"""
    return Cont(k.k, not truth(value))


@dataclass(slots=True)
class AndK(ExprCont):
    right: n.Expression | n.Pattern
    env: Env
    cx: Context
    k: ExprCont


@dataclass(slots=True)
class OrK(ExprCont):
    right: n.Expression | n.Pattern
    env: Env
    cx: Context
    k: ExprCont


@rule("draft 2.1.3")
def logical_expression(e: n.LogicalExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E1 && E2, κE⟩ ⇒ ⟨E1, AndK(E2, κE)⟩; ⟨E1 || E2, κE⟩ ⇒ ⟨E1, OrK(E2, κE)⟩"""
    return Eval(e.left, env, cx, (AndK if e.operator == "&&" else OrK)(e.right, env, cx, k))


@rule("draft 2.1.3")
def and_k(k: AndK, value: Value) -> Configuration:
    """⟨AndK(E, κE), true⟩ ⇒ ⟨E, κE⟩; ⟨AndK(E, κE), false⟩ ⇒ ⟨κE, false⟩"""
    return Eval(k.right, k.env, k.cx, k.k) if truth(value) else Cont(k.k, False)


@rule("draft 2.1.3")
def or_k(k: OrK, value: Value) -> Configuration:
    """⟨OrK(E, κE), false⟩ ⇒ ⟨E, κE⟩; ⟨OrK(E, κE), true⟩ ⇒ ⟨κE, true⟩"""
    return Cont(k.k, True) if truth(value) else Eval(k.right, k.env, k.cx, k.k)


@dataclass(slots=True)
class ConditionalK(ExprCont):
    conditional: n.ConditionalExpression
    env: Env
    cx: Context
    k: ExprCont


@rule("draft 2.1.3")
def conditional_expression(e: n.ConditionalExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E ? E1 : E2, κE⟩ ⇒ ⟨E, ConditionalK(E1, E2, κE)⟩"""
    return Eval(e.condition, env, cx, ConditionalK(e, env, cx, k))


@rule("draft 2.1.3")
def conditional_k(k: ConditionalK, value: Value) -> Configuration:
    """⟨ConditionalK(E1, E2, κE), V⟩ ⇒ ⟨E1, κE⟩ if V, else ⟨E2, κE⟩"""
    return Eval(k.conditional.then if truth(value) else k.conditional.otherwise, k.env, k.cx, k.k)


@dataclass(slots=True)
class ExpressionListK(ExprCont):
    rest: tuple[n.Expression, ...]
    env: Env
    cx: Context
    ka: ApplCont


@dataclass(slots=True)
class ValueA(ApplCont):
    value: Value
    ka: ApplCont


@rule("draft 2.1.6")
def expression_list(es: tuple[n.Expression, ...], env: Env, cx: Context, ka: ApplCont) -> Configuration:
    """⟨E :: Es, κA⟩ ⇒ ⟨E, ExpressionListK(Es, κA)⟩; ⟨[], κA⟩ ⇒ ⟨κA, []⟩"""
    return Eval(es[0], env, cx, ExpressionListK(es[1:], env, cx, ka)) if es else ACont(ka, ())


@rule("draft 2.1.6")
def expression_list_k(k: ExpressionListK, value: Value) -> Configuration:
    """⟨ExpressionListK(Es, κA), V⟩ ⇒ ⟨Es, ValueA(V, κA)⟩"""
    return EvalList(k.rest, k.env, k.cx, ValueA(value, k.ka))


@rule("draft 2.1.6")
def value_a(ka: ValueA, values: Values) -> Configuration:
    """⟨ValueA(V, κA), Vs⟩ ⇒ ⟨κA, V :: Vs⟩"""
    return ACont(ka.ka, (ka.value, *values))


@dataclass(slots=True)
class StringConcatenationK(ExprCont):
    text: str
    rest: tuple[n.Expression, ...]
    env: Env
    cx: Context
    k: ExprCont


@rule("draft 1.3.2")
def string_concatenation(e: n.StringConcatenation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨'Es', κE⟩ ⇒ ⟨StringConcatenationK('', Es, κE), ''⟩"""
    return Cont(StringConcatenationK("", e.expressions, env, cx, k), "")


@rule("spec: String Interpolation")
def string_concatenation_k(k: StringConcatenationK, value: Value) -> Configuration:
    """⟨StringConcatenationK(s, E :: Es, κE), V⟩ ⇒ ⟨E, StringConcatenationK(s + V.toString(), Es, κE)⟩"""
    if type(value) is not str:
        return invoke(value, "toString", (), k.cx, k)
    text = bounded(k.text + value)
    if not k.rest:
        return Cont(k.k, text)
    return Eval(k.rest[0], k.env, k.cx, StringConcatenationK(text, k.rest[1:], k.env, k.cx, k.k))


@dataclass(slots=True)
class EqualsA(ApplCont):
    cx: Context
    k: ExprCont


@rule("spec: Equality")
def equals_call(e: n.EqualsCall, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E1 == E2, κE⟩ ⇒ ⟨[E1, E2], EqualsA(κE)⟩"""
    return EvalList((e.left, e.right), env, cx, EqualsA(cx, k))


@rule("spec: Equality")
def equals_a(ka: EqualsA, values: Values) -> Configuration:
    """⟨EqualsA(κE), [V1, V2]⟩ ⇒ ⟨κE, both are null⟩ if either is; else invokes V1.==(V2)"""
    left, right = values
    if left is None or right is None:
        return Cont(ka.k, left is right)
    return invoke(left, "==", (right,), ka.cx, ka.k)


@dataclass(slots=True)
class EqualsNullK(ExprCont):
    k: ExprCont


@rule("spec: Equality")
def equals_null(e: n.EqualsNull, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E == null, κE⟩ ⇒ ⟨E, EqualsNullK(κE)⟩"""
    return Eval(e.operand, env, cx, EqualsNullK(k))


@rule("spec: Equality")
def equals_null_k(k: EqualsNullK, value: Value) -> Configuration:
    """⟨EqualsNullK(κE), V⟩ ⇒ ⟨κE, V is null⟩"""
    return Cont(k.k, value is None)


@dataclass(slots=True)
class NullCheckK(ExprCont):
    cx: Context
    k: ExprCont


@rule("null safety: Null check operator")
def null_check(e: n.NullCheck, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E!, κE⟩ ⇒ ⟨E, NullCheckK(κE)⟩"""
    return Eval(e.operand, env, cx, NullCheckK(cx, k))


@rule("null safety: Null check operator")
def null_check_k(k: NullCheckK, value: Value) -> Configuration:
    """⟨NullCheckK(κE), V⟩ ⇒ ⟨κE, V⟩, or a TypeError if V is null"""
    return type_error(k.cx, NULL_CHECK) if value is None else Cont(k.k, value)


@dataclass(slots=True)
class IsK(ExprCont):
    type: t.DartType
    cx: Context
    k: ExprCont


@rule("spec: Type Test")
def is_expression(e: n.IsExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E is T, ρ, κE⟩ ⇒ ⟨E, IsK(ρ(T), κE)⟩"""
    return Eval(e.operand, env, cx, IsK(resolve(e.type, env), cx, k))


@rule("spec: Type Test")
def is_k(k: IsK, value: Value) -> Configuration:
    """⟨IsK(T, κE), V⟩ ⇒ ⟨κE, typeOf(V) <: T⟩"""
    return Cont(k.k, k.cx.store.is_instance(value, k.type))


@dataclass(slots=True)
class AsK(ExprCont):
    type: t.DartType
    cx: Context
    k: ExprCont


@rule("spec: Type Cast")
def as_expression(e: n.AsExpression, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨E as T, ρ, κE⟩ ⇒ ⟨E, AsK(ρ(T), κE)⟩"""
    return Eval(e.operand, env, cx, AsK(resolve(e.type, env), cx, k))


@rule("spec: Type Cast")
def as_k(k: AsK, value: Value) -> Configuration:
    """⟨AsK(T, κE), V⟩ ⇒ ⟨κE, V⟩ if typeOf(V) <: T; else a TypeError"""
    return Cont(k.k, value) if k.cx.store.is_instance(value, k.type) else type_error(k.cx)
