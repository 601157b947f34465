"""The parts of a Dart that lie behind its `dart` command."""

import re
import subprocess
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from harness.files import scratch_folder
from harness.sdk.dart import Dart, SdkError, environment

_SAYS_WHERE_IT_IS = "import 'dart:io';\nvoid main() => print(Platform.resolvedExecutable);\n"


@cache
def home_of(dart: Dart) -> Path:
    """The folder of the SDK. `--dart` may name a script that wraps a full SDK, and then Dart itself is asked."""
    home = dart.executable.resolve().parents[1]
    if not dart.is_full_sdk or (home / "bin" / "snapshots").is_dir():
        return home
    with scratch_folder() as scratch:
        (source := scratch / "where.dart").write_text(_SAYS_WHERE_IT_IS)
        answer = subprocess.run(dart.run_command(source), capture_output=True, text=True, env=environment())
    if answer.returncode != 0 or not Path(answer.stdout.strip()).is_file():
        raise SdkError(f"{dart.executable} does not say where its SDK is; pass the SDK itself with --dart")
    return Path(answer.stdout.strip()).parents[1]


def platform_file(dart: Dart, name: str = "vm_platform") -> Path:
    """The Kernel of a full SDK's core libraries."""
    return home_of(dart) / "lib" / "_internal" / f"{name}.dill"


@cache
def _has_file(dart: Dart, pattern: str) -> bool:
    """A script that hides its SDK offers no more than its own commands."""
    try:
        return any(home_of(dart).glob(pattern))
    except SdkError:
        return False


def has_snapshot(dart: Dart, pattern: str) -> bool:
    return dart.is_full_sdk and _has_file(dart, f"bin/snapshots/{pattern}")


def snapshot_command(dart: Dart, name: str) -> list[str]:
    """Runs one of a full SDK's tools without the `dart` command."""
    folder = home_of(dart) / "bin"
    return [str(folder / "dartaotruntime"), str(folder / "snapshots" / f"{name}.dart.snapshot")]


def _vm_of(dart: Dart) -> str:
    return "bin/dartvm" if dart.is_full_sdk else "vm/dart"


def embeds_compiler(dart: Dart) -> bool:
    return dart.release >= (3, 3) and _has_file(dart, _vm_of(dart))


def embedded_components(dart: Dart) -> Iterator[bytes]:
    """The Kernel inside the VM: the platform without sources, the compiler, and the platform."""
    binary = (home_of(dart) / _vm_of(dart)).read_bytes()

    def word_at(offset: int) -> int:
        return int.from_bytes(binary[offset : offset + 4])

    for header in re.finditer(rb"\x90\xab\xcd\xef\x00\x00\x00[\x60-\xff]", binary):
        start = header.start()
        # A component ends with the number of its libraries, and its own length.
        ends = range(start + 64, len(binary), 8)
        yield binary[
            start : next(
                end for end in ends if word_at(end - 4) == end - start and 0 < word_at(end - 8) < 5000
            )
        ]
