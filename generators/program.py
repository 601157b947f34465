"""Whole programs: a choice of features, some declarations, and a `main` that calls them."""

import importlib
import pkgutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from generators import definitions, features, helpers, literals, typegen
from generators.builder import Builder
from generators.choices import Choices, SeededChoices
from generators.coverage import TOP, Coverage, Recorder, Steering
from generators.features.basics import function
from generators.features.closed_world import CLOSED_WORLD
from generators.features.library import core_operations
from generators.features.uses import use
from generators.operations import Operation
from generators.probes import probed
from generators.quiet import QUIET, quieted
from generators.registry import DECLARATIONS, FEATURES
from generators.site import Site
from machine.engine import Run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.language import OLDEST, written_for
from machine.kernel.syntax.options import OPTIONS
from machine.kernel.syntax.spellings import SPELLINGS
from machine.semantics import SPECIFICATION

# Importing a module enters its productions.
for _module in pkgutil.iter_modules(features.__path__):
    importlib.import_module(f"{features.__name__}.{_module.name}")

DEFAULT_SIZE = 4
SERIES_LENGTH = 100
MAX_STEPS = 2_000_000
# Enough for the optimising modes to optimise every function, and then to run it.
HOT_TURNS = 10
_SPELLING_PERCENT = 40
# These make a program slower to compile and to run.
_RARE_SPELLINGS = {"libraries": 25, "parts": 15, "deferred-imports": 15}


@dataclass(frozen=True)
class Generated:
    """`productions` names those that made it, and `parts` has what each made."""

    program: n.Program
    features: frozenset[str]
    productions: frozenset[str]
    parts: Sequence[tuple[str, t.Node]] = ()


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
        usable = (name for name, language in SPELLINGS.items() if language <= (dart_release or OLDEST))
        program = replace(
            program,
            spellings=tuple(
                name for name in usable if choices.chance(_RARE_SPELLINGS.get(name, _SPELLING_PERCENT))
            ),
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


def samples(
    seed: int,
    allowed: Sequence[str],
    start: int = 0,
    size: int = DEFAULT_SIZE,
    stop: int | None = None,
    on_fault: Callable[[int, Exception], None] | None = None,
    dart_release: tuple[int, ...] | None = None,
) -> Iterator[Sample]:
    """The programs of a seed from number `start` on, up to `stop`.

    Steering begins afresh with each series, so that series can be made apart, in any order, and
    always come out the same. With `on_fault`, a number at which the generator raises is passed over.
    """
    recorder, steering = Recorder(SPECIFICATION), Steering()
    for number in count(start - start % SERIES_LENGTH):
        if number == stop:
            return
        if number % SERIES_LENGTH == 0:
            steering = Steering()
        try:
            generated = generate(SeededChoices(f"{seed}/{number}"), allowed, size, steering, dart_release)
        except Exception as fault:
            if on_fault is None:
                raise
            if number >= start:
                on_fault(number, fault)
            continue
        generated = replace(generated, program=written_for(generated.program, dart_release))
        run, coverage = recorder.run(generated.program, MAX_STEPS)
        steering.seen |= coverage.pairs
        if number >= start:
            yield Sample(number, generated, run, coverage)
