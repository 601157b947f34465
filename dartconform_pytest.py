"""dartconform's pytest plugin: the options of properties that run on the real VM, and the `dart` fixture.

pytest loads it into every project, and any of them may have its own `harness` or its own `--dart`. So it
imports nothing of ours until a test asks for Dart, and takes a short option only if nobody else has.
"""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from harness.sdk import Dart


@dataclass
class Options:
    dart: str | None = None
    mode: str = "plain"
    programs: int = 25
    cases_out: Path = Path("out", "cases")


OPTIONS = Options()

_DECLARATIONS: dict[str, dict[str, Any]] = {
    "dart": {
        "metavar": "PATH|VERSION",
        "help": "the Dart to test (default: DART_SDK, `dart` on PATH, or the pinned SDK)",
    },
    "mode": {
        "help": "for properties that name none: plain, optimized, js, all and so on (default: %(default)s)"
    },
    "programs": {"type": int, "metavar": "N", "help": "programs for each property (default: %(default)s)"},
    "cases-out": {
        "type": Path,
        "metavar": "DIR",
        "help": "where a failing property leaves its case (default: %(default)s)",
    },
}


def _declare(parser: pytest.Parser, flag: str, name: str) -> None:
    field = name.replace("-", "_")
    parser.getgroup("dartconform").addoption(
        flag, dest=f"dartconform_{field}", default=getattr(Options, field), **_DECLARATIONS[name]
    )


def pytest_addoption(parser: pytest.Parser) -> None:
    for name in _DECLARATIONS:
        _declare(parser, f"--dartconform-{name}", name)


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(
    early_config: pytest.Config, parser: pytest.Parser, args: list[str]
) -> Generator[None, None, None]:
    """Adds the short options after the project's own, and only those in use: a deeper conftest may yet want the rest."""
    flags = {argument.partition("=")[0] for argument in args}
    wanted = [name for name in _DECLARATIONS if flags & {f"--{name}", "--help", "-h"}]
    values = {value for flag, value in pairwise(args) if flag.removeprefix("--") in wanted}
    paths = early_config.known_args_namespace.file_or_dir
    if paths and values.issuperset(paths):
        # pytest has taken the values for tests, and would look for conftests only there.
        paths += [*early_config.getini("testpaths"), "."]
    try:
        return (yield)
    finally:
        for name in wanted:
            if not _is_taken(parser, f"--{name}"):
                _declare(parser, f"--{name}", name)


def _is_taken(parser: pytest.Parser, flag: str) -> bool:
    # pytest has no public way to ask.
    return any(
        flag in option.names() for group in (parser._anonymous, *parser._groups) for option in group.options
    )


def pytest_configure(config: pytest.Config) -> None:
    for field in vars(OPTIONS):
        setattr(OPTIONS, field, config.getoption(f"dartconform_{field}"))
    if OPTIONS.programs < 1:
        raise pytest.UsageError("--programs must be at least 1")


@pytest.fixture(scope="session")
def dart() -> Dart:
    """The Dart under test. Without one, a test that asks for it fails."""
    from harness.sdk import find_dart

    return find_dart(OPTIONS.dart)
