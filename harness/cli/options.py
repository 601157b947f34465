"""Options that several commands take."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from generators.program import DEFAULT_SIZE
from generators.registry import FEATURES, select_features
from harness.backends import DEFAULT_MODES, MODES
from harness.bugs.store import case_named
from harness.sdk import DEFAULT_VERSION
from harness.sdk.dart import Dart, oldest_release
from machine.engine import DEFAULT_MAX_STEPS
from machine.variants import DEFAULT

F = TypeVar("F", bound=Callable[..., Any])


class _ProgramPath(click.Path):
    """`CORPUS/NAME.json` names that case, in whichever folder of the corpus it lies."""

    def convert(self, value: Any, parameter: click.Parameter | None, context: click.Context | None) -> Any:
        path = Path(value)
        case = None if os.path.lexists(path) else case_named(path.stem, path.parent)
        return case.with_suffix(path.suffix or case.suffix) if case else path


PATH = _ProgramPath()
FOLDER = click.Path(path_type=Path, file_okay=False)
POSITIVE = click.IntRange(min=1)
_DEFAULT_DART = f"[default: DART_SDK, `dart` on PATH, or {DEFAULT_VERSION}]"


def duration(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    parts = re.findall(r"(\d+(?:\.\d+)?)([hms]?)", text)
    if not parts or "".join(map("".join, parts)) != text or not any(float(number) for number, _ in parts):
        raise click.BadParameter("write a time such as 90s, 10m or 1h30m")
    return sum(float(number) * {"h": 3600, "m": 60}.get(unit, 1) for number, unit in parts)


def features_for(names: Sequence[str], darts: Sequence[Dart]) -> tuple[str, ...]:
    """What the oldest Dart under test accepts."""
    listed = [name for text in names for name in re.split(r"[,\s]+", text) if name]
    return select_features(listed, oldest_release(darts))


def combined(*options: Callable[[F], F]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


dart = click.option("--dart", metavar="PATH|VERSION", help=f"The Dart to test.  {_DEFAULT_DART}")
jobs = click.option(
    "--jobs",
    "-j",
    type=POSITIVE,
    default=_cores,
    show_default="the number of cores",
    help="Worker processes.",
)
semantics = click.option(
    "--semantics",
    default=DEFAULT,
    metavar="NAME",
    help="The rules to run: specification, web, draft, cek, cek-literal, or mutant:NAME.",
)
enable_asserts = click.option(
    "--enable-asserts", is_flag=True, help="Turn assertions on, as Dart's flag does."
)
expected = click.option(
    "--expected",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="What the one given file should print, in the machine's place.",
)
rejected = click.option("--rejected", is_flag=True, help="Each .dart file must be rejected at compile time.")
max_steps = click.option(
    "--max-steps", type=POSITIVE, default=DEFAULT_MAX_STEPS, help="Steps after which the machine gives up."
)
size = click.option(
    "--size", type=click.IntRange(1, 50), default=DEFAULT_SIZE, help="Top-level declarations in a program."
)
features = click.option(
    "--features",
    multiple=True,
    metavar="A,B,-C",
    help=f"Use only these, or the default ones without those after `-` and with those after `+`: {', '.join(FEATURES)}.",
)
targets: Callable[[Any], Any] = combined(
    click.option(
        "--dart",
        "darts",
        multiple=True,
        metavar="[NAME=]PATH|VERSION",
        help=f"A Dart to test; repeat it for several. Reports call a build by its NAME.  {_DEFAULT_DART}",
    ),
    click.option(
        "--baseline",
        metavar="[NAME=]PATH|VERSION",
        help="Report only what this Dart gets right, known bugs included.",
    ),
    click.option(
        "--mode",
        "modes",
        multiple=True,
        default=DEFAULT_MODES,
        metavar="MODE",
        help=f"{', '.join(MODES)}, all, a level such as 'js -O2', or VM flags in quotes; repeat it for several.",
    ),
    click.option(
        "--target",
        "commands",
        multiple=True,
        metavar="NAME[:web]=COMMAND",
        help="Another implementation: a shell command that runs {file}. With :web, its numbers are JavaScript's.",
    ),
    click.option(
        "--timeout",
        default="20s",
        callback=duration,
        metavar="TIME",
        help="How long Dart may take over one program.",
    ),
    click.option(
        "--reduce-time",
        default="2m",
        callback=duration,
        metavar="TIME",
        help="How long to spend reducing one difference.",
    ),
    click.option("--no-reduce", is_flag=True, help="Keep each difference as it was found."),
    click.option(
        "--corpus",
        "corpora",
        multiple=True,
        type=FOLDER,
        help="Cases whose failures count as known, besides the shipped ones.",
    ),
    semantics,
)
