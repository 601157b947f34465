"""Writes the three reports of a campaign, or of several merged."""

import shutil
from pathlib import Path

from harness.campaign.progress import Progress
from harness.emitter import write_dart
from harness.files import staged_folder, write_atomically, write_json
from harness.report.junit import to_junit
from harness.report.page import to_html
from harness.report.summary import Summary, summarize, to_document, unexamined_file
from machine.kernel.storage.codec import dumps


def _write_unexamined(out: Path, summary: Summary) -> None:
    if not summary.unexamined:
        shutil.rmtree(out / "unexamined", ignore_errors=True)
        return
    with staged_folder(out / "unexamined") as staging:
        for index, difference in enumerate(summary.unexamined):
            if difference.program is not None:
                source = staging / unexamined_file(index, difference).name
                write_dart(difference.program, source)
                source.with_suffix(".json").write_text(dumps(difference.program), encoding="utf-8")


def write_reports(out: Path, campaigns: list[tuple[Path, Progress]]) -> Summary:
    """The findings of campaigns in other folders are copied, so that `out` stands alone."""
    summary = summarize(campaigns)
    for listed in summary.findings:
        if listed.folder.parent.parent != out:
            with staged_folder(copy := out / "findings" / listed.name) as staging:
                shutil.copytree(listed.folder, staging, dirs_exist_ok=True)
            listed.folder = copy
    _write_unexamined(out, summary)
    write_json(out / "summary.json", to_document(summary, out))
    write_atomically(out / "junit.xml", to_junit(summary))
    write_atomically(out / "report.html", to_html(summary, out))
    return summary
