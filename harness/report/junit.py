"""JUnit XML: a failure for each new finding, and a skipped test for each known one."""

import re
from xml.etree import ElementTree

from harness.report.markdown import report_of, title
from harness.report.summary import Summary
from harness.wording import counted

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def _legal(text: str) -> str:
    return _NOT_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def to_junit(summary: Summary) -> str:
    root, tally = ElementTree.Element("testsuites"), summary.tally
    suite = ElementTree.SubElement(root, "testsuite", name="dartconform", time=f"{summary.seconds:.1f}")
    whole = ElementTree.SubElement(
        suite, "testcase", classname="campaign", name=counted(tally.programs, "program")
    )
    if summary.shortfall:
        ElementTree.SubElement(whole, "error", message=_legal(summary.shortfall)).text = _legal(
            "\n".join(tally.problems)
        )
    for listed in summary.findings:
        case = ElementTree.SubElement(suite, "testcase", classname="findings", name=listed.name)
        verdict = "skipped" if listed.finding.known_as else "failure"
        ElementTree.SubElement(case, verdict, message=_legal(title(listed.finding))).text = _legal(
            report_of(listed.finding, listed.bug)
        )
    for attribute, tag in (
        ("tests", "testcase"),
        ("failures", "failure"),
        ("errors", "error"),
        ("skipped", "skipped"),
    ):
        suite.set(attribute, str(len(suite.findall(f".//{tag}"))))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"
