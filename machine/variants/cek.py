"""The CEK machine of the SDK wiki's "Kernel Operational Semantics".

It has no store. An environment maps variables to values, and is threaded through the continuations
because expressions change it. A rule marked "completed" is one that the wiki names, or needs in
order to run a function body, and does not give.
"""

from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from machine.configurations import Configuration
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.outcome import Ending, Halt
from machine.primitives.number_text import to_string
from machine.store import Store
from machine.table import Rule, Semantics, rule
from machine.values import Value, Values, bounded, truth

Env: TypeAlias = dict[str, Value]

# The declarations and the output. It is no store: no variable lives in it.
WORLD = "#world"

_RULES: dict[str, Rule] = {}
expr, expr_list, cont, acont, execute = (
    partial(rule, table=_RULES, kind=kind) for kind in ("expr", "exprList", "cont", "acont", "exec")
)


class K:
    """An expression continuation: ⟨K, V, ρ⟩."""


class A:
    """An application continuation: ⟨A, Vs, ρ⟩. The wiki leaves ρ out here."""


@dataclass
class C:
    """What follows a statement: the rest of its block and then `after`; with neither, ExitC(`k`)."""

    k: K
    rest: tuple[n.Statement, ...] = ()
    after: "C | None" = None


def _text(value: Value) -> str:
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    return value if isinstance(value, str) else to_string(value)


@expr("wiki")
def variable(e: n.VariableGet, env: Env, k: K) -> Configuration:
    """⟨x, ρ, K⟩ ⇒ ⟨K, ρ(x), ρ⟩"""
    return k, env[e.name], env


def _basic_literal(e: n.IntLiteral, env: Env, k: K) -> Configuration:
    """⟨BasicLiteral, ρ, K⟩ ⇒ ⟨K, BasicLiteral, ρ⟩"""
    return k, getattr(e, "value", None), env


for _literal in (n.IntLiteral, n.DoubleLiteral, n.BoolLiteral, n.StringLiteral, n.NullLiteral):
    _name = _literal.__name__.lower().replace("literal", "_literal")
    _RULES[_name] = Rule(_name, _literal, _basic_literal, "wiki", "expr")


@dataclass
class VarSetK(K):
    name: str
    k: K


@expr("wiki")
def assignment(e: n.VariableSet, env: Env, k: K) -> Configuration:
    """⟨x = E, ρ, K⟩ ⇒ ⟨E, ρ, VarSetK(x, K)⟩"""
    return e.value, env, VarSetK(e.name, k)


@cont("wiki")
def var_set_k(k: VarSetK, value: Value, env: Env) -> Configuration:
    """⟨VarSetK(x, K), V, ρ⟩ ⇒ ⟨K, V, ρ[x → V]⟩"""
    return k.k, value, {**env, k.name: value}


@dataclass
class NotK(K):
    k: K


@expr("wiki")
def negation(e: n.Not, env: Env, k: K) -> Configuration:
    """⟨!E, ρ, K⟩ ⇒ ⟨E, ρ, NotK(K)⟩"""
    return e.operand, env, NotK(k)


@cont("completed")
def not_k(k: NotK, value: Value, env: Env) -> Configuration:
    """⟨NotK(K), V, ρ⟩ ⇒ ⟨K, ¬V, ρ⟩"""
    return k.k, not truth(value), env


@dataclass
class AndK(K):
    right: n.Expression
    k: K


@dataclass
class OrK(K):
    right: n.Expression
    k: K


@expr("wiki")
def logical(e: n.LogicalExpression, env: Env, k: K) -> Configuration:
    """⟨E1 and E2, ρ, K⟩ ⇒ ⟨E1, ρ, AndK(E2, K)⟩; ⟨E1 or E2, ρ, K⟩ ⇒ ⟨E1, ρ, OrK(E2, K)⟩"""
    return e.left, env, (AndK if e.operator == "&&" else OrK)(e.right, k)


@cont("completed")
def and_k(k: AndK, value: Value, env: Env) -> Configuration:
    """⟨AndK(E, K), V, ρ⟩ ⇒ ⟨E, ρ, K⟩ if V, else ⟨K, false, ρ⟩"""
    return (k.right, env, k.k) if truth(value) else (k.k, False, env)


@cont("completed")
def or_k(k: OrK, value: Value, env: Env) -> Configuration:
    """⟨OrK(E, K), V, ρ⟩ ⇒ ⟨K, true, ρ⟩ if V, else ⟨E, ρ, K⟩"""
    return (k.k, True, env) if truth(value) else (k.right, env, k.k)


@dataclass
class ConditionalK(K):
    conditional: n.ConditionalExpression
    k: K


@expr("wiki")
def conditional(e: n.ConditionalExpression, env: Env, k: K) -> Configuration:
    """⟨E1 ? E2 : E3, ρ, K⟩ ⇒ ⟨E1, ρ, ConditionalK(E2, E3, K)⟩"""
    return e.condition, env, ConditionalK(e, k)


@cont("completed")
def conditional_k(k: ConditionalK, value: Value, env: Env) -> Configuration:
    """⟨ConditionalK(E2, E3, K), V, ρ⟩ ⇒ ⟨E2, ρ, K⟩ if V, else ⟨E3, ρ, K⟩"""
    return k.conditional.then if truth(value) else k.conditional.otherwise, env, k.k


@dataclass
class LetK(K):
    let: n.Let
    env: Env
    k: K


@expr("wiki")
def let(e: n.Let, env: Env, k: K) -> Configuration:
    """⟨let x = E1 in E2, ρ, K⟩ ⇒ ⟨E1, ρ, LetK(x, E2, ρ, K)⟩"""
    return e.variable.initializer, env, LetK(e, env, k)


@cont("completed")
def let_k(k: LetK, value: Value, env: Env) -> Configuration:
    """⟨LetK(x, E, _, K), V, ρ⟩ ⇒ ⟨E, ρ[x → V], K⟩"""
    return k.let.body, {**env, k.let.variable.name: value}, k.k


@dataclass
class ExpressionListK(K):
    rest: tuple[n.Expression, ...]
    a: A


@dataclass
class ValueApplicationA(A):
    value: Value
    a: A


@expr_list("wiki")
def expression_list(es: tuple[n.Expression, ...], env: Env, a: A) -> Configuration:
    """⟨E :: tail, ρ, A⟩ ⇒ ⟨E, ρ, ExpressionListK(tail, A)⟩; ⟨∅, ρ, A⟩ ⇒ ⟨A, ∅, ρ⟩"""
    return (es[0], env, ExpressionListK(es[1:], a)) if es else (a, (), env)


@cont("wiki")
def expression_list_k(k: ExpressionListK, value: Value, env: Env) -> Configuration:
    """⟨ExpressionListK(Es, A), V, ρ⟩ ⇒ ⟨Es, ρ, ValueApplicationA(V, A)⟩"""
    return k.rest, env, ValueApplicationA(value, k.a)


@acont("wiki")
def value_application_a(a: ValueApplicationA, values: Values, env: Env) -> Configuration:
    """⟨ValueApplicationA(V, A), Vs, ρ⟩ ⇒ ⟨A, V :: Vs, ρ⟩"""
    return a.a, (a.value, *values), env


@dataclass
class StringConcatenationA(A):
    k: K


@expr("wiki")
def string_concatenation(e: n.StringConcatenation, env: Env, k: K) -> Configuration:
    """⟨StringConcat(Es), ρ, K⟩ ⇒ ⟨Es, ρ, StringConcatenationA(K)⟩"""
    return e.expressions, env, StringConcatenationA(k)


@acont("completed")
def string_concatenation_a(a: StringConcatenationA, values: Values, env: Env) -> Configuration:
    """⟨StringConcatenationA(K), Vs, ρ⟩ ⇒ ⟨K, the texts of Vs joined, ρ⟩"""
    return a.k, bounded("".join(map(_text, values))), env


@dataclass
class PrintK(K):
    k: K


@dataclass
class StaticInvocationA(A):
    function: n.FunctionNode
    k: K


@dataclass
class ReturnK(K):
    env: Env
    k: K


@expr("wiki")
def static_invocation(e: n.StaticInvocation, env: Env, k: K) -> Configuration:
    """⟨print(E), ρ, K⟩ ⇒ ⟨E, ρ, PrintK(K)⟩; ⟨f(Es), ρ, K⟩ ⇒ ⟨Es, ρ, StaticInvocationA(f, K)⟩"""
    if e.target == "core::print":
        return e.arguments.expressions[0], env, PrintK(k)
    function = env[WORLD].static_function(e.target).function
    if (
        e.target.startswith("core::")
        or len(e.arguments.values) != len(function.parameters)
        or function.named
        or function.async_marker != "sync"
    ):
        raise Unsupported(f"calling {e.target}: the CEK machine calls only the program's plain functions")
    return e.arguments.expressions, env, StaticInvocationA(function, k)


@cont("wiki")
def print_k(k: PrintK, value: Value, env: Env) -> Configuration:
    """⟨PrintK(K), V, ρ⟩ ⇒ ⟨K, ∅, ρ⟩, printing V"""
    env[WORLD].output.append(_text(value))
    return k.k, None, env


def _formals(function: n.FunctionNode, values: Values) -> Env:
    return {parameter.name: value for parameter, value in zip(function.positional, values, strict=True)}


@acont("wiki, mended")
def static_invocation_a(a: StaticInvocationA, values: Values, env: Env) -> Configuration:
    """⟨StaticInvocationA(f, K), Vs, ρ⟩ ⇒ ⟨f.body, [formals → Vs], ExitC(K'), K'⟩, K' = ReturnK(ρ, K)"""
    k = ReturnK(env, a.k)
    return a.function.body, {WORLD: env[WORLD], **_formals(a.function, values)}, C(k), k


@cont("completed")
def return_k(k: ReturnK, value: Value, _: Env) -> Configuration:
    """⟨ReturnK(ρ, K), V, _⟩ ⇒ ⟨K, V, ρ⟩"""
    return k.k, value, k.env


@dataclass
class ExpressionK(K):
    c: C


def _proceed(c: C, env: Env) -> Configuration:
    while not c.rest and c.after is not None:
        c = c.after
    return (c.rest[0], env, C(c.k, c.rest[1:], c.after), c.k) if c.rest else (c.k, None, env)


@execute("wiki")
def expression_statement(s: n.ExpressionStatement, env: Env, c: C, k: K) -> Configuration:
    """⟨Expression(E), ρ, C, K⟩ ⇒ ⟨E, ρ, ExpressionK(C)⟩"""
    return s.expression, env, ExpressionK(c)


@cont("wiki, mended")
def expression_k(k: ExpressionK, _: Value, env: Env) -> Configuration:
    """⟨ExpressionK(C), _, ρ⟩ ⇒ C, in ρ"""
    return _proceed(k.c, env)


@execute("completed")
def block(s: n.Block, env: Env, c: C, k: K) -> Configuration:
    """⟨{Ss}, ρ, C, K⟩ ⇒ Ss and then C, in ρ"""
    return _proceed(C(k, s.statements, c), env)


@execute("completed")
def declaration(s: n.VariableDeclaration, env: Env, c: C, k: K) -> Configuration:
    """⟨var x = E, ρ, C, K⟩ ⇒ ⟨E, ρ, VarSetK(x, ExpressionK(C))⟩"""
    if s.is_late:
        raise Unsupported("a late variable, for which the CEK machine has no rule")
    return s.initializer or n.NullLiteral(), env, VarSetK(s.name, ExpressionK(c))


@execute("completed")
def return_statement(s: n.ReturnStatement, env: Env, c: C, k: K) -> Configuration:
    """⟨return E, ρ, C, K⟩ ⇒ ⟨E, ρ, K⟩"""
    return s.expression or n.NullLiteral(), env, k


class HaltK(K):
    pass


@cont("completed")
def halt_k(k: HaltK, value: Value, env: Env) -> Configuration:
    """⟨HaltK, _, _⟩ is final"""
    raise Halt(Ending())


def _start(store: Store) -> Configuration:
    return n.StaticInvocation("main"), {WORLD: store}, HaltK()


CEK = Semantics(_RULES, {}, _start)

# Read literally, a callee runs in the caller's environment and hands its own back to the caller,
# and `let` goes on in the environment that its continuation saved.
CEK_LITERAL = CEK.override(
    {
        "static_invocation_a": lambda a, values, env: (
            a.function.body,
            env | _formals(a.function, values),
            C(a.k),
            a.k,
        ),
        "let_k": lambda k, value, _: let_k(k, value, k.env),
    }
)
