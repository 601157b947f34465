"""What a campaign was asked to do. It is stored, so that the campaign can be resumed."""

from dataclasses import dataclass, field
from pathlib import Path

from generators.program import DEFAULT_SIZE
from harness.backends import DEFAULT_MODES, Backend, command_named, in_mode, modes_of
from harness.process import Limits
from harness.sdk import Dart
from machine.engine import DEFAULT_MAX_STEPS
from machine.variants import DEFAULT


@dataclass(frozen=True)
class Settings:
    """With `files` it checks those. Otherwise it generates `programs` programs, or goes on for `seconds`.
    Those are variations if it has seeds to be `like`, which may be the default ones, and break a rule if it `is_invalid`.

    `shard` is (index from 1, count). `corpora` are the folders whose expected failures count as known,
    besides the shipped one. With a `baseline`, or when it `is_bisecting`, no bug counts as known.

    The user may say what the one file is `expected` to print, or that the files `must_be_rejected`. `passed_over` is
    what else the given folders hold, each with the reason why it is not among the files.
    """

    darts: tuple[Dart, ...]
    modes: tuple[str, ...] = DEFAULT_MODES
    commands: tuple[str, ...] = ()
    seed: int = 0
    programs: int | None = None
    seconds: float | None = None
    features: tuple[str, ...] = ()
    size: int = DEFAULT_SIZE
    variant: str | None = None
    shard: tuple[int, ...] = (1, 1)
    files: tuple[Path, ...] = ()
    roots: tuple[Path, ...] = ()
    semantics: str = DEFAULT
    enable_asserts: bool = False
    max_steps: int = DEFAULT_MAX_STEPS
    limits: Limits = Limits()  # noqa: RUF009
    reduce_seconds: float = 120
    corpora: tuple[Path, ...] = ()
    expected: tuple[str, ...] | None = None
    passed_over: dict[str, str] = field(default_factory=dict)
    must_be_rejected: bool = False
    baseline: Dart | None = None
    is_bisecting: bool = False
    like: tuple[Path, ...] | None = None
    is_invalid: bool = False

    def backends(self, batch: int = 0) -> list[Backend]:
        """The flags of the mode `random` change from batch to batch. So do the compilers' levels, but not for files."""
        seed = f"{self.seed}/{batch}"
        in_modes = (in_mode(dart, mode, seed) for dart in self.darts for mode in modes_of(dart, self.modes))
        varied = (backend if self.files else backend.for_batch(seed) for backend in in_modes)
        return [*varied, *map(command_named, self.commands)]

    @property
    def all_darts(self) -> tuple[Dart, ...]:
        return (*self.darts, self.baseline) if self.baseline else self.darts
