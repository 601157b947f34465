import json
import re
from dataclasses import replace

import pytest

from generators.choices import SeededChoices
from generators.invalid import broken_program
from harness.backends import in_mode
from harness.bugs.catalogue import read_forms
from harness.bugs.store import SHIPPED, case_named
from harness.model.expectation import Prints
from harness.model.finding import Finding
from harness.report.cases import best_report
from harness.report.citations import DOCUMENTS, citations_for, linked
from harness.report.known import known_bug
from harness.report.markdown import bug_report
from harness.report.page import to_html
from harness.report.regression import regression_test
from harness.report.terminal import describe_campaign
from harness.subjects import Broken, Text, Tree
from machine import Ending, Outcome
from machine import nodes as n
from machine import types as t
from machine.kernel.syntax.language import written_for
from tests.hostile import hostile_summary
from tests.support import program, show

EXPECT = """class Expect {
  static equals(a, b) => a == b ? null : throw 'expected $a';
  static listEquals(List a, List b) => equals('$a', '$b');
  static throws(f) { try { f(); } catch (_) { return; } throw 'expected an exception'; }
}"""


def finding_of(subject, dart, expected, actual):
    subject = Text({"repro.dart": subject}) if isinstance(subject, str) else subject
    backend = in_mode(dart)
    return Finding(
        "wrong-output",
        "runtime",
        "alone",
        "a test",
        backend,
        "dart repro.dart",
        subject,
        Prints(expected),
        actual,
    )


def test_a_report_has_what_a_maintainer_asks_for(pinned, runner):
    text = best_report(
        case_named("zeroth-power-ignores-modulus"), in_mode(pinned), runner, read_forms([SHIPPED])
    )
    assert text.startswith("# [vm] `x.modPow(0, 1)` is 1")
    assert "```sh\ndart repro.dart\n```" in text
    assert re.search(r"\*\*Expected.*it prints\n\n```\n0\n```\n\n\*\*Actual:\*\* it prints\n\n```\n1\n", text)
    assert "(https://api.dart.dev/dart-core/int-class.html)" in text
    assert re.search(rf'\$ dart --version\nDart SDK version: {pinned.version} .* on "\w+"', text)
    assert re.search(r"\n\| VM \|.* \*\*yes\*\* \|\n", text)


def test_a_new_finding_has_a_title_in_words_and_cites_what_it_uses(pinned):
    padded = n.InstanceInvocation(n.StringLiteral("a"), "padLeft", n.Arguments((n.IntLiteral(2),)))
    tree = Tree(program(show(n.IsExpression(padded, t.STRING))))
    finding = finding_of(tree, pinned, Outcome(("true",)), Outcome(("`false",)))
    assert bug_report(finding).startswith("# [vm] A program gives `` `false `` instead of `true`\n")
    assert citations_for(finding)[:2] == ["dart:core: String.padLeft", "spec: Type Test"]


def test_each_citation_in_the_corpus_has_a_link():
    citations = {citation for form in read_forms([SHIPPED]) for citation in form.failure.citations}
    assert len(citations) > len(DOCUMENTS)
    assert [citation for citation in citations if "](https://" not in linked(citation)] == []


@pytest.mark.parametrize(
    ("name", "standing"),
    [
        ("interpolation-order", "dart-lang/sdk#34223"),
        ("zeroth-power-ignores-modulus", "A search found no public report."),
    ],
)
def test_a_known_bug_is_described_in_the_terminal_and_on_the_page(tmp_path, name, standing):
    summary, bug = hostile_summary(tmp_path), known_bug(name)
    (listed,) = summary.findings
    listed.finding, listed.bug = replace(listed.finding, known_as=name), bug
    page, terminal = to_html(summary, tmp_path), describe_campaign(summary, tmp_path)
    assert f"  {bug.summary} " in terminal
    assert f"reduced: {case_named(name).with_suffix('.dart')}" in terminal
    assert standing in terminal
    assert page.index(standing) < page.index('class="source case"') < page.index('class="plots"')


def test_a_known_bug_is_shown_by_its_shortest_form():
    first = case_named("wasm-extension-tear-off-mixes-named-parameters")
    sources = sorted(first.parent.glob("*.dart"), key=lambda source: len(source.read_text()))
    assert known_bug(first.stem).source == sources[0] != first.with_suffix(".dart")


@pytest.mark.parametrize(
    ("source", "expected", "check"),
    [
        ("void main() {\n  print(1 + RIGHT);\n}\n", Outcome(("2",)), "  Expect.equals(\"2\", '${1 + 1}');\n"),
        ("void main() { for (var i in [1, RIGHT]) print(i); }", Outcome(("1", "1")), "Expect.listEquals(["),
        (
            "main() { if (RIGHT == 1) throw 0; }",
            Outcome((), Ending("value", "0")),
            "Expect.throws(() => test());",
        ),
    ],
)
def test_a_regression_test_checks_with_expect(pinned, runner, tmp_path, source, expected, check):
    (tmp_path / "expect.dart").write_text(EXPECT)
    (tmp_path / ".dart_tool").mkdir()
    config = {"configVersion": 2, "packages": [{"name": "expect", "rootUri": "../"}]}
    (tmp_path / ".dart_tool" / "package_config.json").write_text(json.dumps(config))
    texts = [
        regression_test(finding_of(source.replace("RIGHT", v), pinned, expected, Outcome(("?",))))
        for v in "12"
    ]
    assert check in texts[0]
    endings = []
    for text in texts:
        (tmp_path / "a_test.dart").write_text(text)
        endings.append(in_mode(pinned).observe_alone(tmp_path / "a_test.dart", runner).ending.text[:8])
    assert endings == ["", "expected"]


def test_the_regression_test_of_an_invalid_program_marks_the_line_of_its_error(pinned, runner, tmp_path):
    marked = {}
    for seed in range(60):
        broken = Broken(
            broken_program(
                SeededChoices(str(seed)), written_for(program(show(1)), pinned.release), pinned.release
            )
        )
        finding = finding_of(broken.detached(), pinned, Outcome((), Ending("rejected")), Outcome(()))
        if text := regression_test(replace(finding, original=broken)):
            (path := tmp_path / f"a{seed}_test.dart").write_text(text)
            marked[path] = text.splitlines()
    assert len(marked) > 30
    for lines, outcome in zip(
        marked.values(), runner.run(list(marked), in_mode(pinned, "analyzer")), strict=True
    ):
        line = int(re.search(r"_test.dart:(\d+):", outcome.ending.text)[1])
        assert lines[line + 1 : line + 3] == ["// [analyzer] unspecified", "// [cfe] unspecified"]
