"""Dart's own gen_kernel, with the VM service to say which of its call sites have run."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from harness.backends.embedded import GenKernel, unpack_compiler
from harness.sdk import Dart, SdkError

_SERVICE = ("--disable-dart-dev", "--no-dds", "--enable-vm-service=0/127.0.0.1")

Point = tuple[str, int]
"""A script of the compiler, and an offset in it."""


class EmbeddedCompiler(GenKernel):
    def __init__(self, dart: Dart, folder: Path) -> None:
        self._folder = folder.absolute()
        if not (unpacked := folder / "compiler").exists():
            unpacked.mkdir()
            unpack_compiler(dart, Path(__file__).with_suffix(".dart"), unpacked)
        super().__init__(dart, unpacked, _SERVICE)

    def _fetch(self, command: str) -> Any:
        file = self._folder / f"{command}.json"
        if failure := self.ask(command, file):
            raise SdkError(f"the VM service gave no {command}: {failure}")
        return json.loads(file.read_text())

    def compile_together(self, sources: Sequence[Path]) -> str | None:
        """Gives the diagnostics if that fails."""
        root = self._folder / "all.dart"
        imports = (
            f"import '{source.absolute().as_uri()}' as p{index};\n" for index, source in enumerate(sources)
        )
        root.write_text("".join(imports) + "main() {}")
        return self.compile(root, root.with_suffix(".dill"), ("--no-aot", "--no-link-platform"))

    def points_hit(self) -> set[Point]:
        return {(script, offset) for script, offset in self._fetch("points")}

    def functions(self) -> list[tuple[str, int, int, str]]:
        """Each one's script, start, end and name."""
        return [tuple(entry) for entry in self._fetch("functions")]
