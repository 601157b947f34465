"""The generator as Hypothesis strategies."""

from collections.abc import Iterable
from functools import cache

from hypothesis import strategies as st

from generators.choices import Choices
from generators.invalid import BrokenProgram, broken_program
from generators.invalid.program import DEFAULT_RELEASE
from generators.program import generate
from generators.registry import select_features
from machine.kernel.syntax.language import written_for
from machine.kernel.syntax.nodes import Program

# Hypothesis gives up on an example after about 4,000 draws.
_MAX_DRAWS = 1500


@cache
def _integers_below(limit: int) -> st.SearchStrategy[int]:
    return st.integers(0, limit - 1)


class _DrawnChoices(Choices):
    """Once its draws are used up it answers 0, which rounds the program off with the simplest code."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw
        self._remaining = _MAX_DRAWS

    def below(self, limit: int) -> int:
        if limit <= 1 or self._remaining <= 0:
            return 0
        self._remaining -= 1
        return self._draw(_integers_below(limit))


def programs(
    features: Iterable[str] | None = None, *, size: int = 3, dart_version: tuple[int, ...] | None = None
) -> st.SearchStrategy[Program]:
    """Well-formed, terminating programs of up to `size` top-level declarations, with one meaning each.

    `features` are names from `FEATURES`; a name after `-` is left out, and one after `+` added. With `dart_version`, such as
    `(3, 0)`, only what that Dart accepts is used, in its language. Without, they name no language.
    """
    allowed = select_features(features, dart_version)

    @st.composite
    def program(draw: st.DrawFn) -> Program:
        made = generate(
            _DrawnChoices(draw), allowed, draw(st.integers(1, max(1, size))), dart_release=dart_version
        ).program
        return made if dart_version is None else written_for(made, dart_version)

    return program()


def invalid_programs(
    features: Iterable[str] | None = None, *, dart_version: tuple[int, ...] | None = None
) -> st.SearchStrategy[BrokenProgram]:
    """Programs that break one rule of the specification. The `features` are those of the code around it."""
    release = dart_version or DEFAULT_RELEASE
    hosts = programs(features, size=1, dart_version=release)

    @st.composite
    def program(draw: st.DrawFn) -> BrokenProgram:
        return broken_program(_DrawnChoices(draw), draw(hosts), release)

    return program()
