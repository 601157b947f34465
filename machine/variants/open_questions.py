"""Questions that Dart leaves open, on which the machine's choice matters to very few programs.

To note each whenever it comes up would excuse most differences. So the program is run again with the other choice, and
depends on the question only from the first line that this changes.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import zip_longest
from typing import Any

from machine.classes import Instance
from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.engine import Run
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.names import CORE, is_core, setter_name
from machine.primitives.numbers import power
from machine.primitives.objects import identical
from machine.rules.exceptions import ThrowK
from machine.rules.members import InstanceGetK, InstanceInvocationA, InstanceSetA
from machine.rules.variables import ResultK
from machine.table import Rule, Semantics, Transition, rule
from machine.values import Env, Record, Stack, Symbol, TypeValue, Value

RunWith = Callable[[Semantics], Run]

STACK_DEPTH = "the depth of the stack"
_SUBCLASS_CALLS = "which members of a program's collection the library calls, and how often"
_ERROR_FIELDS = "the fields of a built-in error"
# Even a function with large frames gets this far on the VM.
_SHALLOW_STACK = 500


def with_question_noted(result: Run, question: str, other: Run) -> Run:
    """`other` is the run with the other choice."""
    settled = [other.settled_lines] if question in other.unspecified else []
    if other.outcome != result.outcome:
        pairs = enumerate(zip_longest(result.outcome.lines, other.outcome.lines))
        settled.append(next((index for index, (a, b) in pairs if a != b), len(result.outcome.lines)))
    if not settled:
        return result
    return replace(
        result, unspecified=result.unspecified | {question}, settled_lines=min(result.settled_lines, *settled)
    )


def with_questions_noted(result: Run, semantics: Semantics, run_with: RunWith, is_from_kernel: bool) -> Run:
    """`result` is the run with `semantics`. In a program that was read from Kernel, equal constants are one object."""
    for question, variant in _other_choices(result, semantics, is_from_kernel):
        result = with_question_noted(result, question, run_with(variant))
    return result


def _other_choices(
    result: Run, semantics: Semantics, is_from_kernel: bool
) -> Iterator[tuple[str, Semantics]]:
    if not semantics.primitives:
        # The CEK machine has no core library.
        return
    for question in sorted(result.questions):
        yield question, _answering_otherwise(semantics, question)
    if "identical" in result.fired:
        yield "whether equal `BigInt`s are identical", semantics.override({"identical": _is_same_number})
        if is_from_kernel:
            yield "whether equal strings, records, symbols or types are identical", _with_copies(semantics)
    if not result.fired.isdisjoint(_APPROXIMATED):
        for direction in (math.inf, -math.inf):
            yield "the last digit of a function of `dart:math`", _rounding_towards(semantics, direction)
    if "_enqueueMicrotask" in result.fired:
        for go_first in (True, False):
            yield "how many microtasks a stream takes", _reordering_streams(semantics, go_first)
    if "throw_k" in result.fired:
        yield _ERROR_FIELDS, _watching_errors(semantics)
    yield _SUBCLASS_CALLS, _repeating_calls(semantics)


def with_shallow_stack(semantics: Semantics) -> Semantics:
    return replace(semantics, max_depth=_SHALLOW_STACK)


def with_time_limit(semantics: Semantics, seconds: float) -> Semantics:
    """The run ends, as unsupported, where it would wait past that time."""

    def wait_until(cx: Context, k: ExprCont, microseconds: int) -> Configuration:
        if microseconds > seconds * 1e6:
            raise Unsupported("waiting longer than the time limit")
        return Cont(k, None)

    return semantics.override({"_waitUntil": wait_until})


def _answering_otherwise(semantics: Semantics, question: str) -> Semantics:
    """Of a question that the core library asks."""
    return semantics.override({"_choosesOtherwise": lambda cx, k, asked: Cont(k, asked == question)})


# Identity


def _is_same_number(a: Value, b: Value) -> bool:
    if all(type(value) is Instance and value.cls.type.name == f"{CORE}BigInt" for value in (a, b)):
        return bool(a.fields[0].value == b.fields[0].value)
    return identical(a, b)


def _with_copies(semantics: Semantics) -> Semantics:
    """Each string, record, symbol and type that is made at run time is an object of its own."""
    canonical = cache(lambda constant: constant)

    def is_one_object(a: Value, b: Value) -> bool:
        return a is b if type(a) in (str, Record, Symbol, TypeValue) else identical(a, b)

    def literal(original: Transition) -> Transition:
        def apply(e: n.SymbolLiteral | n.TypeLiteral, env: Env, cx: Context, k: ExprCont) -> Configuration:
            _, value = original(e, env, cx, k)
            is_constant = isinstance(e, n.SymbolLiteral) or not e.type.free_variables
            return Cont(k, canonical(value) if is_constant else value)

        return apply

    literals = {name: literal(semantics.rules[name].apply) for name in ("symbol_literal", "type_literal")}
    return semantics.override({"identical": is_one_object, **literals})


# dart:math

_APPROXIMATED = ("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "exp", "log", "pow")


def _is_exact(name: str, arguments: tuple[float, ...], result: float) -> bool:
    """Every implementation gets the special cases, and a power that a double can hold."""
    if result == 0 or not all(map(math.isfinite, (result, *arguments))):
        return True
    if name == "pow" and type(result) is int and result == power(*arguments):
        return True
    if name != "pow":
        return arguments == (0,) and result == 1
    base, exponent = map(Fraction, arguments)
    if abs(exponent.numerator) > 1100 or exponent.denominator > 2:
        return base == 1
    return base**exponent.numerator == Fraction(result) ** exponent.denominator


def _rounding_towards(semantics: Semantics, direction: float) -> Semantics:
    def approximation(name: str) -> Callable[..., float]:
        def apply(*arguments: float) -> float:
            result: float = semantics.primitives[name].apply(*arguments)
            return result if _is_exact(name, arguments, result) else math.nextafter(result, direction)

        return apply

    return semantics.override({name: approximation(name) for name in _APPROXIMATED})


# Streams

_STREAM_CLASSES = tuple(
    f"{CORE}{name}." for name in ("Stream", "_Source", "_Controller", "_MultiController", "_Subscription")
)


def _is_within_a_stream(stack: Stack) -> bool:
    """Counting only the calls since the program's own code."""
    while stack is not None and is_core(stack[0]):
        if stack[0].startswith(_STREAM_CLASSES):
            return True
        stack = stack[1]
    return False


def _reordering_streams(semantics: Semantics, go_first: bool) -> Semantics:
    """The two extremes: a stream's microtasks overtake all others, or all others overtake those."""
    overtaken = set()

    def enqueue(cx: Context, k: ExprCont, queue: list[Value], task: Value) -> Configuration:
        if _is_within_a_stream(cx.stack) != go_first:
            overtaken.add(task)
            queue.append(task)
        else:
            queue.insert(next((i for i, other in enumerate(queue) if other in overtaken), len(queue)), task)
        return Cont(k, None)

    return semantics.override({"_enqueueMicrotask": enqueue})


# Errors


def _watching_errors(semantics: Semantics) -> Semantics:
    """Notes each read of a field of an error that the library has thrown. An assertion's message is the program's."""
    thrown = set()

    def throw_k(k: ThrowK, error: Value) -> Configuration:
        name = error.cls.type.name if type(error) is Instance else ""
        if k.cx.is_in_library and is_core(name) and name != f"{CORE}_AssertionError":
            thrown.add(error)
        return semantics.rules["throw_k"].apply(k, error)

    def watching(original: Transition) -> Transition:
        def apply(k: InstanceGetK, receiver: Value) -> Configuration:
            if type(receiver) is Instance and receiver in thrown and k.name not in ("stackTrace", "hashCode"):
                k.cx.store.note_unspecified(_ERROR_FIELDS)
            return original(k, receiver)

        return apply

    reads = {name: watching(semantics.rules[name].apply) for name in ("instance_get_k", "dynamic_get_k")}
    return semantics.override({"throw_k": throw_k, **reads})


# Collections of the program's own

_RULES: dict[str, Rule] = {}
# To call one of these twice does to a collection what to call it once does.
_REPEATABLE = frozenset(
    ["[]", "[]=", "clear", "contains", "containsKey", "iterator", "keys", "length", setter_name("length"), "lookup", "toSet"]
)  # fmt: skip


@dataclass(slots=True)
class AgainK(ExprCont):
    call: Callable[[ExprCont], Configuration]
    k: ExprCont


@rule("open questions", _RULES)
def again_k(k: AgainK, value: Value) -> Configuration:
    """⟨AgainK(call, κE), V⟩ ⇒ makes the call once more, and then ⟨κE, V⟩"""
    return k.call(ResultK(value, k.k))


def _is_own_collection_member(receiver: Value, selector: str, cx: Context) -> bool:
    if not cx.is_in_library or type(receiver) is not Instance or is_core(receiver.cls.type.name):
        return False
    member, ancestors = receiver.cls.members[selector], cx.store.hierarchy.ancestors(receiver.cls.type.name)
    is_own = (
        member is not None and not is_core(member.name) and selector not in ("==", "hashCode", "toString")
    )
    return is_own and (f"{CORE}Iterable" in ancestors or f"{CORE}Map" in ancestors)


def _repeating_calls(semantics: Semantics) -> Semantics:
    def repeating(name: str, parts: Callable[[Any, Any], tuple[Value, str]]) -> Transition:
        original = semantics.rules[name].apply

        def apply(k: InstanceGetK | InstanceSetA | InstanceInvocationA, operands: Value) -> Configuration:
            receiver, selector = parts(k, operands)
            if not _is_own_collection_member(receiver, selector, k.cx):
                return original(k, operands)
            if selector not in _REPEATABLE:
                k.cx.store.note_unspecified(_SUBCLASS_CALLS)
                return original(k, operands)

            def call(then: ExprCont) -> Configuration:
                return original(replace(k, k=then), operands)

            return call(AgainK(call, k.k))

        return apply

    accesses: dict[str, Callable[[Any, Any], tuple[Value, str]]] = {
        "instance_get_k": lambda k, receiver: (receiver, k.name),
        "instance_set_a": lambda k, values: (values[0], setter_name(k.name)),
        "instance_invocation_a": lambda k, values: (values[0], k.invocation.name),
    }
    variant = replace(semantics, rules={**semantics.rules, **_RULES})
    return variant.override({name: repeating(name, parts) for name, parts in accesses.items()})
