"""A subject that is a tree. The machine runs it as it is, and Dart runs the source that is written from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from generators.reduction.isolation import in_a_loop
from generators.reduction.trees import EditableTree
from harness.backends import Batch
from harness.emitter import to_files, write_dart
from harness.source.files import MAIN, Files, in_language, write_files
from harness.source.naming import with_readable_names
from harness.subjects.base import TREE_FILE, Subject
from machine.kernel.storage.codec import dumps
from machine.kernel.syntax.language import Language, language_of, written_for
from machine.kernel.syntax.nodes import Program


@dataclass(frozen=True)
class Tree(Subject):
    """A `source` is kept once it has shown a bug, since a later emitter may write the tree otherwise."""

    program: Program
    source: Files | None = None

    main_name = TREE_FILE
    is_lowered = False
    basis = "specification"

    @cached_property
    def files(self) -> Files:
        return self.source or to_files(self.program, Path(MAIN).stem)

    def write(self, path: Path) -> Path:
        if self.source is not None:
            return write_files(in_language(self.source, language_of(self.program)), path)
        write_dart(self.program, path)
        return path

    def editable(self) -> EditableTree:
        return EditableTree(self.program)

    def holding(self, value: Program) -> Subject:
        return Tree(value)

    def programs(self, subjects: Sequence["Tree"], batch: Batch) -> list[Program | None]:
        return [subject.program for subject in subjects]

    @property
    def tree(self) -> Program:
        return self.program

    def in_language(self, language: Language | None) -> Subject:
        return self if self.program.language else replace(self, program=written_for(self.program, language))

    def detached(self) -> Subject:
        return Tree(self.program, self.files)

    def readable(self, output: str) -> Subject:
        return Tree(self.program, with_readable_names(self.files, output))

    def exported(self, stem: str) -> dict[str, str]:
        return {**to_files(self.program, stem), f"{stem}.json": dumps(self.program)}

    def as_case(self) -> tuple[Program, None]:
        return self.program, None

    def heated(self, turns: int) -> Subject | None:
        hot = in_a_loop(self.program, turns)
        return Tree(hot) if hot else None
