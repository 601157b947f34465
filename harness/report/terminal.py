"""What is printed when a campaign ends."""

import shlex
from collections import Counter
from pathlib import Path

from harness.backends import WITHOUT_BACK_END
from harness.compare import what_differs
from harness.model.finding import Finding
from harness.model.settings import Settings
from harness.model.tally import Tally
from harness.report.markdown import caveats, title
from harness.report.summary import Summary
from harness.sdk import DEFAULT_VERSION
from harness.sdk.locate import as_option
from harness.wording import counted, in_one_line, printable
from machine.semantics import SPECIFICATION
from machine.variants import DEFAULT

_MAX_SOURCE_LINES = 60


def replay_command(finding: Finding, file: Path, settings: Settings | None = None) -> str:
    backend, witness = finding.backend, finding.expectation.witness
    options = backend.options()
    if settings and settings.baseline:
        options += ["--baseline", as_option(settings.baseline)]
    elif witness and witness.semantics:
        is_same_build = witness.implementation == backend.implementation
        options += (
            ["--mode", witness.name.partition("/")[2]] if is_same_build else witness.plainest().options()
        )
    if settings is not None:
        is_invalid = settings.must_be_rejected or finding.expected.ending.kind == "rejected"
        options += ["--enable-asserts"] * settings.enable_asserts + ["--rejected"] * is_invalid
        is_by_user = finding.expectation.basis == "user" and not is_invalid
        options += ["--expected", str(file.with_name("expected.txt"))] * is_by_user
        options += ["--semantics", settings.semantics] * (settings.semantics != DEFAULT)
    return shlex.join(["dartconform", "check", str(file), *options])


def describe_finding(finding: Finding, heading: str, replay: str) -> str:
    lines = finding.subject.listing.splitlines()
    source = lines[:_MAX_SOURCE_LINES] + [
        f"... and {counted(len(lines) - _MAX_SOURCE_LINES, 'more line')}"
    ] * (len(lines) > _MAX_SOURCE_LINES)
    shown = "" if finding.confirmed == "alone" else f" (confirmed: {finding.confirmed})"
    parts = [f"{heading}: {title(finding)}{shown}", "", *(f"    {line}".rstrip() for line in source), ""]
    parts += [
        what_differs(
            finding.expected,
            finding.actual,
            finding.expectation.label,
            "dart" if finding.backend.version else finding.backend.name,
        )[:1500],
        *caveats(finding),
        f"from:   {in_one_line(finding.origin)}",
        f"dart:   {finding.command}",
        f"replay: {replay}",
    ]
    return printable("\n".join(parts))


def _known(summary: Summary) -> list[str]:
    lines = []
    for listed in summary.findings:
        if listed.finding.known_as:
            lines.append(f"known: {listed.finding.known_as} ({listed.occurrences}x)")
        if bug := listed.bug:
            lines += [f"  {in_one_line(f'{bug.summary} {bug.standing}'.strip())}", f"  reduced: {bug.source}"]
    hint = "A known bug is one in dartconform's corpus. `dartconform corpus report NAME` writes a report to file."
    return lines + [hint] * bool(lines)


def _table(tally: Tally) -> list[str]:
    statuses = ("agree", "differ", "unsupported", "not-applicable")
    groups: dict[str, Counter[str]] = {}
    for result in sorted(tally.results, key=lambda result: result.group):
        groups.setdefault(result.group, Counter())[result.status] += 1
    groups["total"] = sum(groups.values(), Counter())
    width = max(map(len, groups))
    rows = [("", *(status.replace("-", " ") for status in statuses))] + [
        (group, *(str(counts[s]) for s in statuses)) for group, counts in groups.items()
    ]
    return [row[0].ljust(width) + "".join(cell.rjust(16) for cell in row[1:]) for row in rows] + [""]


def notes_on_files(tally: Tally) -> list[str]:
    """How far a verdict without a finding can be trusted."""
    verdicts, notes = {(result.status, result.basis) for result in tally.results}, []
    if ("agree", "lowering") in verdicts:
        notes.append(
            f"The machine runs a .dart file as the front end of Dart {DEFAULT_VERSION} lowers it, so agreeing does not "
            "vouch for that front end. If the output is wrong, give the right one with --expected."
        )
    if any(status != "differ" and basis == "witness" for status, basis in verdicts):
        notes.append(
            "Where the machine could not run a file, the versions and modes were compared only with each other, and agree."
        )
    notes += [in_one_line(f"{result.file} {note}") for result in tally.results for note in result.notes]
    if tally.agreed_by_throwing and not tally.results:
        notes.append(
            f"{counted(tally.agreed_by_throwing, 'program')} agreed by throwing: both sides end in the same uncaught exception."
        )
    notes += [
        f"{result.file} does something else on Dart {', '.join(result.dissent)}. One side has a bug; check it there with --dart."
        for result in tally.results
        if result.dissent
    ]
    return notes


def describe_campaign(summary: Summary, out: Path, settings: Settings | None = None) -> str:
    tally, lines = summary.tally, []
    for listed in summary.new_findings:
        file = listed.folder / listed.finding.subject.main_name
        lines += [
            describe_finding(
                listed.finding,
                f"NEW {listed.name} ({listed.occurrences}x)",
                replay_command(listed.finding, file, settings),
            ),
            "",
        ]
    if len(tally.results) > 1:
        lines += _table(tally)
    lines += _known(summary)
    lines += [f"still there: {bug}" for bug in sorted(summary.still_there)]
    if summary.still_there:
        lines.append("  `dartconform corpus record --dart ...` notes a version in the cases")
    if tally.shared_with_baseline:
        lines.append(
            f"baseline: it gets {counted(tally.shared_with_baseline, 'program')} wrong too, which is not reported"
        )
    if summary.unexamined:
        lines.append(
            f"unexamined: {counted(len(summary.unexamined), 'difference')}, which may hide a new bug. "
            f"See the reports; `dartconform triage` on the campaign's folder examines what is left."
        )
    lines += [in_one_line(f"not compared: {file}: {reason}") for file, reason in summary.not_compared.items()]
    if not tally.results:
        lines += [f"skipped: {cause} ({count}x)" for cause, count in tally.causes.most_common(10)]
        lines += [f"invalid: {problem}" for problem in tally.problems[:5]]
    lines += [f"note: {note}" for note in notes_on_files(tally)]
    lines += [
        f"the mutator `{name}` has gone bad: {tally.wasted[name]} of its {tally.mutated[name]} tries gave nothing that parses"
        for name in tally.bad_mutators
    ]
    if tally.diagnostics and not tally.results:
        lines.append(f"diagnostics: {counted(len(tally.diagnostics), 'kind')} of error from the analyzer")
    if tally.functions:
        lines.append(
            f"blocks: {tally.functions_translated} of {counted(tally.functions, 'synchronous function')} translated"
        )
    if tally.statements:
        rules = len(SPECIFICATION.rules)
        unfired = f" (not: {', '.join(summary.unfired)})" if 0 < len(summary.unfired) <= 8 else ""
        lines.append(
            f"coverage: {rules - len(summary.unfired)} of {rules} rules{unfired}, "
            f"{len(tally.pairs)} pairs of rule and construct, {tally.statements_run / tally.statements:.0%} of statements ran"
        )
    if tally.claims_checked or tally.monitors_stopped:
        lines.append(
            f"claims: {tally.claims_checked.total()} checked, {tally.claims_skipped.total()} skipped, "
            f"{counted(tally.monitors_stopped.total(), 'run')} of a monitor stopped early"
        )
    if summary.lacks_native_back_end:
        lines.append(f"aot: {WITHOUT_BACK_END}")
    left_out = (
        len(summary.not_compared) if tally.results else tally.skipped + tally.invalid + tally.not_applicable
    )
    lines.append(
        f"{counted(tally.programs, 'program')} in {summary.seconds:.0f} s: {tally.agreed} agreed, "
        f"{tally.skipped} skipped, {tally.invalid} invalid, "
        f"{counted(len(summary.new_findings), 'new finding')}, {len(summary.unexamined)} unexamined, "
        f"{left_out} not compared. Reports are in {out}"
    )
    return printable("\n".join(lines))
