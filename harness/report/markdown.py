"""A finding as a bug report, ready to paste."""

import re

from harness.backends.versions import doubt_about_blame
from harness.compare import first_difference, shown_lines
from harness.model.finding import Finding
from harness.wording import counted, printable

SIGNATURE = "Found by dartconform, from:"

_CONTEXT_LINES = 12
_CONFIRMATIONS = {
    "alone": "",
    "batch-only": "It showed only when the program ran in one process with other code, not on this file alone.",
    "sometimes": "It does not show on every run.",
}


def fenced(text: str, language: str = "") -> str:
    """The fence is longer than any run of backticks within, so the text cannot end it."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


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


def _evidence(finding: Finding) -> list[str]:
    if finding.actual.ending.kind == "disagreement":
        who, _, diagnostics = finding.actual.ending.text.split("\n", 2)
        return [
            f"The compilers' front end and the analyzer disagree: {who.partition(':')[0]}.",
            fenced(diagnostics),
        ]
    if finding.actual.ending.kind == "unsound":
        return [finding.backend.caveat(), fenced(finding.actual.ending.text)]
    if finding.backend.semantics is None and finding.expected.ending.kind == "accepted":
        return ["The program is valid. The result:", fenced(str(finding.actual.ending))]
    line = first_difference(finding.expected, finding.actual).line
    if finding.expectation.basis == "no-crash":
        return [f"Expected: {finding.expectation.grounds}. Actual:", fenced(str(finding.actual.ending))]
    return [
        f"Expected, {finding.expectation.grounds} (the outputs first differ at line {line}):",
        fenced("\n".join(around(shown_lines(finding.expected), line))),
        "Actual:",
        fenced("\n".join(around(shown_lines(finding.actual), line))),
    ]


def _pointer(finding: Finding) -> str:
    return (
        f"# Known bug: {finding.known_as}\n\n"
        f"Its smallest reproducer is the corpus case `{finding.known_as}.dart`, and `{finding.known_as}.json` has its versions "
        "and any public report. `repro.dart` here is only one more program that shows it, from:\n\n"
        f"{fenced(finding.origin)}\n"
    )


def _heading(finding: Finding, summary: str) -> str:
    """A summary's first sentence makes the title of an issue, and the rest opens it."""
    described = title(finding).capitalize()
    if not summary:
        return f"# {described}"
    first, *rest = re.split(r"(?<!\.)\. ", summary.removesuffix("."))
    return f"# {first}\n\n{'. '.join([*rest, described])}."


def bug_report(finding: Finding, summary: str = "") -> str:
    if finding.known_as:
        return printable(_pointer(finding))
    sound = [version for version, fails in finding.versions.items() if not fails]
    sections = [
        _heading(finding, summary),
        _CONFIRMATIONS[finding.confirmed],
        *(
            f"Save this as `{name}`:\n\n{fenced(text, 'dart')}"
            for name, text in finding.subject.files.items()
        ),
        f"Run it with Dart {finding.backend.implementation}:" if finding.backend.version else "Run it:",
        fenced(finding.command, "sh"),
        *_evidence(finding),
        *caveats(finding),
        f"Not seen on {', '.join(sound)}." if sound else "",
        f"It goes away without any one of these parts of the optimiser: {', '.join(finding.cured_by)}."
        if finding.cured_by
        else "",
        SIGNATURE,
        fenced(finding.origin),
    ]
    return printable("\n\n".join(filter(None, sections)) + "\n")
