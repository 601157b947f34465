"""A finding as a bug report, ready to paste."""

import re

from harness.compare import first_difference, shown_lines
from harness.lab import has_readable_kernel
from harness.sdk import DEFAULT_VERSION
from harness.triage.finding import Finding, has_failed_to_compile
from harness.wording import counted, printable

SIGNATURE = "Found by dartconform, from:"
WITHOUT_BACK_END = "the release pipeline's Kernel on the JIT VM, which leaves out the native back end"

_CONTEXT_LINES = 12
_CLAIMANTS = {
    False: "A static type that the front end records in its Kernel",
    True: "What type flow analysis records in the Kernel of `gen_kernel --aot`",
}
_EXPECTATIONS = {
    "specification": "by the language specification",
    "lowering": f"by the language specification, on the Kernel that Dart {DEFAULT_VERSION} makes of it",
    "user": "by the file that was given with it",
    "witness": "as on {witness}",
    "self-check": "by the test's own checks",
    "no-crash": "anything but a crash",
}
_DOUBTS = {
    "lowering": f"The expected output rests on the front end of Dart {DEFAULT_VERSION}, and is wrong if that is.",
    "user": "The blame holds only if the given output is right.",
    "self-check": "The test fails its own check. The blame holds only if the test is right.",
    "witness": "This compares Dart with itself, not with the specification: either may be wrong, or Dart may leave it open.",
}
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


def expectation(finding: Finding) -> str:
    witness = finding.reference.witness
    return _EXPECTATIONS[finding.reference.basis].format(witness=witness and witness.name)


def caveats(finding: Finding) -> list[str]:
    """What a reader must know before trusting it."""
    dart, mode, said = finding.target.dart, finding.target.mode, [finding.remark]
    if (
        not mode.monitor
        and not finding.known_as
        and not has_failed_to_compile(finding.expected, finding.actual)
    ):
        said.append(_DOUBTS.get(finding.reference.basis, ""))
    elif finding.reference.basis == "witness" and finding.kind == "rejected":
        said.append("Either this Dart is wrong to reject it, or the other is wrong to accept it.")
    if dart and mode.is_release and not dart.is_full_sdk and not mode.monitor:
        said.append(f"Seen with {WITHOUT_BACK_END}.")
    is_told_by_kernel = (
        finding.blame in ("front-end", "runtime", "unknown") and finding.actual.ending.is_answer
    )
    if dart and not has_readable_kernel(dart) and is_told_by_kernel and not finding.known_as:
        unread = f"The Kernel of Dart {dart.version} cannot be read"
        said.append(
            f"{unread}, so its front end and its runtime cannot be told apart."
            if finding.blame == "unknown"
            else f"{unread}. The blame is that on Dart {DEFAULT_VERSION}, which goes wrong alike."
        )
    return list(filter(None, said))


def _evidence(finding: Finding) -> list[str]:
    if finding.actual.ending.kind == "unsound":
        return [
            f"{_CLAIMANTS[finding.target.mode.is_release]} does not hold when that Kernel is run by the language "
            "specification. The output may be right all the same.",
            fenced(finding.actual.ending.text),
        ]
    line = first_difference(finding.expected, finding.actual).line
    if finding.reference.basis == "no-crash":
        return [f"Expected: {expectation(finding)}. Actual:", fenced(str(finding.actual.ending))]
    return [
        f"Expected, {expectation(finding)} (the outputs first differ at line {line}):",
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
        *(f"Save this as `{name}`:\n\n{fenced(text, 'dart')}" for name, text in finding.files.items()),
        f"Run it with Dart {finding.target.implementation}:" if finding.target.dart else "Run it:",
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
