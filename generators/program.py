"""Whole programs: a choice of features, some declarations, and a `main` that calls them."""

import importlib
import pkgutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from generators import definitions, features, helpers, literals, typegen
from generators.builder import Builder
from generators.choices import Choices, SeededChoices
from generators.coverage import TOP, Coverage, Recorder, Steering
from generators.features.analysis.closed_world import CLOSED_WORLD
from generators.features.core.basics import function
from generators.features.core.uses import use
from generators.features.library import core_operations
from generators.operations import Operation
from generators.probes import probed
from generators.quiet import QUIET, quieted
from generators.registry import DECLARATIONS, FEATURES, WEB
from generators.site import Site
from machine.engine import Run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.language import OLDEST, written_for
from machine.kernel.syntax.options import OPTIONS
from machine.kernel.syntax.spellings import SPELLINGS
from machine.semantics import SPECIFICATION

# Importing a module enters its productions. The order decides what a seed gives, so it must not depend on the topic.
_MODULES = (module.name for module in pkgutil.walk_packages(features.__path__, f"{features.__name__}."))
for _name in sorted(_MODULES, key=lambda name: name.rpartition(".")[2]):
    importlib.import_module(_name)

DEFAULT_SIZE = 4
SERIES_LENGTH = 100
MAX_STEPS = 2_000_000
# Enough for the optimising modes to optimise every function, and then to run it.
HOT_TURNS = 10
_SPELLING_PERCENT = 40
# These make a program slower to compile and to run.
_RARE_SPELLINGS = {"libraries": 25, "parts": 15, "deferred-imports": 15}
# The last Dart known to have the bugs of the front end that these spellings meet, or write around.
_LAST_WITH_THE_BUGS = (3, 12, 1)
_WITH_THE_BUGS = {"bare-nullable-tests": 2, "getters-as-methods": 5, "workarounds": 90}
# In JavaScript such a literal does not wrap around.
_WRAPPING_HEX = "wrapping-hex"


@dataclass(frozen=True)
class Generated:
    """`productions` names those that made it, and `parts` has what each made."""

    program: n.Program
    features: frozenset[str]
    productions: frozenset[str]
    parts: Sequence[tuple[str, t.Node]] = ()


def _spelling_percent(name: str, dart_release: tuple[int, ...] | None) -> int:
    if name in _WITH_THE_BUGS and (dart_release or OLDEST) <= _LAST_WITH_THE_BUGS:
        return _WITH_THE_BUGS[name]
    return 0 if name == "workarounds" else _RARE_SPELLINGS.get(name, _SPELLING_PERCENT)


def generate(
    choices: Choices,
    allowed: Sequence[str],
    size: int = DEFAULT_SIZE,
    steering: Steering | None = None,
    dart_release: tuple[int, ...] | None = None,
) -> Generated:
    """A program that is well formed and terminates, with `size` top-level declarations or groups of them."""
    # With few features on offer, each is wanted most of the time.
    boost = 30 if len(allowed) <= 8 else 0
    switched_on = frozenset(
        name
        for name in allowed
        if FEATURES[name].percent == 100 or choices.chance(min(99, FEATURES[name].percent + boost))
    )
    builder = Builder(
        choices, switched_on, steering or Steering(), core_operations=core_operations(switched_on)
    )
    top = Site.top(builder, literals.literal)
    makers = [
        (production.weight, production) for production in DECLARATIONS if production.feature in switched_on
    ]
    for _ in range(size - (size + 1) // 3):
        production = choices.weighted(makers)
        builder.used.add(production.name)
        production.make(top)
    for _ in range((size + 1) // 3):
        function(top)
    program = builder.program(_main(top, "exceptions" in allowed))
    if top.has(QUIET):
        program = quieted(program, choices)
    if top.has(CLOSED_WORLD):
        program = probed(program, choices)
    program = replace(program, options=tuple(name for name in OPTIONS if top.has(name)))
    if top.has("spellings"):
        usable = (
            name
            for name, language in SPELLINGS.items()
            if language <= (dart_release or OLDEST) and not (top.has(WEB) and name == _WRAPPING_HEX)
        )
        program = replace(
            program,
            spellings=tuple(name for name in usable if choices.chance(_spelling_percent(name, dart_release))),
        )
    return Generated(program, switched_on, frozenset(builder.used), builder.parts)


def _attempt(site: Site, entry: Operation, times: int, catches: bool) -> n.Statement:
    inner = helpers.trying(site)
    # A failing cast among the arguments would only waste the call.
    inner.catches, inner.depth = False, 2
    statements = tuple(statement for _ in range(times) for statement in use(inner, entry))
    return helpers.guarded(site, *statements) if catches else n.Block(statements)


def _main(top: Site, catches: bool) -> n.Procedure:
    """With `catches`, an exception ends one call and not the whole program, which may itself end in one."""
    builder = top.builder
    is_async = any(entry.is_async for entry in builder.entries)
    header = (
        n.FunctionNode(None, t.core_type("Future", t.VOID), async_marker="async")
        if is_async
        else n.FunctionNode(None)
    )
    site = definitions.enter(top, header, TOP, budget=10**6, may_call_values=True)
    # Arguments stay cheap: the calls that count are those of the entries themselves.
    builder.operations = []
    statements: list[n.Statement] = []
    if top.has("hot"):
        turn = (*builder.resets, *(_attempt(site, entry, 1, catches) for entry in builder.entries))
        statements.append(s.RepeatStatement(HOT_TURNS, n.Block(turn)))
    statements += [_attempt(site, entry, 1 if top.has("hot") else 2, catches) for entry in builder.entries]
    if catches and top.chance(15):
        site.catches = True
        statements += site.statements(1)
        statements.append(n.ExpressionStatement(n.Throw(site.exact(typegen.scalar_type(site)))))
    return n.Procedure(
        "main",
        n.FunctionNode(n.Block(tuple(statements)), header.return_type, async_marker=header.async_marker),
    )


@dataclass(frozen=True)
class Sample:
    """A numbered program of a seed, with its run on the specification's semantics."""

    number: int
    generated: Generated
    run: Run
    coverage: Coverage


class Sampler:
    """Makes the numbered programs of a seed.

    Steering begins afresh with each series, so that series can be made apart, in any order, and always come out the
    same. Within a series each program needs those before it, so ask for them in order. If it `alternates`, only every
    other program has the feature `web`, which leaves the rest to try all 64 bits.
    """

    def __init__(
        self,
        seed: int,
        allowed: Sequence[str],
        size: int = DEFAULT_SIZE,
        dart_release: tuple[int, ...] | None = None,
        alternates: bool = False,
    ) -> None:
        self._odd_ones_allowed = [name for name in allowed if name != WEB or not alternates]
        self._seed, self._allowed, self._size, self._release = seed, allowed, size, dart_release
        self._recorder, self._steering, self._next = Recorder(SPECIFICATION), Steering(), 0

    def sample(self, number: int) -> Sample:
        first = number - number % SERIES_LENGTH
        if not first <= self._next <= number:
            self._next = first
        while self._next < number:
            # A fault of the generator is reported by whoever asks for that number.
            with suppress(Exception):
                self._make()
        return self._make()

    def _make(self) -> Sample:
        number, self._next = self._next, self._next + 1
        if number % SERIES_LENGTH == 0:
            self._steering = Steering()
        choices = SeededChoices(f"{self._seed}/{number}")
        allowed = self._odd_ones_allowed if number % 2 else self._allowed
        generated = generate(choices, allowed, self._size, self._steering, self._release)
        generated = replace(generated, program=written_for(generated.program, self._release))
        run, coverage = self._recorder.run(generated.program, MAX_STEPS)
        self._steering.seen |= coverage.pairs
        return Sample(number, generated, run, coverage)


def samples(
    seed: int,
    allowed: Sequence[str],
    start: int = 0,
    size: int = DEFAULT_SIZE,
    stop: int | None = None,
    dart_release: tuple[int, ...] | None = None,
) -> Iterator[Sample]:
    """The programs of a seed from number `start` on, up to `stop`."""
    return map(
        Sampler(seed, allowed, size, dart_release).sample,
        count(start) if stop is None else range(start, stop),
    )
