"""Writes the three reports of a campaign, or of several merged."""

import re
from contextlib import suppress
from itertools import count
from pathlib import Path

from harness.campaign.progress import Progress
from harness.files import write_atomically, write_json
from harness.report.finding_folder import copy_finding
from harness.report.junit import to_junit
from harness.report.page import to_html
from harness.report.summary import FORMAT, Summary, summarize, to_document
from harness.subjects.loading import sources_written_from

_SUMMARY, _JUNIT, _PAGE = "summary.json", "junit.xml", "report.html"


def _numbered_files(out: Path) -> list[Path]:
    return [
        path for path in out.glob("unexamined/*") if re.fullmatch(r"\d{4,}(\.\w+)*\.(dart|json)", path.name)
    ]


def report_files(out: Path) -> list[Path]:
    """Those that writing the reports could replace."""
    return [out / _SUMMARY, out / _JUNIT, out / _PAGE, *_numbered_files(out)]


def foreign_reports(out: Path) -> list[Path]:
    """As `report_files`, but none if the folder has our reports already."""
    summary = out / _SUMMARY
    return [] if summary.is_file() and FORMAT.encode() in summary.read_bytes()[:100] else report_files(out)


def _write_unexamined(out: Path, summary: Summary) -> None:
    """Users work in this folder, so only the programs that are still as we wrote them are removed."""
    for path in _numbered_files(out):
        if path.suffix == ".json" and (sources := sources_written_from(path)):
            for written in (*sources, path):
                written.unlink()
    with suppress(OSError):
        (out / "unexamined").rmdir()
    taken = {path.name.partition(".")[0] for path in _numbered_files(out)}
    stems = (stem for number in count(1) if (stem := f"{number:04}") not in taken)
    for difference in summary.unexamined:
        source = difference.subject.file or Path("unexamined", f"{next(stems)}.dart")
        summary.unexamined_files.append(source)
        for name, text in difference.subject.exported(source.stem).items():
            write_atomically(out / source.with_name(name), text)


def write_reports(out: Path, campaigns: list[tuple[Path, Progress]]) -> Summary:
    """The findings of campaigns in other folders are copied, so that `out` stands alone."""
    summary = summarize(campaigns)
    for listed in summary.findings:
        if listed.folder.parent.parent != out:
            copy_finding(listed.folder, copy := out / "findings" / listed.name)
            listed.folder = copy
    _write_unexamined(out, summary)
    write_json(out / _SUMMARY, to_document(summary, out))
    write_atomically(out / _JUNIT, to_junit(summary))
    write_atomically(out / _PAGE, to_html(summary, out))
    return summary
