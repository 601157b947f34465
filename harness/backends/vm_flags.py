"""The VM's flags for optimising. No flag here may change what a program means."""

import random
from collections.abc import Iterable

Flags = tuple[str, ...]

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


OPTIMIZED = _optimizing(5)
DEOPT = (*OPTIMIZED, f"{_DEOPTIMIZE_EVERY}100")
UNOPTIMIZED = (f"{_THRESHOLD}-1",)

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

_COMPILER_PASSES = (
    "AllocationSinking_Sink", "ApplyClassIds", "ApplyICData", "BranchSimplify", "CSE", "Canonicalize",
    "ConstantPropagation", "DCE", "DSE", "EliminateDeadPhis", "IfConvert", "Inlining", "LICM",
    "OptimisticallySpecializeSmiPhis", "OptimizeBranches", "RangeAnalysis", "TryCatchOptimization",
    "TryOptimizePatterns", "TypePropagation",
)  # fmt: skip
_OWN_FLAGS = {"CHA": "--no-use-cha-deopt", "FieldGuards": "--no-use-field-guards", "OSR": "--no-use-osr"}
PASSES = frozenset([*_COMPILER_PASSES, *_OWN_FLAGS])


def flags_without(passes: Iterable[str]) -> Flags:
    names = sorted(passes)
    listed = ",".join(f"-{name}" for name in names if name not in _OWN_FLAGS)
    flags = [_OWN_FLAGS[name] for name in names if name in _OWN_FLAGS]
    return IGNORE_UNKNOWN_FLAGS, *flags, *([f"--compiler-passes={listed}"] if listed else [])


def random_flags(seed: str) -> Flags:
    rng = random.Random(seed)
    picked = [row[int(rng.random() * len(row))] for row in SOUND_FLAGS if rng.random() < 0.2]
    # A later Dart may have dropped one of them, which must not end the night.
    lenient = [IGNORE_UNKNOWN_FLAGS] if picked else []
    return *_optimizing((2, 5, 10, 20)[int(rng.random() * 4)]), *lenient, *picked


def without_deoptimizing(flags: Flags) -> Flags:
    return tuple(flag for flag in flags if not flag.startswith("--deoptimize-on-runtime-call"))


def deoptimizes(flags: Flags) -> bool:
    return without_deoptimizing(flags) != flags


def _at_each_kind_of_call(flags: Flags) -> list[Flags]:
    """Deoptimising at every hundredth runtime call depends on all earlier calls. At every call of one kind, it does not."""
    others = [flag for flag in flags if not flag.startswith(_DEOPTIMIZE_EVERY)]
    if len(others) == len(flags) or f"{_DEOPTIMIZE_EVERY}1" in flags:
        return []
    filters = (f"--deoptimize-on-runtime-call-name-filter={name}" for name in _RUNTIME_CALLS)
    return [(*others, f"{_DEOPTIMIZE_EVERY}1", only) for only in filters]


def more_eager(flags: Flags) -> list[Flags]:
    """With lower thresholds for optimising and deoptimising, if the flags set them."""
    others = [flag for flag in flags if not flag.startswith(_THRESHOLD)]
    if len(others) == len(flags):
        return []
    lowered = ((f"{_THRESHOLD}{threshold}", *others) for threshold in (3, 2, 1))
    return [*_at_each_kind_of_call(flags), *(eager for eager in lowered if eager != flags)]


def of_mode(name: str, seed: str) -> tuple[str, ...]:
    return random_flags(seed) if name == "random" else {"optimized": OPTIMIZED, "deopt": DEOPT}.get(name, ())
