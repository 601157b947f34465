"""A finding is as plain as it can be made, and one fault is one finding."""

import pytest

from harness.backends import in_mode
from harness.bugs.store import case_named, read_case
from harness.subjects import Tree
from harness.triage.flagless import ways_without_flags
from harness.triage.pipeline import Triage
from machine import dumps
from tests.support import comparer_for, difference_on, summary_in

pytestmark = pytest.mark.slow


def finding_in(name, backend, runner, seconds):
    tree = read_case(case_named(name)).subject.tree
    return Triage(comparer_for(runner), seconds).finding(difference_on(backend, tree, runner))


def test_a_reduced_program_has_readable_names_and_still_counts_as_the_same_source(pinned, runner):
    finding = finding_in("or-pattern-skips-getter", in_mode(pinned), runner, 30)
    assert "class A" in finding.subject.listing and "C1" not in finding.subject.listing
    assert finding.subject.words == Tree(finding.subject.tree).words
    assert "" not in finding.expected.lines


def test_a_bug_of_the_optimiser_is_tried_without_flags(pinned, runner):
    finding = finding_in("inlined-closure-loses-type-argument", in_mode(pinned, "optimized"), runner, 0)
    in_a_loop, compiled = ways_without_flags(finding, runner)
    assert "plain `dart repro.dart`" in in_a_loop and "dart compile exe" in compiled


def test_an_error_of_the_shared_parser_is_one_finding(cli, tmp_path, only_the_pinned_dart):
    (tmp_path / "p.json").write_text(dumps(read_case(case_named("parenthesis-else-brace")).subject.tree))
    cli("check", "p.json", "--mode", "analyzer", "--mode", "format", "--out", "out", "--jobs", "1")
    (finding,) = summary_in(tmp_path / "out")["findings"]
    assert (finding["known_as"], finding["blame"]) == ("parenthesis-else-brace", "front-end")


@pytest.mark.parametrize(
    ("name", "mode"),
    [("deoptimizing-range-error-crash", ""), ("wasm-dynamic-call-with-many-arguments-crash", "wasm")],
)
def test_a_single_file_is_also_run_without_the_driver(name, mode, cli, tmp_path, only_the_pinned_dart):
    """The driver keeps these cases from failing."""
    path = case_named(name)
    mode = " ".join([mode, *read_case(path).failure.flags]).strip()
    cli("check", path.with_suffix(".dart"), "--mode", mode, "--out", "out", "--jobs", "1", "--no-reduce")
    assert [finding["known_as"] for finding in summary_in(tmp_path / "out")["findings"]] == [path.stem]
