"""Files that the user gives."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from harness.backends import Backend
from harness.files import scratch_folder
from harness.inputs.base import Input, Range
from harness.inputs.file_verdicts import FileVerdicts
from harness.inputs.sanity import FEWEST_GIVEN, check_acceptance
from harness.inputs.sources import check_sources
from harness.model.activity import Activity, Announce, silent
from harness.model.tally import BatchResult
from harness.sdk.dart import oldest_release
from harness.subjects import KernelFile, Subject, Tree
from harness.subjects.loading import is_our_json, load
from harness.triage.comparing import Comparer, worth_keeping
from machine.errors import InvalidProgram
from machine.kernel.syntax.language import written_for

_MOST_IN_A_BATCH = 150


def _check_programs(files: Sequence[Path], scratch: Path, verdicts: FileVerdicts) -> None:
    """Trees, or else Kernel files. The machine runs either as it is."""
    programs, subjects = {}, dict[Path, Subject]()
    for file in files:
        try:
            programs[file] = written_for(load(file), oldest_release(verdicts.settings.all_darts))
            subjects[file] = KernelFile(file) if file.suffix.lower() == ".dill" else Tree(programs[file])
        except InvalidProgram as error:
            if file.suffix.lower() == ".json" and not is_our_json(file):
                verdicts.record(file, "not-applicable", "it is JSON, but no program or case of dartconform's")
            else:
                verdicts.record(file, "invalid", str(error))
    sources = [subject.write(scratch / f"p{index}.dart") for index, subject in enumerate(subjects.values())]
    with verdicts.runner.batch(sources, verdicts.listener) as batch:
        check_acceptance([batch.row(source, verdicts.backends) for source in sources], FEWEST_GIVEN)
        for (file, subject), source in zip(subjects.items(), sources, strict=True):
            entry = verdicts.entry(file, subject, source, batch)
            verdicts.compare(entry, programs[file], verdicts.row(entry))


class GivenFiles(Input):
    is_thorough = True

    def ranges(self) -> Iterator[Range]:
        files = len(self.settings.files)
        step = min(_MOST_IN_A_BATCH, max(20, files // 8))
        return ((start, min(files, start + step)) for start in range(0, files, step))

    def position(self, origin: str) -> int:
        return self.settings.files.index(Path(origin)) + 1 if Path(origin) in self.settings.files else 0

    def compare(
        self,
        start: int,
        stop: int,
        comparer: Comparer,
        deadline: float | None = None,
        announce: Announce = silent,
    ) -> BatchResult:
        announce(Activity(f"checking files {start + 1} to {stop}"))
        return self.compare_on(self.settings.backends(start), start, stop, comparer)

    def compare_on(self, backends: list[Backend], start: int, stop: int, comparer: Comparer) -> BatchResult:
        files, verdicts = self.settings.files[start:stop], FileVerdicts(self.settings, comparer, backends)
        with verdicts.tally.timing("checking"):
            for suffix in dict.fromkeys(file.suffix.lower() for file in files):
                check = check_sources if suffix == ".dart" else _check_programs
                with scratch_folder() as scratch:
                    check([file for file in files if file.suffix.lower() == suffix], scratch, verdicts)
        tally = verdicts.totals()
        return BatchResult(start, stop, tally, worth_keeping(verdicts.differences, tally))
