"""A case of the corpus as a bug report."""

from pathlib import Path

from harness.backends import Backend, Runner, backend_for_case, monitored_by, semantics_of
from harness.bugs.replaying import outcome_of
from harness.bugs.store import read_case
from harness.compare import shown_lines
from harness.model.expectation import Prints
from harness.model.finding import Finding
from harness.report.markdown import bug_report, fenced
from harness.source.files import MAIN, read_files
from harness.subjects import Text, written
from harness.triage.pipeline import named_as_repro


def case_report(path: Path, like: Backend, runner: Runner, summary: str = "") -> str | None:
    """From a fresh run. None if the case shows no bug on this Dart."""
    case = read_case(path)
    if (failure := case.failure) is None or (backend := backend_for_case(failure, like)) is None:
        return None
    is_predicted = case.subject.prediction(semantics_of(failure)) == case.expected
    expectation = Prints(case.expected, "specification" if is_predicted else "user").on(backend)
    if (kind := expectation.mismatch(actual := outcome_of(case, like, runner))) is None:
        return None
    remarks = [f"This is probably {failure.report}."] if failure.report else []
    with written([case.subject.in_language(like.release)]) as (source,):
        subject, command = Text(read_files(source)), backend.command(Path(MAIN), runner.flags_for(source))
        if kind == "unsound":
            # A reader cannot run our monitor, so the output is what they can check.
            shown = "\n".join(shown_lines(monitored_by(backend).observe_alone(source, runner)))
            remarks.insert(0, f"The command gives:\n\n{fenced(shown)}")
    finding = Finding(
        kind,
        failure.blame,
        "alone",
        case.origin,
        backend,
        command,
        subject,
        expectation,
        named_as_repro(actual),
        versions=failure.versions | {backend.implementation: True},
        cured_by=failure.cured_by,
        remark="\n\n".join(remarks),
    )
    return bug_report(finding, summary)
