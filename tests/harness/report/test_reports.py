from xml.etree import ElementTree

from harness.report.junit import to_junit
from harness.report.markdown import bug_report
from harness.report.page import to_html
from harness.report.terminal import describe_campaign
from tests.hostile import HOSTILE, hostile_summary


def test_program_text_stays_text_in_every_report(tmp_path):
    summary = hostile_summary(tmp_path)
    assert "<img" not in to_html(summary, tmp_path)
    assert HOSTILE.partition("\x1b")[0] in ElementTree.fromstring(to_junit(summary)).find(".//failure").text
    assert "\n````\n" in bug_report(summary.findings[0].finding)
    assert not {"\x1b", "\x00"} & set(bug_report(summary.findings[0].finding))
    assert "\x1b" not in describe_campaign(summary, tmp_path)


def test_a_mode_of_many_flags_fits_its_plot(tmp_path):
    summary, mode = hostile_summary(tmp_path), "3.12.1/" + " ".join(["--no-background-compilation"] * 6)
    summary.tally.ran[mode] = 1
    page = to_html(summary, tmp_path)
    assert "3.12.1/--no-back…" in page and mode.partition("/")[2] in page
