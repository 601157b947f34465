"""Dart's own gen_kernel, taken from a bundled VM, with the VM service to say which of its call sites have run."""

import json
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from harness.runner.compiler import compile_file
from harness.runner.process import Child
from harness.sdk import Dart, SdkError
from harness.sdk.bundled import embedded_components

_SERVICE = ("--disable-dart-dev", "--no-dds", "--enable-vm-service=0/127.0.0.1")
_SECONDS, _BYTES = 900, 2**26

Point = tuple[str, int]
"""A script of the compiler, and an offset in it."""


class EmbeddedCompiler:
    def __init__(self, dart: Dart, folder: Path) -> None:
        self._folder, self._secret = folder, secrets.token_hex(12)
        self._platform, joined = folder / "platform.dill", folder / "compiler.dill"
        if not joined.exists():
            _, compiler, platform = embedded_components(dart)
            self._platform.write_bytes(platform)
            if failure := compile_file(dart, Path(__file__).with_suffix(".dart"), joined):
                raise SdkError(f"the driver of the embedded compiler does not compile: {failure}")
            joined.write_bytes(joined.read_bytes() + compiler)
        self._child = Child(dart.run_command(joined, _SERVICE, [self._secret]))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._child.kill()

    def _ask(self, *request: object) -> str | None:
        """What it said, if it failed."""
        self._child.stdin.write(f"{json.dumps(list(map(str, request)))}\n".encode())
        said, status = self._child.read_frame(self._secret, _SECONDS, _BYTES)
        return None if status == "0" else said.decode(errors="replace") + status

    def _fetch(self, command: str) -> Any:
        file = self._folder / f"{command}.json"
        if failure := self._ask(command, file):
            raise SdkError(f"the VM service gave no {command}: {failure}")
        return json.loads(file.read_text())

    def compile(self, sources: Sequence[Path]) -> str | None:
        """All together. Gives the diagnostics if that fails."""
        root = self._folder / "all.dart"
        imports = (
            f"import '{source.absolute().as_uri()}' as p{index};\n" for index, source in enumerate(sources)
        )
        root.write_text("".join(imports) + "main() {}")
        options = ("--platform", self._platform, "--no-embed-sources", "--no-aot", "--no-link-platform")
        return self._ask("compile", *options, "-o", root.with_suffix(".dill"), root)

    def points_hit(self) -> set[Point]:
        return {(script, offset) for script, offset in self._fetch("points")}

    def functions(self) -> list[tuple[str, int, int, str]]:
        """Each one's script, start, end and name."""
        return [tuple(entry) for entry in self._fetch("functions")]
