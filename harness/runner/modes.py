"""The ways to run a program on Dart. No flag here may change what a program means."""

import random
from dataclasses import dataclass, replace

from machine.errors import DartconformError
from machine.variants.monitors import Monitor


@dataclass(frozen=True)
class Mode:
    """In one that `is_release`, the program goes through the release pipeline first.

    With a `monitor` the machine runs the Kernel in the VM's place, and checks the compiler's claims.
    """

    name: str
    flags: tuple[str, ...] = ()
    is_release: bool = False
    monitor: Monitor | None = None

    def with_flags(self, flags: tuple[str, ...]) -> "Mode":
        return replace(self, flags=(*self.flags, *flags))


_THRESHOLD = "--optimization-counter-threshold="
_DEOPTIMIZE_EVERY = "--deoptimize-on-runtime-call-every="
_RUNTIME_CALLS = (
    "Throw",
    "ReThrow",
    "AllocateArray",
    "AllocateObject",
    "TypeCheck",
    "Instanceof",
    "InitStaticField",
)
IGNORE_UNKNOWN_FLAGS = "--ignore-unrecognized-flags"


def _optimizing(threshold: int) -> tuple[str, ...]:
    # In the foreground, so that what gets optimised does not depend on timing.
    return f"{_THRESHOLD}{threshold}", "--no-background-compilation"


PLAIN = Mode("plain")
OPTIMIZED = Mode("optimized", _optimizing(5))
DEOPT = Mode("deopt", (*_optimizing(5), f"{_DEOPTIMIZE_EVERY}100"))
UNOPTIMIZED = Mode("unoptimized", (f"{_THRESHOLD}-1",))
# Plain, but compiled by the resident front end.
PRECOMPILED = Mode("precompiled")
AOT = Mode("aot", is_release=True)
TYPE_CLAIMS = replace(PLAIN, monitor="types")
ANALYSIS_CLAIMS = replace(AOT, monitor="analysis")
RANDOM = "random"
MODE_NAMES = (PLAIN.name, OPTIMIZED.name, DEOPT.name, RANDOM, AOT.name)
DEFAULT_MODES = (PLAIN.name, OPTIMIZED.name)

# `random` takes at most one from each row.
SOUND_FLAGS = (
    ("--no-use-osr",),
    ("--no-use-field-guards",),
    (
        "--inlining-size-threshold=250",
        "--inlining-depth-threshold=1",
        "--inlining-hotness=0",
    ),
    ("--no-dead-store-elimination",),
    ("--no-array-bounds-check-elimination",),
    ("--no-use-cha-deopt",),
    ("--max-polymorphic-checks=1", "--max-polymorphic-checks=16"),
    ("--max-subtype-cache-entries=0",),
    ("--no-intrinsify",),
    ("--use-slow-path",),
)


def _at_each_kind_of_call(mode: Mode) -> list[Mode]:
    """Deoptimising at every hundredth call of the runtime depends on all that ran before; at each of one kind does not."""
    others = [flag for flag in mode.flags if not flag.startswith(_DEOPTIMIZE_EVERY)]
    if len(others) == len(mode.flags) or f"{_DEOPTIMIZE_EVERY}1" in mode.flags:
        return []
    filters = (f"--deoptimize-on-runtime-call-name-filter={name}" for name in _RUNTIME_CALLS)
    return [mode_named(" ".join([*others, f"{_DEOPTIMIZE_EVERY}1", only])) for only in filters]


def more_eager(mode: Mode) -> list[Mode]:
    """The mode with lower thresholds for optimising and deoptimising, if it sets them."""
    others = [flag for flag in mode.flags if not flag.startswith(_THRESHOLD)]
    if len(others) == len(mode.flags):
        return []
    modes = (mode_named(" ".join([f"{_THRESHOLD}{threshold}", *others])) for threshold in (3, 2, 1))
    return [*_at_each_kind_of_call(mode), *(eager for eager in modes if eager.flags != mode.flags)]


def mode_named(name: str, seed: str = "") -> Mode:
    """A name may also be VM flags. `seed` decides the flags of the mode `random`."""
    if name.startswith("--"):
        return Mode(name, tuple(name.split()))
    if name == RANDOM:
        rng = random.Random(seed)
        picked = [row[int(rng.random() * len(row))] for row in SOUND_FLAGS if rng.random() < 0.2]
        # A later Dart may have dropped one of them, which must not end the night.
        lenient = [IGNORE_UNKNOWN_FLAGS] if picked else []
        return Mode(RANDOM, (*_optimizing((2, 5, 10, 20)[int(rng.random() * 4)]), *lenient, *picked))
    for mode in (PLAIN, OPTIMIZED, DEOPT, AOT):
        if mode.name == name:
            return mode
    raise DartconformError(
        f"there is no mode `{name}`; choose from {', '.join(MODE_NAMES)}, or give VM flags in quotes"
    )
