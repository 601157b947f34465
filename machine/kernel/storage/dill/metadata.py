"""What the release pipeline records beside the nodes of a component, and where its files' lines start."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from machine.kernel.storage.dill.code_reader import CodeReader
from machine.kernel.storage.dill.stream import Malformed
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

T = TypeVar("T")

INFERRED_TYPE = "vm.inferred-type.metadata"
ARGUMENT_TYPE = "vm.inferred-arg-type.metadata"
RETURN_TYPE = "vm.inferred-return-type.metadata"
DIRECT_CALL = "vm.direct-call.metadata"
UNREACHABLE = "vm.unreachable.metadata"
UNBOXING = "vm.unboxing-info.metadata"
CLOSURE_ID = "vm.closure-id"

_NULLABLE, _INT, _SKIPS_CHECK, _CONSTANT, _RECEIVER_NOT_INT, _CLOSURE, _EXACT_TYPE = (
    1 << bit for bit in range(7)
)
_CHECKS_FOR_NULL, _CALLS_CLOSURE = 1, 2
_HAS_UNBOXED_PART = 2

MemberName = tuple[str | None, str]
"""The class, if there is one, and the name."""

ClosureName = tuple[MemberName, int]
"""A member, and the number of a closure within it. Number 0 is its tear-off."""


@dataclass(frozen=True)
class InferredType:
    is_nullable: bool
    is_int: bool
    concrete_class: str | None
    constant: n.Expression | None
    closure: ClosureName | None
    skips_check: bool
    receiver_is_not_int: bool
    exact_type: t.DartType | None


@dataclass(frozen=True)
class DirectCall:
    target: MemberName
    closure_number: int | None
    checks_for_null: bool


Unboxed = str | tuple[str, ...] | None
"""The class `int` or `double`, the names of a record's getters, or None for a boxed value."""


@dataclass(frozen=True)
class Unboxing:
    arguments: tuple[Unboxed, ...]
    result: Unboxed


class MetadataReader(CodeReader):
    """A node is known by the position of its first byte."""

    @cached_property
    def payloads(self) -> dict[str, dict[int, int]]:
        """For each tag, where the payload of each node is. These lists are read from their ends."""
        found, end = {}, self.strings_offset - 4
        for _ in range(self.word_at(end)):
            count = self.word_at(end - 4)
            end -= 8 * count + 8
            tag, *words = self.words_at(end, 2 * count + 1)
            starts = (self.payloads_offset + start for start in words[1::2])
            found[self.strings[tag]] = dict(zip(words[::2], starts, strict=True))
        return found

    def _elsewhere(self, position: int, read: Callable[[], T]) -> T:
        here, self.position = self.position, position
        result = read()
        self.position = here
        return result

    def _metadata(self, tag: str, node: int, read: Callable[[], T]) -> T | None:
        payload = self.payloads[tag].get(node) if tag in self.payloads else None
        return None if payload is None else self._elsewhere(payload, read)

    def inferred_type(self, tag: str, node: int) -> InferredType | None:
        return self._metadata(tag, node, self._inferred_type)

    def direct_call(self, node: int) -> DirectCall | None:
        return self._metadata(DIRECT_CALL, node, self._direct_call)

    def unboxing(self, node: int) -> Unboxing | None:
        return self._metadata(UNBOXING, node, self._unboxing)

    def closure_number(self, node: int) -> int | None:
        return self._metadata(CLOSURE_ID, node, self.uint)

    def is_unreachable(self, node: int) -> bool:
        return node in self.payloads.get(UNREACHABLE, ())

    def _inferred_type(self) -> InferredType:
        exact: t.DartType | None = None
        path: tuple[str, ...] = ()
        if not self.layout.has_exact_inferred_types:
            path, flags = self.path(), self.byte()
        elif (flags := self.uint()) & _EXACT_TYPE:
            exact = self.type()
        else:
            path = self.path()
        exact_class = exact.name if isinstance(exact, t.InterfaceType) else None
        return InferredType(
            bool(flags & _NULLABLE),
            bool(flags & _INT),
            self.qualified(*path) if path else exact_class,
            self.constants[self.uint()] if flags & _CONSTANT else None,
            (self.member(self.path()), self.uint()) if flags & _CLOSURE else None,
            bool(flags & _SKIPS_CHECK),
            bool(flags & _RECEIVER_NOT_INT),
            exact,
        )

    def _direct_call(self) -> DirectCall:
        target, flags = self.member(self.path()), self.byte()
        return DirectCall(
            target, self.uint() if flags & _CALLS_CLOSURE else None, bool(flags & _CHECKS_FOR_NULL)
        )

    def _unboxing(self) -> Unboxing:
        count = self.uint()
        if self.layout.has_unboxing_flags and not self.byte() & _HAS_UNBOXED_PART:
            return Unboxing((), None)
        return Unboxing(tuple([self._unboxed() for _ in range(count)]), self._unboxed())

    def _unboxed(self) -> Unboxed:
        match kind := self.uint():
            case 0 | 4:
                return None
            case 1 | 2:
                return "int" if kind == 1 else "double"
            case 3:
                return (*(f"${number + 1}" for number in range(self.uint())), *self.many(self.string))
        raise Malformed(f"unknown kind of unboxing {kind}")

    def line_of(self, file: int, offset: int) -> tuple[str, int]:
        """The URI of a source file, and the number of the line that has this offset."""

        def read() -> tuple[str, int]:
            uri, _ = self.inline_bytes(), self.inline_bytes()
            return uri.decode(errors="replace"), bisect_right(list(accumulate(self.many(self.uint))), offset)

        return self._elsewhere(self._source_at(file), read)

    def text_of(self, file: int) -> bytes:
        return self._elsewhere(self._source_at(file), lambda: (self.inline_bytes(), self.inline_bytes()))[1]

    def _source_at(self, file: int) -> int:
        files = self.word_at(self.sources_offset)
        return self.word_at(self.constants_offset - 4 * (files - file))
