"""What the reports say of a known bug. "Known" means that the corpus has it, not that Dart's maintainers know of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.bugs.catalogue import read_forms
from harness.bugs.store import SHIPPED, case_named, read_failure
from harness.signature import Failure
from harness.source.files import read_files


@dataclass(frozen=True)
class KnownBug:
    """`source` is the file of its shortest case. `is_searched_for` says whether anyone has looked for a public report."""

    name: str
    summary: str
    source: Path
    report: str | None
    is_searched_for: bool

    @property
    def listing(self) -> str:
        return "\n".join(read_files(self.source).values())

    @property
    def address(self) -> str | None:
        """Of its public report, if that is an issue on GitHub."""
        issue = re.fullmatch(r"([\w.-]+/[\w.-]+)#(\d+)", self.report or "")
        return f"https://github.com/{issue[1]}/issues/{issue[2]}" if issue else None

    @property
    def standing(self) -> str:
        if self.report:
            return f"It is reported as {self.report}."
        if self.is_searched_for:
            return "A search found no public report."
        return "No public report is recorded, and none has been searched for."


def _shortest_source(path: Path, failure: Failure, corpora: Sequence[Path]) -> Path:
    """Among the forms of its bug that fail wherever this case does."""
    failing = {version for version, fails in failure.versions.items() if fails}
    alike = (
        form.path
        for form in read_forms([SHIPPED, *corpora])
        if (form.bug, form.failure.component) == (failure.bug or path.stem, failure.component)
        and all(map(form.failure.versions.get, failing))
    )
    sources = (case.with_suffix(".dart") for case in (path, *alike))
    return min(sources, key=lambda source: sum(map(len, read_files(source).values())))


def known_bug(name: str | None, corpora: Sequence[Path] = ()) -> KnownBug | None:
    """None for a new finding, and for a bug whose case is in none of the folders."""
    paths = (case_named(name, folder) for folder in (*reversed(corpora), SHIPPED)) if name else ()
    if not (path := next(filter(None, paths), None)) or not (failure := read_failure(path)):
        return None
    first = known_bug(failure.bug, corpora) if failure.bug != name else None
    return KnownBug(
        path.stem,
        failure.summary.removesuffix(".") + "." if failure.summary else first.summary if first else "",
        _shortest_source(path, failure, corpora),
        failure.report or (first.report if first else None),
        "unreported" in failure.marks or bool(first and first.is_searched_for),
    )
