"""Subjects that are Dart source or Kernel. The machine runs what a front end has made of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from generators.reduction.trees import EditableTree
from harness.backends import Batch
from harness.backends.kernel import lowered
from harness.sdk import PINNED
from harness.sdk.packages import marked_language
from harness.source.files import MAIN, Files, in_language, in_utf8, read_files, write_files
from harness.source.reduction.texts import EditableText
from harness.subjects.base import Subject, written
from harness.subjects.loading import load
from harness.subjects.tree import Tree
from machine.errors import InvalidProgram
from machine.kernel.syntax.language import OLDEST, Language, spelled, written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.unlowering import unlowered


@dataclass(frozen=True)
class Text(Subject):
    """`program` is a tree that fails alike. Where the `source` names no language, it is run in `language`."""

    source: Files
    program: Program | None = None
    language: Language | None = None

    @property
    def files(self) -> Files:
        return self.source

    def write(self, path: Path) -> Path:
        return write_files(in_language(self.source, self.language) if self.language else self.source, path)

    def editable(self) -> EditableText:
        return EditableText(self.source)

    def holding(self, value: Files) -> Subject:
        return Text(value, language=self.language)

    def programs(self, subjects: Sequence[Subject], batch: Batch) -> list[Program | None]:
        return [made if isinstance(made, Program) else None for made in lowered(batch).values()]

    @property
    def tree(self) -> Program | None:
        return self.program

    def in_language(self, language: Language | None) -> Subject:
        return replace(self, language=self.language or (language if language and language < PINNED else None))

    def detached(self) -> Subject:
        return replace(self, language=None)

    def twin(self) -> Subject | None:
        with written([self]) as (source,):
            try:
                tree, language = unlowered(load(source)), marked_language(source.read_bytes())
            except InvalidProgram:
                return None
        if tree is None or (language or OLDEST) < OLDEST:
            return None
        return Tree(written_for(tree, language) if language else tree)

    def with_twin(self, twin: Subject) -> Subject:
        return replace(self, program=twin.tree)

    def as_case(self) -> tuple[Program | None, str | None]:
        language = marked_language(self.source[MAIN].encode()) or self.language or PINNED
        return self.program, None if self.program else spelled(language)


@dataclass(frozen=True)
class TextFile(Subject):
    """It is run where it lies, since it may need its project."""

    path: Path

    @cached_property
    def files(self) -> Files:
        return read_files(self.path)

    def write(self, path: Path) -> Path:
        return in_utf8(self.path, path)

    def editable(self) -> EditableText:
        return EditableText(self.files)

    def holding(self, value: Files) -> Subject:
        return Text(value)

    def programs(self, subjects: Sequence[Subject], batch: Batch) -> list[Program | None]:
        return self.detached().programs(subjects, batch)

    @property
    def file(self) -> Path:
        return self.path

    def in_language(self, language: Language | None) -> Subject:
        return self.detached().in_language(language)

    def detached(self) -> Subject:
        return Text(self.files)

    def twin(self) -> Subject | None:
        return self.detached().twin()

    def as_case(self) -> tuple[Program | None, str | None]:
        return self.detached().as_case()


@dataclass(frozen=True)
class KernelFile(Subject):
    path: Path

    main_name = "repro.dill"
    basis = "specification"

    @property
    def files(self) -> Files:
        return {MAIN: ""}

    def write(self, path: Path) -> Path:
        return self.path

    def editable(self) -> EditableTree | None:
        tree = unlowered(load(self.path))
        return EditableTree(tree) if tree else None

    def holding(self, value: Program) -> Subject:
        return Tree(value)

    def programs(self, subjects: Sequence["KernelFile"], batch: Batch) -> list[Program | None]:
        return [load(subject.path) for subject in subjects]

    @property
    def file(self) -> Path:
        return self.path

    def twin(self) -> Subject | None:
        editable = self.editable()
        return Tree(editable.value) if editable else None

    def with_twin(self, twin: Subject) -> Subject:
        return twin

    def as_case(self) -> tuple[Program | None, str | None]:
        raise InvalidProgram(
            f"{self.path}: the front end has lowered it too far to print it as Dart again; pass the .dart file"
        )

    def saved(self) -> dict[str, str | Path]:
        return {**super().saved(), self.main_name: self.path}
