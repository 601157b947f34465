"""What compiling a batch gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from machine.outcome import Ending


@dataclass(frozen=True)
class Compiled:
    """A Kernel file, or a native executable, whose driver can run each of `sources`. It is to pass over some."""

    output: Path
    sources: list[Path]
    passed_over: frozenset[Path] = frozenset()

    @property
    def wanted(self) -> list[Path]:
        return [source for source in self.sources if source not in self.passed_over]


@dataclass(frozen=True)
class Build:
    """The `units` of the programs that compile, and why the others do not."""

    units: list[Compiled]
    failures: dict[Path, Ending]

    @property
    def sources(self) -> list[Path]:
        return [*self.failures, *(source for unit in self.units for source in unit.wanted)]

    def only(self, sources: Sequence[Path]) -> "Build":
        units = [
            replace(unit, passed_over=frozenset(unit.sources).difference(sources)) for unit in self.units
        ]
        failures = {source: ending for source, ending in self.failures.items() if source in sources}
        return Build([unit for unit in units if unit.wanted], failures)
