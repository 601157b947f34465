"""A finding as a bug report, for a reader who has never heard of dartconform."""

import re
from collections.abc import Mapping, Sequence

from harness.backends.versions import doubt_about_blame
from harness.compare import first_difference, shown_lines
from harness.model.finding import Finding
from harness.report.citations import citations_for, linked
from harness.report.known import KnownBug
from harness.sdk.dart import release_of
from harness.wording import counted, in_one_line, printable
from machine.outcome import Outcome

SIGNATURE = "Found by dartconform, from:"

# For each implementation, and each version of it that was run, whether it shows the fault.
Grid = Mapping[str, Mapping[str, bool]]

_CONTEXT_LINES = 12
_TITLE_CHARACTERS = 70
# As the SDK's issues name its parts.
_PARTS = {
    "front-end": "cfe",
    "runtime": "vm",
    "optimizer": "vm/compiler",
    "aot": "vm/aot",
    "formatter": "dart format",
}
_IMPLEMENTATIONS = {
    "vm": "VM",
    "static-types": "Front end",
    "front-end": "Front end",
    "front-ends": "Front end against analyzer",
    "aot": "`dart compile exe`",
    "type-flow": "`dart compile exe`",
    "ddc": "DDC",
    "analyzer": "`dart analyze`",
    "formatter": "`dart format`",
}
_CONFIRMATIONS = {
    "alone": "",
    "batch-only": "It showed only when the program ran in one process with other code, not on this file alone.",
    "sometimes": "It does not show on every run.",
}


def _ticks(text: str, at_least: int) -> str:
    """More backticks than any run within the text, so that it cannot end its quotation."""
    return "`" * max(at_least, 1 + max(map(len, re.findall("`+", text)), default=0))


def fenced(text: str, language: str = "") -> str:
    fence = _ticks(text, 3)
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


def _quoted(text: str) -> str:
    """As code within a line, and short enough for a title."""
    text = in_one_line(text[:_TITLE_CHARACTERS] + "..." * (len(text) > _TITLE_CHARACTERS))
    ticks = _ticks(text, 1)
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"


def around(lines: list[str], line: int) -> list[str]:
    first = max(0, line - 1 - _CONTEXT_LINES // 2)
    shown = lines[first : first + _CONTEXT_LINES]
    return [
        *[f"... {counted(first, 'line')} ..."] * (first > 0),
        *shown,
        *["..."] * (first + _CONTEXT_LINES < len(lines)),
    ]


def title(finding: Finding) -> str:
    return f"{finding.kind.replace('-', ' ')}, blame: {finding.blame}, on {finding.failing_versions}"


def caveats(finding: Finding) -> list[str]:
    """What a reader must know before trusting it."""
    backend, said = finding.backend, [finding.remark]
    if finding.expectation.basis == "witness" and finding.kind == "rejected":
        said.append("Either this Dart is wrong to reject it, or the other is wrong to accept it.")
    elif (
        backend.semantics
        and not finding.known_as
        and not any(s.is_compile_failure for s in finding.failure.symptoms)
    ):
        said.append(finding.expectation.doubt)
    if finding.kind != "unsound":
        said.append(backend.caveat())
    if finding.actual.ending.is_answer and not finding.known_as:
        said.append(doubt_about_blame(backend, finding.blame))
    return list(filter(None, said))


def _crashing(subject: str, text: str) -> list[str]:
    """The first line of a crash is our own summary. It is worth repeating only if Dart's words do not say the same."""
    cause, _, said = text.partition("\n")
    if not said and cause.startswith(("signal", "exit status")):
        return [f"{subject} crashes without a message ({cause})."]
    where = re.search(r"stack overflow in (\S+)", cause)
    return [
        f"{subject} crashes:",
        fenced(said or cause),
        *([f"The recursion goes through `{where[1]}`."] if where else []),
    ]


def _in_words(outcome: Outcome, line: int) -> list[str]:
    """Its output around that line, and how it ends."""
    ending, lines = outcome.ending, shown_lines(outcome)[:-1]
    printed = ["it prints", fenced("\n".join(around(lines, min(line, len(lines)))))] if lines else []
    if ending.kind == "normal":
        return printed or ["it prints nothing and ends normally."]
    joint = "and then" if lines else "it"
    if ending.kind in ("error", "value", "uncaught"):
        return [*printed, f"{joint} throws", fenced(ending.text)]
    if ending.kind == "rejected":
        return ["a compile-time error:", fenced(ending.text)] if ending.text else ["a compile-time error."]
    if ending.kind == "accepted":
        return ["no error."]
    if ending.kind == "crash":
        return [*printed, *_crashing(joint, ending.text)]
    if ending.kind == "open":
        return [*printed, "The rest is not specified."]
    return [*printed, f"{joint} does not end."] if ending.kind == "hang" else [*printed, fenced(str(ending))]


def _labelled(label: str, paragraphs: list[str]) -> list[str]:
    return [f"**{label}:** {paragraphs[0]}", *paragraphs[1:]]


def _evidence(finding: Finding) -> list[str]:
    if finding.actual.ending.kind == "disagreement":
        who, _, diagnostics = finding.actual.ending.text.split("\n", 2)
        return [
            "**Expected:** the compilers' front end and the analyzer agree on whether the program is valid.",
            f"**Actual:** {who.partition(':')[0]}:",
            fenced(diagnostics),
        ]
    if finding.actual.ending.kind == "unsound":
        return [finding.backend.caveat(), fenced(finding.actual.ending.text)]
    line = first_difference(finding.expected, finding.actual).line
    if finding.expectation.basis == "no-crash" or (finding.kind == "crash" and not finding.expected.lines):
        expected = ["**Expected:** no crash."]
    else:
        expected = _labelled(f"Expected, {finding.expectation.grounds}", _in_words(finding.expected, line))
    return [*expected, *_labelled("Actual", _in_words(finding.actual, line))]


def _known_report(finding: Finding, bug: KnownBug | None) -> str:
    sections = [f"# Known bug: {finding.known_as}"]
    if bug:
        sections += [
            bug.summary,
            f"{bug.standing} {bug.address or ''}".strip(),
            f"Its reduced program is the corpus case `{bug.source.name}`:",
            fenced(bug.listing, "dart"),
            f"`dartconform corpus report {bug.name}` writes a report of it that is ready to file.",
        ]
    sections += ["`repro.dart` here is one more program that shows it, from:", fenced(finding.origin)]
    return "\n\n".join(filter(None, sections)) + "\n"


def _what_goes_wrong(finding: Finding) -> str:
    cause = f": {_quoted(finding.headline)}" if finding.headline else ""
    difference = first_difference(finding.expected, finding.actual)
    return {
        "crash": f"Crash{cause}",
        "rejected": f"A valid program is rejected{cause}",
        "accepted": "An invalid program is accepted",
        "disagreement": f"The front end and the analyzer disagree{cause}",
        "hang": "A program that should end does not",
        "unsound": "A value does not have the type that the compiler records for it",
    }.get(
        finding.kind,
        f"A program gives {_quoted(difference.actual)} instead of {_quoted(difference.expected)}",
    )


def _heading(finding: Finding, summary: str) -> str:
    """A summary's first sentence makes the title of an issue, and the rest opens it."""
    part = "" if finding.blame in ("unknown", "machine") else f"[{_PARTS.get(finding.blame, finding.blame)}] "
    first, *rest = (
        re.split(r"(?<!\.)\. ", summary.removesuffix(".")) if summary else [_what_goes_wrong(finding)]
    )
    return f"# {part}{first}" + (f"\n\n{'. '.join(rest)}." if rest else "")


def implementation_of(component: str, flags: Sequence[str]) -> str:
    """The name of a row of the grid."""
    name = _IMPLEMENTATIONS.get(component, component)
    return f"{name}, with optimisation forced" if component == "vm" and flags else name


def _own_grid(finding: Finding) -> Grid:
    """To blame a back end, triage has seen that its baseline does not show the fault."""
    backend, baseline = finding.backend, finding.backend.baseline()
    grid = {implementation_of(backend.component, backend.flags): finding.versions}
    is_cleared = baseline and not baseline.is_for_blame_only and baseline.semantics is backend.semantics
    if baseline and is_cleared and finding.versions and finding.blame == backend.blame:
        grid.setdefault(
            implementation_of(baseline.component, baseline.flags), {backend.implementation: False}
        )
    return grid


def _table(grid: Grid) -> str:
    versions = sorted({version for row in grid.values() for version in row}, key=release_of)
    if not versions:
        return ""
    cells = {True: "**yes**", False: "no", None: "not run"}
    rows = [["Shows the fault", *versions], ["---"] * (1 + len(versions))]
    rows += [[name, *(cells[row.get(version)] for version in versions)] for name, row in grid.items()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _basis(finding: Finding, citations: Sequence[str]) -> str:
    if citations or finding.expected.ending.kind == "rejected":
        cited, opening = citations or citations_for(finding), "This is specified in"
    else:
        cited, opening = citations_for(finding), "What the program uses is specified in"
    return f"{opening}: {'; '.join(map(linked, cited))}." if cited else ""


def bug_report(
    finding: Finding, summary: str = "", citations: Sequence[str] = (), grid: Grid | None = None
) -> str:
    """A case of the corpus has a `summary` and `citations`, and its forms give a fuller `grid`."""
    sections = [
        _heading(finding, summary),
        _CONFIRMATIONS[finding.confirmed],
        *(
            f"Save this as `{name}`:\n\n{fenced(text, 'dart')}"
            for name, text in finding.subject.files.items()
        ),
        "Run:",
        fenced(finding.command, "sh"),
        *_evidence(finding),
        _basis(finding, citations),
        *caveats(finding),
        f"Switching off any one of these passes of the optimiser makes it go away: {', '.join(finding.cured_by)}."
        if finding.cured_by
        else "",
        fenced(f"$ dart --version\n{finding.dart_version}") if finding.dart_version else "",
        _table(grid or _own_grid(finding)),
        SIGNATURE,
        fenced(finding.origin),
    ]
    return printable("\n\n".join(filter(None, sections)) + "\n")


def report_of(finding: Finding, bug: KnownBug | None) -> str:
    """`bug` is the known one that it is, if any."""
    return printable(_known_report(finding, bug)) if finding.known_as else bug_report(finding)
