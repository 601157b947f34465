"""One Dart executable, and how to call it."""

import os
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from machine.errors import DartconformError
from machine.kernel.syntax.language import Language

_REMEDY = "Pass a Dart 3 executable, an SDK folder or a version with --dart, or run `dartconform sdk install`, which also repairs one."


class SdkError(DartconformError):
    """Dart is missing, unusable, or could not be installed."""


VERSION_PATTERN = r"\d+\.\d+\.\d+(-[0-9A-Za-z.]+)?"


def is_version(text: str) -> bool:
    return re.fullmatch(VERSION_PATTERN, text) is not None


def release_of(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", version)[:3])


def environment() -> dict[str, str]:
    """With `CI` set, the `dart` tool neither reports analytics nor prints its first-run notice."""
    return {**os.environ, "CI": "true"}


@dataclass(frozen=True)
class Dart:
    """A full SDK has subcommands. The bare VM has none, and does the same work through flags.

    A `name` tells a build from others of the same version.
    """

    executable: Path
    version: str
    is_full_sdk: bool
    name: str = ""

    @property
    def label(self) -> str:
        """What reports call it."""
        return self.name or self.version

    @property
    def release(self) -> tuple[int, ...]:
        return release_of(self.version)

    @property
    def language(self) -> Language:
        """The newest that it has."""
        return self.release[:2]

    def run_command(
        self,
        script: Path,
        flags: Sequence[str] = (),
        arguments: Sequence[str] = (),
        packages: Path | None = None,
    ) -> list[str]:
        """Straight on the VM. `dart run` would take a path with `@` for a package, and run a project's build hooks."""
        return [str(self.executable), *flags, *packages_option(packages), _for_the_vm(script), *arguments]

    def compile_command(
        self, source: Path, dill: Path, packages: Path | None = None, options: Sequence[str] = ()
    ) -> list[str]:
        if not self.is_full_sdk:
            return self.run_command(
                source, ["--snapshot-kind=kernel", f"--snapshot={dill}", *options], (), packages
            )
        rest = [*options, *packages_option(packages), str(source)]
        return [str(self.executable), "compile", "kernel", "--output", str(dill), *rest]

    def native_command(self, source: Path, output: Path, options: Sequence[str] = ()) -> list[str]:
        """Only a full SDK has it."""
        return [str(self.executable), "compile", "exe", "--output", str(output), *options, str(source)]


def _for_the_vm(path: Path) -> str:
    """The VM reads a path as a URI, in which these characters have a meaning."""
    return path.absolute().as_uri() if re.search("[%#?]", str(path)) else str(path)


def packages_option(config: Path | None) -> list[str]:
    return [f"--packages={_for_the_vm(config)}"] if config else []


def oldest_release(darts: Sequence[Dart]) -> tuple[int, ...] | None:
    return min((dart.release for dart in darts), default=None)


def _ask(executable: Path, *arguments: str) -> tuple[int, str]:
    try:
        answer = subprocess.run(
            [executable, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=120,
            env=environment(),
        )
    except OSError as error:
        raise SdkError(f"cannot run Dart at {executable}: {error.strerror}. {_REMEDY}") from None
    except subprocess.TimeoutExpired:
        raise SdkError(f"Dart at {executable} does not answer. {_REMEDY}") from None
    return answer.returncode, (answer.stdout + answer.stderr).decode(errors="replace")


@cache
def version_line(executable: Path) -> str:
    return _ask(executable, "--version")[1].strip()


@cache
def probe(executable: Path) -> Dart:
    status, text = _ask(executable, "--version")
    match = re.search(r"Dart (?:SDK|VM) version: (\d+\.\d+\.\d+\S*)", text)
    if status != 0 or match is None:
        said = " ".join(text.split())[:200] or "nothing"
        raise SdkError(
            f"{executable} is not a working Dart: `--version` exited with {status} and said {said}. {_REMEDY}"
        )
    if release_of(match[1]) < (3,):
        raise SdkError(f"{executable} is Dart {match[1]}, which is too old. {_REMEDY}")
    status, text = _ask(executable, "help", "run")
    return Dart(executable, match[1], is_full_sdk=status == 0 and "Run a Dart program" in text)


def at_path(path: Path, origin: str) -> Dart:
    """`path` is the executable, an SDK folder, or its `bin` folder."""
    for candidate in (path, path / "bin" / "dart", path / "dart"):
        if candidate.is_file():
            return probe(candidate.absolute())
    raise SdkError(f"there is no Dart at {path} (from {origin}). {_REMEDY}")
