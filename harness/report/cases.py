"""A case of the corpus as a bug report."""

from dataclasses import replace
from pathlib import Path

from harness.compare import kind_of_difference, shown_lines
from harness.corpus import read_case
from harness.corpus.replaying import in_mode_of, outcome_of, source_of
from harness.lab import Lab, Target
from harness.report.markdown import bug_report, fenced
from harness.runner.monitoring import SOUND
from harness.sdk import Dart
from harness.source.files import read_files
from harness.triage.finding import REPRO, SPECIFIED, Finding, Reference


def _what_it_prints(source: Path, monitor: Target, lab: Lab) -> str:
    """A reader cannot run our monitor, so the output is what they can check."""
    outcome = lab.run_alone(source, replace(monitor, mode=replace(monitor.mode, monitor=None)))
    shown = "\n".join(shown_lines(outcome))
    return f"The command gives:\n\n{fenced(shown)}"


def case_report(path: Path, dart: Dart, lab: Lab, summary: str = "") -> str | None:
    """From a fresh run. None if the case shows no bug on this Dart."""
    case = read_case(path)
    failure, target = case.failure, in_mode_of(case, Target(dart))
    if failure is None or not case.is_for(target) or not target.is_possible:
        return None
    actual = outcome_of(path, case, target, lab)
    if (kind := kind_of_difference(case.expected, actual)) is None:
        return None
    with source_of(path, case, target) as source:
        files, command = read_files(source), target.command(REPRO, lab.flags_for(source))
        said = actual.ending.text
        for place in (source.absolute().as_uri(), str(source.absolute()), str(source), source.name):
            said = said.replace(place, REPRO.name)
        remarks = [_what_it_prints(source, target, lab)] if target.mode.monitor else []
    remarks += [f"This is probably {failure.report}."] if failure.report else []
    finding = Finding(
        kind,
        failure.blame,
        "alone",
        case.origin,
        target,
        command,
        files.pop(REPRO.name),
        SOUND if target.mode.monitor else case.expected,
        replace(actual, ending=replace(actual.ending, text=said)),
        versions=failure.versions | {dart.version: True},
        cured_by=failure.cured_by,
        libraries=files,
        reference=SPECIFIED if case.program else Reference("user"),
        remark="\n\n".join(remarks),
    )
    return bug_report(finding, summary)
