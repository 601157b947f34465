"""Reads the libraries of a component, checking each against the offsets that the file records."""

import struct
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from machine.errors import InvalidProgram
from machine.kernel.storage.dill.metadata import DIRECT_CALL, MetadataReader
from machine.kernel.storage.dill.stream import HEADER_BYTES, Malformed, check_header
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.names import is_core
from machine.kernel.syntax.walk import room_for_nesting

T = TypeVar("T")
R = TypeVar("R", bound="ComponentReader")

_CONCRETE_FORWARDING_STUB = 2
_KINDS: tuple[Literal["method", "getter", "setter", "factory"], ...] = (
    "method",
    "getter",
    "setter",
    "method",
    "factory",
)
_ABSTRACT_CLASS, _ELIMINATED_MIXIN = 1, 1 << 3
_FIELD_FINAL, _FIELD_CONST, _FIELD_STATIC, _FIELD_COVARIANT, _FIELD_LATE = 1, 2, 4, 8 | 16, 32
_STATIC, _ABSTRACT, _EXTERNAL = 1, 2, 4


@dataclass(frozen=True)
class Library:
    uri: str
    dependencies: tuple[str, ...]
    classes: tuple[n.Class, ...]
    fields: tuple[n.Field, ...]
    procedures: tuple[n.Procedure, ...]
    main: str | None


@dataclass(frozen=True)
class Component:
    libraries: dict[str, Library]
    main_uri: str | None
    offsets_checked: int
    is_release_build: bool

    def reachable(self, uri: str) -> list[Library]:
        """A library and all that it imports or exports, apart from the platform's."""
        found = {uri: self.libraries[uri]}
        pending = [uri]
        while pending:
            for dependency in found[pending.pop()].dependencies:
                if (
                    dependency not in found
                    and dependency in self.libraries
                    and not dependency.startswith("dart:")
                ):
                    found[dependency] = self.libraries[dependency]
                    pending.append(dependency)
        return list(found.values())

    def program(self, uri: str | None = None) -> n.Program:
        """The program that starts in this library, by default the component's main one."""
        uri = self.main_uri if uri is None else uri
        if uri not in self.libraries or (main := self.libraries[uri].main) is None:
            raise InvalidProgram("it has no `main`; pass the program's entry point")
        libraries = self.reachable(uri)
        procedures = tuple(procedure for library in libraries for procedure in library.procedures)
        entry = next((procedure for procedure in procedures if procedure.name == main), None)
        if entry is None:
            raise InvalidProgram("its `main` is not in the file; compile the whole program")
        return n.Program(
            procedures if main == "main" else (*procedures, replace(entry, name="main")),
            tuple(field for library in libraries for field in library.fields),
            tuple(declaration for library in libraries for declaration in library.classes),
        )


def read_component(data: bytes) -> Component:
    return read_with(ComponentReader, data)[1]


def read_with(reader_class: type[R], data: bytes) -> tuple[R, Component]:
    check_header(data)
    try:
        with room_for_nesting():
            reader = reader_class(data)
            return reader, reader.component()
    except (Malformed, IndexError, ValueError, struct.error) as error:
        reason = str(error) if isinstance(error, Malformed) else "it refers to something that is not there"
        raise InvalidProgram(
            f"damaged Kernel file: {reason}. Compile it again, or pass the .dart file."
        ) from None


class ComponentReader(MetadataReader):
    """The member being read has `member_path` for its name, starts at the byte `member_start`, and is in `file`."""

    offsets_checked = member_start = file = 0
    member_path: tuple[str, ...] = ()
    is_forwarding_stub = False

    def component(self) -> Component:
        main_path = self.paths[self.main_reference]
        if main_path and not main_path[0].startswith("dart:"):
            self.prefixes[main_path[0]] = ""
        self.read_constants()
        self.position = HEADER_BYTES
        self.skip_inline_strings()
        libraries = self._indexed(self.library_offsets, self.library, "a library")
        return Component(
            {library.uri: library for library in libraries},
            main_path[0] if main_path else None,
            self.offsets_checked,
            DIRECT_CALL in self.payloads,
        )

    def _indexed(self, offsets: tuple[int, ...], read: Callable[[int], T], what: str) -> tuple[T, ...]:
        """Reads straight through; the offsets only check that reading stays in step."""
        items = []
        self.expect_position(offsets[0], what)
        for end in offsets[1:]:
            items.append(read(end))
            self.expect_position(end, f"the end of {what}")
        self.offsets_checked += len(offsets)
        return tuple(items)

    def _counted(self, offsets: tuple[int, ...], read: Callable[[int], T], what: str) -> tuple[T, ...]:
        if self.uint() != len(offsets) - 1:
            raise Malformed(f"{what} is missing from its index")
        return self._indexed(offsets, read, what)

    def _offsets_before(self, end: int) -> tuple[tuple[int, ...], int]:
        """The list of offsets that ends at `end`, and where it starts."""
        count = self.word_at(end - 4)
        start = end - 4 * (count + 2)
        return self.words_at(start, count + 1), start

    def library(self, end: int) -> Library:
        procedure_offsets, index_start = self._offsets_before(end)
        class_offsets, index_start = self._offsets_before(index_start)
        self.byte()
        self.skip(2)
        (uri,) = self.path()
        self.skip(2)
        self.skip_inline_strings()
        self.skip_annotations()
        dependencies = self.many(self._dependency)
        self.deferred_prefixes = [self.qualified(uri, prefix) for _, prefix in dependencies]
        exports = self.many(self.path)
        self.many(lambda: (self.expressions(), self.string()))
        self.many(self._skip_typedef)
        classes = self._counted(class_offsets, self._class, "a class")
        self.many(self._skip_extension)
        self.many(self._skip_extension_type)
        fields = self.many(lambda: self.field(uri))
        procedures = self._counted(procedure_offsets, lambda _: self._procedure(uri), "a procedure")
        self.expect_position(self.word_at(index_start - 4), "the list of a library's sources")
        self.many(self.uint)
        self.expect_position(index_start - 4, "the index of a library")
        self.position = end
        mains = [p.name for p in procedures if p.name == self.qualified(uri, "main")]
        mains += [self.member(path)[1] for path in exports if path[1:] == ("@methods", "main")]
        return Library(
            uri,
            tuple(target for target, _ in dependencies),
            classes,
            fields,
            procedures,
            next(iter(mains), None),
        )

    def _dependency(self) -> tuple[str, str]:
        self.skip()
        self.byte()
        self.skip_annotations()
        (target,), prefix = self.path(), self.string()
        self.many(lambda: (self.byte(), self.many(self.uint)))
        return target, prefix

    # Typedefs are expanded, and the members of extensions are ordinary procedures of the library.

    def _skip_typedef(self) -> None:
        self.skip(4)
        self.skip_annotations()
        self.type_parameters()
        self.type()
        self.type_variables.clear()

    def _skip_extension_header(self, tag: int) -> None:
        self.expect_tag(tag)
        self.skip(2)
        self.skip_annotations()
        self.skip(2)
        self.byte()
        self.type_parameters()
        self.type()

    def _skip_member_descriptors(self) -> None:
        self.type_variables.clear()
        references = 1 + self.layout.has_tear_off_references
        for _ in range(self.uint()):
            self.name()
            self.position += 2
            self.skip(references)

    def _skip_extension(self) -> None:
        self._skip_extension_header(115)
        if self.layout.has_show_hide_clauses:
            # Ten lists, which only an experiment filled.
            self.optional(lambda: self.skip(10))
        self._skip_member_descriptors()

    def _skip_extension_type(self) -> None:
        self._skip_extension_header(85)
        self.skip()
        self.types()
        if self.layout.has_extension_type_procedures:
            self.many(self._procedure)
        self._skip_member_descriptors()

    def _class(self, end: int) -> n.Class:
        procedure_offsets, index_start = self._offsets_before(end)
        self.expect_tag(2)
        name = self.class_reference()
        self.skip(4)
        flags = self.uint()
        self.skip()
        self.skip_annotations()
        type_parameters = self.type_parameters()
        supertype, mixin = self.optional(self.supertype), self.optional(self.supertype)
        interfaces = self.many(self.supertype)
        fields, constructors = self.many(self.field), self.many(self.constructor)
        procedures = self._counted(procedure_offsets, lambda _: self._procedure(), "a procedure")
        # Each redirecting factory is among the procedures too.
        if not self.layout.lists_redirecting_factories:
            self.expect_position(index_start, "the index of a class")
        self.position = end
        self.type_variables.clear()
        if flags & _ELIMINATED_MIXIN and is_core(interfaces[-1].name):
            # The front end has copied in the platform's own code; the machine has its own library.
            mixin, interfaces, fields, procedures = interfaces[-1], interfaces[:-1], (), ()
        mixins = () if mixin is None else (mixin,)
        is_abstract = bool(flags & _ABSTRACT_CLASS)
        return n.Class(
            name,
            supertype,
            interfaces,
            mixins,
            type_parameters,
            fields,
            constructors,
            procedures,
            is_abstract,
        )

    def _member_header(self, tag: int, references: int, offsets: int) -> None:
        self.member_start, self.is_forwarding_stub = self.position, False
        self.expect_tag(tag)
        self.member_path = self.path()
        self.skip(references - 1)
        self.file = self.uint()
        self.skip(offsets - 2)
        self.read_offset()
        self.skip()

    def _member_name(self, library: str | None) -> str:
        name = self.name()
        self.skip_annotations()
        return name if library is None else self.qualified(library, name.partition("@")[0])

    def field(self, library: str | None = None) -> n.Field:
        self._member_header(tag=4, references=3, offsets=2)
        flags = self.uint()
        return n.Field(
            self._member_name(library),
            self.type(),
            self.optional(self.expression),
            is_final=bool(flags & (_FIELD_FINAL | _FIELD_CONST)),
            is_late=bool(flags & _FIELD_LATE),
            is_static=bool(flags & _FIELD_STATIC) and library is None,
            is_covariant=bool(flags & _FIELD_COVARIANT),
        )

    def _procedure(self, library: str | None = None) -> n.Procedure:
        self._member_header(tag=6, references=1, offsets=3)
        kind, stub_kind, flags = self.choice(_KINDS), self.byte(), self.uint()
        self.is_forwarding_stub = stub_kind == _CONCRETE_FORWARDING_STUB
        name = self._member_name(library)
        self.skip()
        self.optional(self.type)
        function = self.function()
        if flags & (_ABSTRACT | _EXTERNAL):
            function = replace(function, body=None)
        elif function.body is None and kind == "setter":
            # The tree shaker leaves this in the place of a field that is only written.
            function = replace(function, body=n.Block())
        return n.Procedure(
            name, function, kind, bool(flags & _STATIC) and library is None, bool(flags & _EXTERNAL)
        )

    def constructor(self) -> n.Constructor:
        self._member_header(tag=5, references=1, offsets=3)
        self.byte()
        name, function = self._member_name(None), self.function()
        self.variables = [parameter.name for parameter in function.parameters]
        initializers = self.many(self.initializer)
        self.variables = []
        return n.Constructor(name, function, initializers)

    def initializer(self) -> n.Statement:
        tag = self.byte()
        if self.layout.starts_initializers_with_offsets:
            self.read_offset()
            self.position += tag in (8, 9)
        else:
            self.byte()
            if tag in (8, 9, 10):
                self.read_offset_of(tag)
        if tag == 11:
            return self.variable()
        if tag == 12:
            return self.statement()
        if tag not in (8, 9, 10):
            raise Malformed(f"unknown initializer tag {tag}")
        _, name = self.class_member_reference()
        if tag == 8:
            return n.FieldInitializer(name, self.expression())
        return (n.SuperInitializer if tag == 9 else n.RedirectingInitializer)(name, self.arguments())
