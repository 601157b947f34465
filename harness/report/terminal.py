"""What is printed when a campaign ends."""

import shlex
from collections import Counter
from pathlib import Path

from harness.campaign.settings import Settings
from harness.campaign.tally import Tally
from harness.compare import what_differs
from harness.report.markdown import WITHOUT_BACK_END, caveats, title
from harness.report.summary import Summary
from harness.sdk import DEFAULT_VERSION, Dart
from harness.sdk.locate import cached_as
from harness.triage.finding import Finding
from harness.wording import counted, in_one_line, printable
from machine.semantics import SPECIFICATION
from machine.variants import DEFAULT

_MAX_SOURCE_LINES = 60


def _dart_option(dart: Dart) -> list[str]:
    return ["--dart", cached_as(dart) or str(dart.executable)]


def replay_command(finding: Finding, file: Path, settings: Settings | None = None) -> str:
    target = finding.target
    if target.dart is None:
        options = ["--target", f"{target.name}={target.template}"]
    else:
        options = _dart_option(target.dart)
        if target.mode.flags or target.mode.is_release:
            options += [
                "--mode",
                target.mode.name if target.mode.name != "random" else " ".join(target.mode.flags),
            ]
    if (witness := finding.reference.witness) and witness.dart and target.dart:
        options += (
            _dart_option(witness.dart) if witness.dart != target.dart else ["--mode", witness.mode.name]
        )
    if settings is not None:
        options += ["--enable-asserts"] * settings.enable_asserts
        options += ["--expected", str(file.with_name("expected.txt"))] * (finding.reference.basis == "user")
        options += ["--semantics", settings.semantics] * (settings.semantics != DEFAULT)
    return shlex.join(["dartconform", "check", str(file), *options])


def describe_finding(finding: Finding, heading: str, replay: str) -> str:
    lines = finding.listing.splitlines()
    source = lines[:_MAX_SOURCE_LINES] + [
        f"... and {counted(len(lines) - _MAX_SOURCE_LINES, 'more line')}"
    ] * (len(lines) > _MAX_SOURCE_LINES)
    shown = "" if finding.confirmed == "alone" else f" (confirmed: {finding.confirmed})"
    parts = [f"{heading}: {title(finding)}{shown}", "", *(f"    {line}".rstrip() for line in source), ""]
    parts += [
        what_differs(
            finding.expected,
            finding.actual,
            finding.reference.label,
            "dart" if finding.target.dart else finding.target.name,
        )[:1500],
        *caveats(finding),
        f"from:   {in_one_line(finding.origin)}",
        f"dart:   {finding.command}",
        f"replay: {replay}",
    ]
    return printable("\n".join(parts))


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
        file = listed.folder / (
            "program.json"
            if listed.finding.program and listed.finding.reference.basis == "specification"
            else "repro.dart"
            if listed.finding.text
            else "repro.dill"
        )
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
    lines += [
        f"known: {listed.finding.known_as} ({listed.occurrences}x)"
        for listed in summary.findings
        if listed.finding.known_as
    ]
    lines += [f"still there: {sighting}" for sighting in sorted(summary.still_there)]
    if summary.still_there:
        lines.append("  `dartconform corpus record --dart ...` notes a version in the cases")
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
