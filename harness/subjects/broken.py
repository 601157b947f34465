"""A subject that breaks one rule. Only the generated program around the rule's code is reduced, so the rule stays broken."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from generators.invalid import BrokenProgram
from generators.reduction.trees import EditableTree
from harness.backends import Batch
from harness.emitter import to_dart
from harness.source.files import MAIN, Files, write_files
from harness.subjects.base import Subject
from harness.subjects.text import Text
from machine.kernel.syntax.language import language_of, spelled
from machine.kernel.syntax.nodes import Program

# With the first, the core library has a prefix. With the others, `main` may not be a plain function with a block.
_IN_THE_WAY = ("prefixes", "terse", "deferred-imports", "static-members")
_MAIN = re.compile(r"^.*\bmain\(\)(?: async)? \{", re.MULTILINE)
_ASYNC = "import 'dart:async';\n"


@dataclass(frozen=True)
class Broken(Subject):
    program: BrokenProgram

    def _files(self, is_broken: bool) -> Files:
        host, (declarations, statements) = self.program.host, self.program.texts(is_broken)
        text = to_dart(
            replace(host, spellings=tuple(name for name in host.spellings if name not in _IN_THE_WAY))
        )
        if statements:
            text = _MAIN.sub(lambda header: f"{header[0]}\n  () {{ {statements} }};", text, count=1)
        directives = "".join(re.findall(r"^(?:import|export) .*\n", declarations, re.MULTILINE))
        needs_async = "FutureOr" in declarations + statements and _ASYNC not in text
        comment, code = text.split("\n", 1)
        return {
            MAIN: f"{comment}\n{_ASYNC * needs_async}{directives}{code}{declarations.removeprefix(directives)}\n"
        }

    @cached_property
    def files(self) -> Files:
        return self._files(is_broken=True)

    @property
    def twin_files(self) -> Files:
        return self._files(is_broken=False)

    def write(self, path: Path) -> Path:
        return write_files(self.files, path)

    def editable(self) -> EditableTree:
        return EditableTree(self.program.host)

    def holding(self, value: Program) -> Subject:
        """The reducer may move a tree to an older language, which could lack the rule."""
        return Broken(replace(self.program, host=replace(value, language=self.program.host.language)))

    def control(self) -> Subject:
        return Text(self.twin_files)

    def line_with_error(self) -> str | None:
        """A change to a declaration may make an error of its use instead, so that counts only if it is the rule's one line."""
        (declarations, statements), valid = self.program.texts(True), self.program.texts(False)
        changed = set(self.files[MAIN].splitlines()) - set(self.twin_files[MAIN].splitlines())
        is_certain = declarations == valid[0] or (not statements and "\n" not in declarations.strip())
        return changed.pop() if is_certain and len(changed) == 1 else None

    def programs(self, subjects: Sequence[Subject], batch: Batch) -> list[Program | None]:
        return [None for _ in subjects]

    def detached(self) -> Subject:
        return Text(self.files)

    def as_case(self) -> tuple[Program | None, str | None]:
        return None, spelled(language_of(self.program.host))
