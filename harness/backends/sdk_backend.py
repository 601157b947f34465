"""What the back ends that are part of a Dart SDK share."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from harness.backends.base import Backend
from harness.emitter.flags import EXPERIMENT, flags_of
from harness.sdk import Dart
from harness.sdk.dart import version_line
from harness.sdk.locate import as_option
from harness.sdk.packages import marked_language
from machine.errors import DartconformError
from machine.kernel.syntax.language import OLDEST, spelled
from machine.kernel.syntax.options import RELEASES


@dataclass(frozen=True)
class SdkBackend(Backend):
    """`mode` is what `--mode` calls it. `flags` may change how a program is run, but never what it means."""

    dart: Dart
    mode: str = "plain"
    flags: tuple[str, ...] = ()

    @classmethod
    def in_mode(cls, dart: Dart, mode: str, flags: tuple[str, ...]) -> Self:
        """`flags` are those that follow the name of the mode."""
        if flags:
            raise DartconformError(
                f"the mode `{mode.split()[0]}` takes no flags; leave out {' '.join(flags)}"
            )
        return cls(dart, mode)

    @property
    def is_available(self) -> bool:
        """Whether its Dart has the tools that it needs."""
        return True

    @property
    def name(self) -> str:
        return f"{self.dart.label}/{self.mode}"

    @property
    def implementation(self) -> str:
        return self.dart.label

    @property
    def version(self) -> str:
        return self.dart.version

    def about(self) -> str:
        return version_line(self.dart.executable)

    def why_unsupported(self, source: Path) -> str | None:
        language = marked_language(source.read_bytes()) or OLDEST
        if language > self.dart.language:
            return f"it is written in Dart {spelled(language)}; pass a --dart that new"
        is_experimental = language > OLDEST and any(
            language < release and EXPERIMENT + name in flags_of(source) for name, release in RELEASES.items()
        )
        if is_experimental and language != self.dart.language:
            return f"it uses an experiment of Dart {spelled(language)}; pass a --dart of that version"
        return None

    def on(self, dart: Dart) -> Backend | None:
        counterpart = replace(self, dart=dart)
        return counterpart if counterpart.is_available else None

    def options(self) -> list[str]:
        return ["--dart", as_option(self.dart), *(["--mode", self.mode] if self.mode != "plain" else [])]

    def typed(self, command: Sequence[str]) -> str:
        """A named build is called by its path, and any other as `dart`."""
        return shlex.join(command if self.dart.name else ["dart", *command[1:]])


@dataclass(frozen=True)
class Checker(SdkBackend):
    """A tool that reads a source and runs nothing. It ends as `ACCEPTED`, or with a complaint."""

    semantics = None
    has_isolates = False

    def why_unsupported(self, source: Path) -> str | None:
        if source.suffix.lower() != ".dart":
            return f"the {self.component} reads source; pass the .dart file"
        return super().why_unsupported(source)
