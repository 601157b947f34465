"""A batch of given files."""

from collections.abc import Sequence
from pathlib import Path

from harness.campaign.file_verdicts import FileVerdicts
from harness.campaign.fitness import check_acceptance
from harness.campaign.settings import Settings
from harness.campaign.source_checking import SourceCheck
from harness.campaign.tally import Batch
from harness.campaign.verdicts import applicable, worth_keeping
from harness.emitter import write_dart
from harness.files import scratch_folder
from harness.loading import is_our_json, language_of_kernel, load
from harness.sdk.dart import oldest_release
from harness.triage.known import KnownBugs
from machine.errors import InvalidProgram
from machine.kernel.syntax.language import language_of, spelled, written_for
from machine.kernel.syntax.nodes import Program


def _check_kernel(file: Path, program: Program, verdicts: FileVerdicts) -> None:
    """A VM runs only the Kernel of its own version."""
    outcomes = {target: verdicts.lab.run_alone(file, target) for target in verdicts.targets}
    unable = {
        t.implementation
        for t, outcome in outcomes.items()
        if "Can't load Kernel binary" in outcome.ending.text
    }
    remedy = f"pass the --dart that wrote it, a {spelled(language_of_kernel(file))}, or the .dart file"
    if not (
        able := {target: said for target, said in outcomes.items() if target.implementation not in unable}
    ):
        return verdicts.record(file, "not-applicable", f"no Dart under test can load it; {remedy}")
    for name in sorted(unable):
        verdicts.note(file, f"is not compared on {name}, which cannot load it")
    return verdicts.compare(file, program, file, able)


def _check_trees(files: Sequence[Path], scratch: Path, verdicts: FileVerdicts) -> None:
    settings, lab, programs = verdicts.settings, verdicts.lab, {}
    for file in files:
        try:
            programs[file] = written_for(load(file), oldest_release(settings.darts))
        except InvalidProgram as error:
            if file.suffix.lower() == ".json" and not is_our_json(file):
                verdicts.record(file, "not-applicable", "it is JSON, but no program or case of dartconform's")
            else:
                verdicts.record(file, "invalid", str(error))
    sources = {
        file: scratch / f"p{index}.dart"
        for index, file in enumerate(programs)
        if file.suffix.lower() != ".dill"
    }
    for file, source in sources.items():
        write_dart(programs[file], source)
    rows = lab.run(list(sources.values()), verdicts.targets, verdicts.listener)
    outcomes = {file: applicable(programs[file], row) for file, row in zip(sources, rows, strict=True)}
    check_acceptance(list(outcomes.values()), settings)
    for file, program in programs.items():
        if file not in outcomes:
            _check_kernel(file, program, verdicts)
        elif outcomes[file]:
            for name in dict.fromkeys(t.implementation for t in verdicts.targets if t not in outcomes[file]):
                verdicts.note(file, f"is not compared on {name}, which lacks its language or its flags")
            verdicts.compare(file, program, sources[file], outcomes[file])
        else:
            language = spelled(language_of(program))
            verdicts.record(
                file, "not-applicable", f"it is written in Dart {language}; pass a --dart that new"
            )


def check_batch(settings: Settings, start: int, stop: int, known: KnownBugs) -> Batch:
    files, verdicts = settings.files[start:stop], FileVerdicts(settings, known, settings.targets(start))
    with scratch_folder() as scratch, verdicts.tally.timing("checking"):
        _check_trees([file for file in files if file.suffix.lower() != ".dart"], scratch, verdicts)
        if sources := [file for file in files if file.suffix.lower() == ".dart"]:
            SourceCheck(verdicts).check(sources, scratch)
    return Batch(start, stop, verdicts.tally, worth_keeping(verdicts.differences, verdicts.tally))
