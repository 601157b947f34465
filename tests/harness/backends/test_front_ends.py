"""The compilers' front end and the analyzer, on whether a file is valid."""

from pathlib import Path

import pytest

from harness.campaign.work import Worker
from harness.model.settings import Settings
from harness.triage.pipeline import Triage
from tests.support import source_of_case, summary_in

pytestmark = pytest.mark.usefixtures("only_the_pinned_dart")

ONLY_THE_FRONT_END, ONLY_THE_ANALYZER = "only the front end rejects it: ", "only the analyzer rejects it: "


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "kind", "blames", "quoted"),
    [
        ("shorthand-equality-context", "disagreement", ["unknown"], f"{ONLY_THE_FRONT_END}The argument type"),
        ("void-index-operand", "disagreement", ["unknown"], f"{ONLY_THE_FRONT_END}This expression has type"),
        ("dead-branch-not-constant", "disagreement", ["unknown"], f"{ONLY_THE_ANALYZER}[const_initialized"),
        ("class-type-variable-in-static", "disagreement", ["unknown"], f"{ONLY_THE_ANALYZER}[type_parameter"),
        (
            "pattern-loop-reads-own-variable",
            "disagreement",
            ["unknown"],
            f"{ONLY_THE_FRONT_END}Undefined name",
        ),
        ("typedef-cycle-through-bound", "crash", ["front-end"], "Stack Overflow"),
        ("void-null-aware-key", "accepted", ["front-end", "analyzer"], ""),
    ],
)
def test_a_bug_gets_its_verdict_without_the_corpus(name, kind, blames, quoted, pinned):
    file = source_of_case(name)
    settings = Settings(
        (pinned,), ("plain",), files=(file,), roots=(file,), must_be_rejected=kind == "accepted"
    )
    with (worker := Worker(settings, [])).runner:
        differences = worker.input.compare(0, 1, worker.comparer).differences
        findings = [Triage(worker.comparer, reduce_seconds=0).finding(each) for each in differences]
    assert [(finding.kind, finding.blame) for finding in findings] == [(kind, blame) for blame in blames]
    assert quoted in findings[0].actual.ending.text


def test_the_marks_of_the_sdks_tests_say_who_must_reject_a_file(cli, tmp_path):
    def marked(code, *marks):
        return f"void main() {{\n  {code}\n" + "".join(f"// {mark}\n" for mark in marks) + "}\n"

    both = ("[analyzer] unspecified", "[cfe] unspecified")
    files = {
        "invalid.dart": marked("int x = '';", *both),
        "shouted.DART": marked("int x = '';", *both),
        "classic.dart": marked("int x = '';", *both).replace("\n", "\r"),
        "valid.dart": marked("int x = 0;", *both),
        "warning.dart": marked("print(1 ?? 2);", "[analyzer] STATIC_WARNING.DEAD_NULL_AWARE_EXPRESSION"),
        "unspecified.dart": marked("print(1!);", "[analyzer] unspecified"),
        "platform.dart": "import 'dart:html';\nvoid main() {}\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert cli("check", *files, "--no-reduce", "--jobs", 1, "--out", "o").returncode == 1
    summary = summary_in(tmp_path / "o")
    assert {Path(result["file"]).stem: result["status"] for result in summary["results"]} == {
        "invalid": "agree",
        "shouted": "agree",
        "classic": "agree",
        "valid": "differ",
        "warning": "agree",
        "unspecified": "agree",
        "platform": "not-applicable",
    }
    assert {(f["kind"], f["blame"]) for f in summary["findings"]} == {
        ("accepted", "front-end"),
        ("accepted", "analyzer"),
    }
