"""A monitor of the compiler's claims, as one more way to run a program. Its outcome is whether a claim is broken."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote, urlparse

from machine.errors import InvalidProgram
from machine.kernel.storage.dill.component import Component
from machine.outcome import Ending, Outcome
from machine.variants.monitors import BrokenClaim, Monitor, MonitoredComponent, Report

SOUND = Outcome((), Ending("sound"))
# Within a batch, each name has that of its library before it.
_LIBRARY_PREFIX = re.compile(r"\b[\w#]+::")

OnReport = Callable[[Report], None]


def _path_of(uri: str) -> Path:
    return Path(unquote(urlparse(uri).path))


def library_of(source: Path, component: Component) -> str:
    """Its URI; an empty one if the component does not have it."""
    wanted = Path(os.path.abspath(source))
    return next(
        (uri for uri in component.libraries if uri.startswith("file:") and _path_of(uri) == wanted), ""
    )


def _described(broken: BrokenClaim) -> str:
    file = _path_of(broken.uri)
    found = f"it is {broken.found}" if broken.found else "it is reached"
    said = f"{broken.kind} at {file.name}:{broken.line}: claimed to be {broken.claim}, but {found}"
    said = _LIBRARY_PREFIX.sub("", said)
    lines = file.read_text(errors="replace").split("\n") if file.is_file() else []
    return f"{said}\n{lines[broken.line - 1].strip()}" if 0 < broken.line <= len(lines) else said


def _reports(
    dill: Path, sources: Sequence[Path | None], monitor: Monitor, enable_asserts: bool
) -> Iterator[Report]:
    try:
        monitored = MonitoredComponent(dill.read_bytes(), monitor)
    except InvalidProgram as error:
        yield from (Report(stopped=str(error)) for _ in sources)
        return
    for source in sources:
        try:
            yield monitored.run(library_of(source, monitored.component) if source else None, enable_asserts)
        except InvalidProgram as error:
            yield Report(stopped=str(error))


def _outcome_of(report: Report) -> Outcome:
    if report.broken:
        return Outcome((), Ending("unsound", _described(report.broken)))
    return Outcome((), Ending("unchecked", report.stopped)) if report.stopped else SOUND


def monitored_outcomes(
    dill: Path, sources: Sequence[Path | None], monitor: Monitor, enable_asserts: bool, on_report: OnReport
) -> Iterator[Outcome]:
    """Of programs within one Kernel file. None stands for its main one."""
    for report in _reports(dill, sources, monitor, enable_asserts):
        on_report(report)
        yield _outcome_of(report)
