"""`List.sort`: a merge sort in which only the comparisons take steps of the machine."""

from collections.abc import Generator
from dataclasses import dataclass
from itertools import pairwise

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.rules.calls import apply
from machine.table import primitive, rule
from machine.values import FunctionValue, Value, Values, identity

Sorting = Generator[Values, int, list[Value]]
"""It yields each pair to compare, is sent the result, and returns the sorted elements."""


def _merge_sorted(elements: list[Value]) -> Sorting:
    if len(elements) < 2:
        return list(elements)
    left = yield from _merge_sorted(elements[: len(elements) // 2])
    right = yield from _merge_sorted(elements[len(elements) // 2 :])
    merged: list[Value] = []
    i = j = 0
    while i < len(left) and j < len(right):
        if (yield left[i], right[j]) > 0:
            merged.append(right[j])
            j += 1
        else:
            merged.append(left[i])
            i += 1
    return merged + left[i:] + right[j:]


def _sorted(elements: list[Value], cx: Context) -> Sorting:
    """Dart's sort is not stable, so the result is certain only if each element is strictly before the next."""
    result = yield from _merge_sorted(elements)
    for first, second in pairwise(result):
        if identity(first) != identity(second) and not ((yield first, second) < 0 < (yield second, first)):
            cx.store.note_unspecified("the order of equal elements after sort")
    return result


@dataclass(slots=True)
class SortK(ExprCont):
    sorting: Sorting
    compare: FunctionValue
    cx: Context
    k: ExprCont


@primitive("_sorted", takes_control=True)
def sort(cx: Context, k: ExprCont, elements: list[Value], compare: FunctionValue) -> Configuration:
    return Cont(SortK(_sorted(elements, cx), compare, cx, k), None)


@rule("library: List.sort")
def sort_k(k: SortK, order: Value) -> Configuration:
    """⟨SortK(f, κE), V⟩ ⇒ calls f on the next pair to compare, with SortK(f, κE); after the last, ⟨κE, the sorted elements⟩"""
    try:
        return apply(k.compare, (), k.sorting.send(order), (), k.cx, k)
    except StopIteration as end:
        return Cont(k.k, end.value)
