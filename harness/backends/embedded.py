"""The compiler that a VM embeds as Kernel, taken out and kept running."""

import json
import secrets
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import Self

from harness.backends.front_end import compile_file
from harness.backends.resident import tuning
from harness.process import Child
from harness.sdk import Dart, SdkError
from harness.sdk.internals import embedded_components, platform_file
from harness.sdk.locate import made_once

DRIVER = Path(__file__).with_name("gen_kernel.dart")
_COMPILER, PLATFORM = "compiler.dill", "platform.dill"
_SECONDS, _BYTES = 900, 2**26


def unpack_compiler(dart: Dart, driver: Path, folder: Path) -> None:
    """Writes the compiler joined to its driver, and the platform that it compiles against."""
    platform, *_, compiler = sorted(embedded_components(dart), key=len)
    if failure := compile_file(dart, driver, folder / _COMPILER):
        raise SdkError(
            f"Dart {dart.version} cannot compile {driver.name}; pass another with --dart.\n{failure}"
        )
    (folder / _COMPILER).write_bytes((folder / _COMPILER).read_bytes() + compiler)
    # `dart compile exe` has a platform of its own.
    (folder / PLATFORM).write_bytes(
        platform_file(dart, "vm_platform_product").read_bytes() if dart.is_full_sdk else platform
    )


class GenKernel:
    """Runs what `unpack_compiler` has left in `folder`."""

    def __init__(self, dart: Dart, folder: Path, flags: Sequence[str] = ()) -> None:
        self.platform, self._secret = folder / PLATFORM, secrets.token_hex(12)
        command = dart.run_command(folder.absolute() / _COMPILER, [*tuning(dart), *flags], [self._secret])
        # From the root, its diagnostics name files by their whole paths.
        self._child = Child(command, Path("/"))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._child.kill()

    @property
    def stderr(self) -> str:
        return self._child.stderr

    def ask(self, *request: object, seconds: float = _SECONDS) -> str | None:
        """What it said, if it failed. Raises `Cut` if it dies or takes too long."""
        self._child.stdin.write(f"{json.dumps(list(map(str, request)))}\n".encode())
        said, status = self._child.read_frame(self._secret, seconds, _BYTES)
        return None if status == "0" else said.decode(errors="replace")

    def compile(
        self, source: Path, dill: Path, options: Sequence[str], seconds: float = _SECONDS
    ) -> str | None:
        files = ("--platform", self.platform.absolute(), "-o", dill.absolute(), source.absolute())
        return self.ask("compile", "--no-embed-sources", *options, *files, seconds=seconds)


@cache
def cached_compiler(dart: Dart) -> Path:
    """The folder for `GenKernel`, with the platform's signatures pinned. It is made once for each build."""
    # Someone's own build keeps its version while its libraries change.
    platform = platform_file(dart, "vm_platform_product").read_bytes() if dart.is_full_sdk else b""
    return made_once(dart, DRIVER.read_bytes() + platform, partial(_prepare, dart))


def _prepare(dart: Dart, folder: Path) -> None:
    unpack_compiler(dart, DRIVER, folder)
    with GenKernel(dart, folder) as compiler:
        if said := compiler.ask("pin", compiler.platform):
            raise SdkError(f"Dart {dart.version} has no usable release pipeline; pass another.\n{said[:500]}")
