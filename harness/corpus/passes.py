"""The parts of the VM's optimiser that can be switched off, and which of them a failure needs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from harness.files import scratch_folder
from harness.lab import Lab, Target
from harness.runner.modes import IGNORE_UNKNOWN_FLAGS, mode_named
from harness.sdk import SdkError
from machine.outcome import Ending, Outcome

_COMPILER_PASSES = (
    "AllocationSinking_Sink", "ApplyClassIds", "ApplyICData", "BranchSimplify", "CSE", "Canonicalize",
    "ConstantPropagation", "DCE", "DSE", "EliminateDeadPhis", "IfConvert", "Inlining", "LICM",
    "OptimisticallySpecializeSmiPhis", "OptimizeBranches", "RangeAnalysis", "TryCatchOptimization",
    "TryOptimizePatterns", "TypePropagation",
)  # fmt: skip
_OWN_FLAGS = {"CHA": "--no-use-cha-deopt", "FieldGuards": "--no-use-field-guards", "OSR": "--no-use-osr"}
PASSES = frozenset([*_COMPILER_PASSES, *_OWN_FLAGS])
INLINING = "Inlining"
# These decide what is optimised, and with what. That can hide any bug, so a cure by them rules none out.
INCIDENTAL = frozenset([INLINING, "OSR"])
# It finds the targets of calls, so without it those are not inlined either.
FEEDS_INLINING = "ApplyICData"
# Each works out the types of values for the others. Which of them it takes depends on where a value comes from.
FIND_TYPES = frozenset([FEEDS_INLINING, "ApplyClassIds", "TypePropagation", "Canonicalize"])
# Some bugs spare a run now and then, so one right run is no cure.
TRIES = 3

OutcomeWithout = Callable[[Iterable[str]], Outcome]


def flags_without(passes: Iterable[str]) -> list[str]:
    names = sorted(passes)
    listed = ",".join(f"-{name}" for name in names if name not in _OWN_FLAGS)
    flags = [_OWN_FLAGS[name] for name in names if name in _OWN_FLAGS]
    return [*flags, f"--compiler-passes={listed}"] if listed else flags


@contextmanager
def switchboard(sources: Sequence[Path], target: Target, lab: Lab) -> Iterator[OutcomeWithout]:
    """Compiles the programs once. What it gives runs them with some passes off, and tells how the last one ends."""
    assert target.dart is not None
    runner = lab.runner(target.dart)
    with scratch_folder() as scratch:
        build = runner.compile(sources, scratch)

        def outcome_without(passes: Iterable[str]) -> Outcome:
            mode = mode_named(" ".join([IGNORE_UNKNOWN_FLAGS, *target.mode.flags, *flags_without(passes)]))
            try:
                return runner.run_build(build, mode)[sources[-1]]
            except SdkError as error:
                # Some VM may be unable to do without the pass, which cures nothing.
                return Outcome((), Ending("crash", str(error)))

        yield outcome_without


def curing_passes(
    source: Path, target: Target, lab: Lab, is_right: Callable[[Outcome], bool]
) -> tuple[str, ...] | None:
    """Those whose switching off, one at a time, makes the program right. None if it is right to begin with."""
    with switchboard([source], target, lab) as outcome_without:
        if is_right(outcome_without(())):
            return None
        curing = {name for name in PASSES if all(is_right(outcome_without([name])) for _ in range(TRIES))}
    return tuple(sorted(curing - INCIDENTAL or curing))
