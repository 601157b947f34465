"""A finding as a bug report, ready to paste."""

import re

from harness.compare import first_difference, shown_lines
from harness.triage.finding import Finding

WITHOUT_BACK_END = "the release pipeline's Kernel on the JIT VM, which leaves out the native back end"

_CONTEXT_LINES = 12
_CLAIMANTS = {
    False: "A static type that the front end records in its Kernel",
    True: "What type flow analysis records in the Kernel of `gen_kernel --aot`",
}
_CONFIRMATIONS = {
    "alone": "",
    "batch-only": "It showed only when the program ran in one process with others, not on this file alone.",
    "sometimes": "It does not show on every run.",
}


def _fenced(text: str, language: str = "") -> str:
    """The fence is longer than any run of backticks within, so the text cannot end it."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


def around(lines: list[str], line: int) -> list[str]:
    first = max(0, line - 1 - _CONTEXT_LINES // 2)
    shown = lines[first : first + _CONTEXT_LINES]
    return [
        *[f"... {first} lines ..."] * (first > 0),
        *shown,
        *["..."] * (first + _CONTEXT_LINES < len(lines)),
    ]


def title(finding: Finding) -> str:
    return f"{finding.kind.replace('-', ' ')}, blame: {finding.blame}, on {finding.failing_versions}"


def caveat(finding: Finding) -> str:
    target = finding.target
    is_embedded = target.mode.is_release and target.dart is not None and not target.dart.is_full_sdk
    return f"Seen with {WITHOUT_BACK_END}." if is_embedded and not target.mode.monitor else ""


def _evidence(finding: Finding) -> list[str]:
    if finding.actual.ending.kind == "unsound":
        return [
            f"{_CLAIMANTS[finding.target.mode.is_release]} does not hold when that Kernel is run by the language "
            "specification. The output may be right all the same.",
            _fenced(finding.actual.ending.text),
        ]
    line = first_difference(finding.expected, finding.actual).line
    return [
        f"Expected, by the language specification (the outputs first differ at line {line}):",
        _fenced("\n".join(around(shown_lines(finding.expected), line))),
        "Actual:",
        _fenced("\n".join(around(shown_lines(finding.actual), line))),
    ]


def bug_report(finding: Finding) -> str:
    sound = [version for version, fails in finding.versions.items() if not fails]
    sections = [
        f"# {title(finding).capitalize()}",
        _CONFIRMATIONS[finding.confirmed],
        *(f"Save this as `{name}`:\n\n{_fenced(text, 'dart')}" for name, text in finding.files.items()),
        f"Run it with Dart {finding.target.implementation}:" if finding.target.dart else "Run it:",
        _fenced(finding.command, "sh"),
        *_evidence(finding),
        caveat(finding),
        f"Not seen on {', '.join(sound)}." if sound else "",
        f"It goes away without any one of these parts of the optimiser: {', '.join(finding.cured_by)}."
        if finding.cured_by
        else "",
        "Found by dartconform, from:",
        _fenced(finding.origin),
    ]
    return "\n\n".join(filter(None, sections)) + "\n"
