"""A case of the corpus as a bug report."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from harness.backends import Backend, Runner, backend_for_case, monitored_by, semantics_of
from harness.bugs.catalogue import Form
from harness.bugs.replaying import outcome_of
from harness.bugs.store import Case, read_case
from harness.compare import shown_lines
from harness.model.expectation import Expectation, Prints, Rejection
from harness.model.finding import Finding
from harness.report.markdown import Grid, bug_report, fenced, implementation_of
from harness.signature import Failure
from harness.source.files import read_files
from harness.subjects import Text, written
from harness.triage.pipeline import named_as_repro

# From the worst to the mildest. A broken claim comes last, since no command of Dart's shows it.
_BY_GRAVITY = (
    "wrong-output",
    "wrong-exception",
    "crash",
    "hang",
    "accepted",
    "rejected",
    "disagreement",
    "flaky",
    "unsound",
)


def _plainness(form: Form) -> tuple[bool, int, int]:
    """A form that needs no flag comes first, then the worst, then the shortest."""
    failure = form.failure
    length = len(form.case.subject.words) if failure.kind != "unsound" else 0
    return bool(failure.flags), _BY_GRAVITY.index(failure.kind), length


def best_report(path: Path, like: Backend, runner: Runner, forms: Sequence[Form]) -> str | None:
    """The case that names a bug stands for all of its forms in that component, and the plainest that fails is reported."""
    own = next((form for form in forms if form.path == path and form.name == form.bug), None)
    if own is None:
        return case_report(path, like, runner, forms)
    alike = (
        f for f in forms if f is not own and (f.bug, f.failure.component) == (own.bug, own.failure.component)
    )
    reports = (case_report(form.path, like, runner, forms) for form in sorted([own, *alike], key=_plainness))
    return next(filter(None, reports), None)


def _grid(failures: Sequence[Failure]) -> Grid:
    """A version has a bug if it fails any of its forms."""
    grid: dict[str, dict[str, bool]] = {}
    for failure in failures:
        row = grid.setdefault(implementation_of(failure.component, failure.flags), {})
        row |= {version: fails or row.get(version, False) for version, fails in failure.versions.items()}
    return grid


def expectation_of(case: Case, is_settled: bool) -> Expectation:
    """A case `is_settled` once its bug cites the specification, even if the machine cannot run it."""
    if case.expected.ending.kind == "rejected":
        return Rejection(case.expected, "rule")
    is_specified = is_settled or case.subject.prediction(semantics_of(case.failure)) == case.expected
    return Prints(case.expected, "specification" if is_specified else "user")


def case_report(path: Path, like: Backend, runner: Runner, forms: Sequence[Form] = ()) -> str | None:
    """From a fresh run. None if the case shows no bug on this Dart. Those `forms` that are of its bug add to what it says."""
    case = read_case(path)
    if (failure := case.failure) is None or (backend := backend_for_case(failure, like)) is None:
        return None
    bug = failure.bug or path.stem
    others = sorted((form for form in forms if form.bug == bug), key=lambda form: form.name != bug)
    failures = [replace(failure, versions=failure.versions | {backend.implementation: True})]
    failures += [form.failure for form in others]
    citations = next((each.citations for each in failures if each.citations), ())
    expectation = expectation_of(case, bool(citations)).on(backend)
    if (kind := expectation.mismatch(actual := outcome_of(case, like, runner))) is None:
        return None
    remarks = [f"This is probably {each.report}." for each in failures if each.report][:1]
    with written([case.subject.in_language(like.release)]) as (source,):
        subject, command = Text(read_files(source)), backend.command_to_show(actual, source, runner)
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
        cured_by=failure.cured_by,
        remark="\n\n".join(remarks),
        dart_version=backend.about(),
    )
    summary = next((each.summary for each in failures if each.summary), "")
    return bug_report(finding, summary, citations, _grid(failures))
