"""dart2wasm, dart2js and DDC."""

import json
import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import ClassVar

from harness.backends.base import Runner
from harness.backends.web.base import WebCompiler
from harness.backends.web.portability import doubt_about_constants, unfit_for_javascript
from harness.emitter.flags import ENABLE_ASSERTS
from harness.process import Confined, Limits, run_to_end
from harness.sdk import Dart, SdkError
from harness.sdk.internals import has_snapshot, home_of, platform_file, snapshot_command
from harness.sdk.locate import made_once
from harness.signature import Blame
from harness.source.files import read_files
from machine.variants.web import WEB

_DDC, _DDC_RUNTIME = "dartdevc_aot", "dart_sdk.js"
_DDC_OPTIONS = ("--modules=common", "--no-summarize", "--no-source-map")
_RUNTIME_OPTIONS = ("--modules=common", "--multi-root-scheme=org-dartlang-sdk")
_GLOBAL = "self = globalThis;"
# dart2js loads a deferred library with a browser's `<script>`, unless it is given another way.
_DEFERRED_LOADER = (
    'document = {currentScript: {src: "./", getAttribute() {}}};'
    ' dartDeferredLibraryLoader = (uri, done) => done(vm.runInThisContext(fs.readFileSync(uri, "utf8")));'
)


def _named(file: Path) -> str:
    """As a string of JavaScript."""
    return json.dumps(os.path.join(".", file))


@dataclass(frozen=True)
class Dart2Wasm(WebCompiler):
    component = "dart2wasm"
    blame: ClassVar[Blame] = "dart2wasm"
    analyses_whole_program = True
    host, suffix, levels = "wasm", ".wasm", ("-O0", "-O1", "-O2")
    mode: str = "wasm"
    flags: tuple[str, ...] = ("-O1",)

    @property
    def is_available(self) -> bool:
        # Before that, its output had another interface.
        return self.dart.release >= (3, 6) and has_snapshot(self.dart, "dart2wasm*")

    def compile_command(self, source: Path, output: Path, options: Sequence[str]) -> list[str]:
        # Minifying changes the names of types. With -O2, `--no-minify` does not reach the compiler.
        kept = ["-E--no-minify"] * ("-O2" in options)
        return [
            str(self.dart.executable),
            "compile",
            "wasm",
            *options,
            *kept,
            "--no-source-maps",
            "-o",
            str(output),
            str(source),
        ]

    def node_script(self, output: Path) -> str:
        return (
            f"import({_named(output.with_suffix('.mjs'))}).then(glue => glue.compile(fs.readFileSync({_named(output)})))"
            ".then(app => app.instantiate({})).then(app => app.invokeMain())"
        )


@dataclass(frozen=True)
class _ToJavaScript(WebCompiler):
    semantics = WEB

    def why_unsupported(self, source: Path) -> str | None:
        return super().why_unsupported(source) or unfit_for_javascript(source)

    def doubt_about_kernel(self, source: Path) -> str:
        return super().doubt_about_kernel(source) or doubt_about_constants(source)


@dataclass(frozen=True)
class Dart2Js(_ToJavaScript):
    component = "dart2js"
    blame: ClassVar[Blame] = "dart2js"
    analyses_whole_program = True
    host, levels = "js", ("-O0", "-O1", "-O2")
    mode: str = "js"
    flags: tuple[str, ...] = ("-O1",)

    @property
    def is_available(self) -> bool:
        return has_snapshot(self.dart, "dart2js*")

    def defines_for(self, source: Path) -> tuple[str, ...]:
        minified = ("-Ddart.tool.dart2js.minify=true",) * ("-O2" in self.flags)
        return (*own, *minified) if (own := super().defines_for(source)) else ()

    def compile_command(self, source: Path, output: Path, options: Sequence[str]) -> list[str]:
        return [
            str(self.dart.executable),
            "compile",
            "js",
            *options,
            "--no-source-maps",
            "-o",
            str(output),
            str(source),
        ]

    def node_script(self, output: Path) -> str:
        return f"{_GLOBAL} require({_named(output)})"

    def report_command(self, source: Path, runner: Runner) -> str:
        command = super().report_command(source, runner)
        is_split = any(re.search(r"\bdeferred\s+as\b", text) for text in read_files(source).values())
        return command.replace(_GLOBAL, f"{_GLOBAL} {_DEFERRED_LOADER}") if is_split else command


def _build_runtime(dart: Dart, folder: Path) -> None:
    limits, files = Limits(), ["-o", str(folder / _DDC_RUNTIME), str(platform_file(dart, "ddc_platform"))]
    command = Confined([*snapshot_command(dart, _DDC), *_RUNTIME_OPTIONS, *files], limits.tool_megabytes)
    result = run_to_end(command, limits.compile_seconds, limits.output_bytes)
    if result.cut or result.status:
        said = result.cut or (result.stdout.decode(errors="replace") + result.stderr)[:500]
        raise SdkError(
            f"DDC of Dart {dart.version} cannot compile its own library; pass another with --dart.\n{said}"
        )


@cache
def _ddc_runtime(dart: Dart) -> Path:
    compiler = Path(snapshot_command(dart, _DDC)[1])
    made_from = platform_file(dart, "ddc_platform").read_bytes() + compiler.read_bytes()
    return made_once(dart, made_from, partial(_build_runtime, dart)) / _DDC_RUNTIME


@dataclass(frozen=True)
class Ddc(_ToJavaScript):
    component = "ddc"
    blame: ClassVar[Blame] = "ddc"
    host = "ddc"
    own_libraries = r"dart\.(?:library|web)\."
    # It compiles each library by itself.
    unit_size = 150
    mode: str = "ddc"

    @property
    def is_available(self) -> bool:
        return has_snapshot(self.dart, f"{_DDC}.*") and platform_file(self.dart, "ddc_platform").is_file()

    def defines_for(self, source: Path) -> tuple[str, ...]:
        return ()

    @property
    def runtime(self) -> Path:
        return _ddc_runtime(self.dart)

    def compile_command(self, source: Path, output: Path, options: Sequence[str]) -> list[str]:
        # It has assertions on unless it is told otherwise.
        asserts = ["--no-enable-asserts"] * (ENABLE_ASSERTS not in options)
        return [
            *snapshot_command(self.dart, _DDC),
            *_DDC_OPTIONS,
            *asserts,
            *options,
            "-o",
            str(output),
            str(source),
        ]

    def node_script(self, output: Path) -> str:
        return f"{_GLOBAL} Object.values(require({_named(output)}))[0].main([])"

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        """DDC has no subcommand of `dart`, and its library has to be compiled too."""
        home, output = str(home_of(self.dart)), file.with_suffix(self.suffix)
        sdk = shlex.quote(home) if self.dart.name else '"$(dirname "$(realpath "$(command -v dart)")")/.."'

        def typed(words: Sequence[str]) -> str:
            return " ".join(
                f'"$SDK{w.removeprefix(home)}"' if w.startswith(f"{home}/") else shlex.quote(w) for w in words
            )

        library = [*_RUNTIME_OPTIONS, "-o", _DDC_RUNTIME, str(platform_file(self.dart, "ddc_platform"))]
        steps = [
            f"SDK={sdk}",
            typed([*snapshot_command(self.dart, _DDC), *library]),
            typed(self.compile_command(file, output, [*self.flags, *flags])),
            f"NODE_PATH=. node -e {shlex.quote(self.node_script(output))}",
        ]
        return " && ".join(steps)
