"""What a back end is, and how programs are run on one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, Protocol, Self, TypeVar

from harness.emitter.flags import ENABLE_ASSERTS, flags_of
from harness.files import scratch_folder
from harness.process import Limits
from harness.sdk import Dart, SdkError
from harness.sdk.dart import release_of
from harness.signature import OUT_OF_MEMORY, Blame, Failure, headline
from harness.source.files import MAIN
from machine.outcome import Ending, Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.monitors import Report

_HANG_SECONDS = 4
# Some bugs spare a run now and then, so one right run proves nothing.
TRIES = 3
# The outcomes of a monitor, and of a tool that runs nothing, with no complaint.
SOUND, ACCEPTED = Outcome((), Ending("sound")), Outcome((), Ending("accepted"))

Observations = Iterator[tuple[Path, Outcome]]


class Backend(ABC):
    """One way to run or check a Dart file. Each subclass is a frozen dataclass, so it can be stored and compared.

    `component` keys the signatures of its bugs. It gets the `blame` for a fault that its baseline does not show.
    Its output is held to the machine with its `semantics`; that is None if it has no output, only complaints.
    """

    component: ClassVar[str]
    blame: ClassVar[Blame]
    semantics: ClassVar[Semantics | None] = SPECIFICATION
    # Such a back end only serves as a baseline. A difference is never reported on it.
    is_for_blame_only: ClassVar[bool] = False
    # A monitor is not chosen, but runs beside another back end.
    is_monitor: ClassVar[bool] = False
    has_isolates: ClassVar[bool] = True
    # Then several programs in one batch cost little more than one.
    starts_slowly: ClassVar[bool] = False
    # Then what it makes of a program depends on the driver, and on the other programs of the batch.
    analyses_whole_program: ClassVar[bool] = False
    flags: tuple[str, ...]

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def implementation(self) -> str:
        """The name of the build, which all of its back ends share."""

    @abstractmethod
    def why_unsupported(self, source: Path) -> str | None: ...

    @abstractmethod
    def observe_alone(self, source: Path, runner: "Runner") -> Outcome:
        """In a process of its own, as a person would run it."""

    @abstractmethod
    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        """What a person would type. `flags` are those that the file needs."""

    def report_command(self, source: Path, runner: "Runner") -> str:
        """The command for that source, under the name that a report gives it."""
        return self.command(Path(MAIN).with_suffix(source.suffix), runner.flags_for(source))

    def command_to_show(self, actual: Outcome, source: Path, runner: "Runner") -> str:
        """A tool that has filled the memory that we gave it would otherwise fill all that the reader has."""
        command = self.report_command(source, runner)
        if OUT_OF_MEMORY in headline(actual):
            return f"(ulimit -d {runner.limits.tool_megabytes * 1024} && {command})"
        return command

    @abstractmethod
    def options(self) -> list[str]:
        """Those that choose it on our command line."""

    @abstractmethod
    def on(self, dart: Dart) -> "Backend | None":
        """Its counterpart on that Dart, if there is one."""

    def observe(self, batch: "Batch") -> Observations:
        return ((source, self.observe_alone(source, batch.runner)) for source in batch.sources)

    @property
    def version(self) -> str | None:
        """Of the Dart that it is part of, if that is known."""
        return None

    def about(self) -> str:
        """What its Dart says of its version and platform, for a report."""
        return ""

    @property
    def release(self) -> tuple[int, ...] | None:
        return release_of(self.version) if self.version else None

    @property
    def tries(self) -> int:
        """How many right runs make a program right. With more than one, earlier programs in a batch matter too."""
        return 1

    def baseline(self) -> "Backend | None":
        """The same with one stage less. It inherits that one's faults."""
        return None

    def plainest(self) -> "Backend":
        """The last of its baselines that a person would run."""
        baseline = self.baseline()
        return baseline.plainest() if baseline and not baseline.is_for_blame_only else self

    def monitors(self) -> list["Backend"]:
        """Those that check the claims that it relies on. They run whenever it does."""
        return []

    @property
    def switches(self) -> frozenset[str]:
        """The names of the passes that can be switched off."""
        return frozenset()

    def without(self, switches: Iterable[str]) -> "Backend":
        return self

    def eager_variants(self) -> list["Backend"]:
        """Those that optimise sooner. Alone, they can show what otherwise needs the earlier programs of a batch."""
        return []

    def for_batch(self, seed: str) -> "Backend":
        """In a campaign, it may vary what the user has left open."""
        return self

    def lower_levels(self) -> list["Backend"]:
        """The same with less optimisation, the least first."""
        return []

    def doubt_about_kernel(self, source: Path) -> str:
        """What the source depends on that the Kernel for the VM, which the machine runs, may have otherwise."""
        return ""

    def defines_for(self, source: Path) -> tuple[str, ...]:
        """The `-D` flags that it sets by itself, as far as the source reads them."""
        return ()

    def with_vm_options(self, flags: Sequence[str]) -> "Backend | None":
        """For a test's `// VMOptions=` line. None if such lines are not meant for it."""
        return None

    def could_have(self, failure: Failure) -> bool:
        """Whether that bug could show here without showing on a baseline."""
        return failure.component == self.component

    def stands_in_for(self, failure: Failure) -> bool:
        """Whether it has code of its own for what has that bug, so that the bug's case must be run on it."""
        return False

    def one_sided(self, outcome: Outcome) -> tuple["Backend", Outcome] | None:
        """A disagreement as the rejection by one side, which may be a known bug of that side's."""
        return None

    def caveat(self) -> str:
        """What a report must say of the way in which it runs programs."""
        return ""


class Listener:
    def has_run(self, source: Path, backend: Backend) -> None:
        pass

    def has_monitored(self, report: Report) -> None:
        pass


NOBODY = Listener()


class Closeable(Protocol):
    def close(self) -> None: ...


T = TypeVar("T")
C = TypeVar("C", bound=Closeable)
Row = dict[Backend, Outcome]


@dataclass(eq=False)
class Runner:
    """Holds the limits of a run, and the compilers that stay alive between batches."""

    limits: Limits = field(default_factory=Limits)
    enable_asserts: bool = False
    _kept: dict[Hashable, Any] = field(default_factory=dict)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        for process in self._kept.values():
            process.close()

    def kept(self, key: Hashable, make: Callable[[], C]) -> C:
        if key not in self._kept:
            self._kept[key] = make()
        process: C = self._kept[key]
        return process

    def with_seconds(self, seconds: float) -> "Runner":
        """It shares this one's compilers."""
        return replace(self, limits=replace(self.limits, seconds=seconds))

    def impatient(self) -> "Runner":
        """For the many runs that examine a hang, once it has been seen to outlast the whole limit."""
        return self.with_seconds(min(self.limits.seconds, _HANG_SECONDS))

    @property
    def flags(self) -> tuple[str, ...]:
        """Those that every program gets."""
        return (ENABLE_ASSERTS,) * self.enable_asserts

    def flags_for(self, source: Path) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.flags, *flags_of(source)]))

    @contextmanager
    def batch(
        self, sources: Sequence[Path], listener: Listener = NOBODY, is_hurried: bool = False
    ) -> Iterator["Batch"]:
        with scratch_folder() as folder:
            yield Batch(self, list(sources), folder, listener, is_hurried)

    def run(self, sources: Sequence[Path], backend: Backend) -> list[Outcome]:
        with self.batch(sources) as batch:
            return list(batch.outcomes(backend).values())


@dataclass(eq=False)
class Batch:
    """Programs that are compiled together. Back ends share what they build from them, which lies in `folder`.

    If it `is_hurried`, a back end may switch off a costly part of its tool that has no say in the verdict.
    """

    runner: Runner
    sources: list[Path]
    folder: Path
    listener: Listener = NOBODY
    is_hurried: bool = False
    _builds: dict[Hashable, tuple[set[Path], Any]] = field(default_factory=dict)
    _outcomes: dict[Backend, dict[Path, Outcome]] = field(default_factory=dict)

    def only(self, sources: Iterable[Path]) -> "Batch":
        """Some of the programs, to be run afresh. It reuses the builds."""
        return replace(self, sources=list(sources), listener=NOBODY, _outcomes={})

    def built(self, key: Hashable, build: Callable[[], T]) -> T:
        if key not in self._builds or not self._builds[key][0].issuperset(self.sources):
            self._builds[key] = set(self.sources), build()
        result: T = self._builds[key][1]
        return result

    def outcomes(self, backend: Backend) -> Mapping[Path, Outcome]:
        """The batch runs only once on each back end. A program that it does not support ends as `unsupported`."""
        # One back end may have asked another about only the programs that it supports itself.
        if backend not in self._outcomes or len(self._outcomes[backend]) < len(self.sources):
            known = self._outcomes.get(backend, {})
            reasons = {s: backend.why_unsupported(s) for s in self.sources if s not in known}
            outcomes = {s: Outcome((), Ending("unsupported", reason or "")) for s, reason in reasons.items()}
            supported = replace(self, sources=[source for source, reason in reasons.items() if not reason])
            for source, outcome in backend.observe(supported):
                outcomes[source] = outcome
                self.listener.has_run(source, backend)
            self._outcomes[backend] = known | outcomes
        return self._outcomes[backend]

    def outcome(self, source: Path, backend: Backend) -> Outcome:
        """Of one program. If the batch has not run on that back end, only this program is run."""
        return (self if backend in self._outcomes else self.only([source])).outcomes(backend)[source]

    def last_outcome_without(self, backend: Backend, switches: Iterable[str]) -> Outcome:
        """Runs the batch afresh with those passes off."""
        try:
            return self.only(self.sources).outcomes(backend.without(switches))[self.sources[-1]]
        except SdkError as error:
            # Some VM may be unable to do without the pass, which cures nothing.
            return Outcome((), Ending("crash", str(error)))

    def row(self, source: Path, backends: Iterable[Backend]) -> Row:
        """Its outcome on each back end that supports it."""
        outcomes = {backend: self.outcomes(backend)[source] for backend in backends}
        return {backend: said for backend, said in outcomes.items() if said.ending.kind != "unsupported"}


def with_monitors(backends: Iterable[Backend]) -> list[Backend]:
    backends = list(backends)
    return list(dict.fromkeys([*backends, *(monitor for each in backends for monitor in each.monitors())]))
