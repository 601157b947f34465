"""`report.html`: one page that needs no other file."""

from dataclasses import astuple
from difflib import SequenceMatcher
from itertools import zip_longest
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup
from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from harness.backends import WITHOUT_BACK_END
from harness.compare import first_difference, shown_lines
from harness.report.markdown import caveats, title
from harness.report.plots import plots_of
from harness.report.summary import Listed, Summary, to_document
from harness.report.terminal import notes_on_files
from harness.wording import counted
from machine.tracing import Step, Tracer
from machine.variants import DEFAULT, semantics_named

_MAX_TRACE_STEPS = 20_000
_MAX_SHOWN_STEPS = 1500
_DIFFERENCE_LINES = 40


def _with_code(text: str) -> Markup:
    """What stands between backticks is set as code. All of it is escaped."""
    parts = enumerate(text.split("`"))
    return Markup().join(
        Markup("<code>{}</code>").format(part) if index % 2 else part for index, part in parts
    )


def _side_by_side(listed: Listed) -> list[tuple[str, str, bool]]:
    finding = listed.finding
    first = max(0, first_difference(finding.expected, finding.actual).line - 6)
    expected, actual = (
        shown_lines(outcome)[first : first + _DIFFERENCE_LINES]
        for outcome in (finding.expected, finding.actual)
    )
    skipped = f"... {counted(first, 'equal line')}"
    rows = [(skipped, skipped, False)] * (first > 0)
    for tag, start, stop, other_start, other_stop in SequenceMatcher(
        None, expected, actual, autojunk=False
    ).get_opcodes():
        pairs = zip_longest(expected[start:stop], actual[other_start:other_stop], fillvalue="")
        rows += [(left, right, tag != "equal") for left, right in pairs]
    return rows


def _trace(listed: Listed, semantics: str) -> list[tuple[Any, ...]]:
    """The example of a known bug is not reduced, so its trace would be too long to read."""
    steps: list[Step] = []
    if not listed.finding.known_as:
        own = listed.finding.backend.semantics if semantics == DEFAULT else None
        listed.finding.subject.trace(
            own or semantics_named(semantics), _MAX_TRACE_STEPS, Tracer(steps.append)
        )
    return [astuple(step) for step in steps[:_MAX_SHOWN_STEPS]]


def to_html(summary: Summary, out: Path) -> str:
    formatter, lexer = HtmlFormatter(nowrap=True, style="friendly"), get_lexer_by_name("dart")
    findings = [
        {
            "listed": listed,
            "title": title(listed.finding),
            "source": Markup(highlight(listed.finding.subject.listing, lexer, formatter)),
            "case": Markup(highlight(listed.bug.listing, lexer, formatter)) if listed.bug else "",
            "expectation": listed.finding.expectation.grounds,
            "caveats": caveats(listed.finding),
            "rows": _side_by_side(listed),
            "trace": _trace(listed, summary.semantics),
        }
        for listed in summary.findings
    ]
    document = to_document(summary, out)
    cells = {tuple(name.partition("/")[::2]): counts for name, counts in document["targets"].items()}
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["with_code"] = _with_code
    return environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8")).render(
        summary=document,
        findings=findings,
        without_back_end=WITHOUT_BACK_END,
        counted=counted,
        plots=plots_of(summary),
        not_compared=summary.not_compared,
        notes=notes_on_files(summary.tally),
        new_count=len(summary.new_findings),
        cells=cells,
        versions=list(dict.fromkeys(version for version, _ in cells)),
        modes=list(dict.fromkeys(mode for _, mode in cells)),
        token_styles=Markup("\n".join(formatter.get_token_style_defs(".source"))),  # type: ignore[no-untyped-call]
    )
