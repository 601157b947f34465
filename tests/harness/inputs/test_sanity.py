"""Targets that do not work, and runs that compare nothing, must not pass and must not reach the corpus."""

import pytest

from tests.support import (
    SMALL,
    after_the_trial,
    assert_one_clear_error,
    nightly,
    program,
    script,
    show,
    summary_in,
)

REJECTION = "echo 'p.dart:1:1: Error: Out of fashion.' >&2; exit 254"


@pytest.mark.parametrize(
    ("command", "phrase"), [(REJECTION, "Out of fashion."), ("echo garbage", "it printed ['garbage']")]
)
def test_a_target_that_fails_a_small_program_stops_the_run_before_it_starts(cli, tmp_path, command, phrase):
    result = cli("fuzz", *SMALL, "--target", f"odd={command} # {{file}}", "--out", "o")
    assert_one_clear_error(result, "odd fails a one-line program", phrase)
    assert not (tmp_path / "o").exists()


def test_a_flag_that_dart_lacks_stops_the_run_before_it_starts(cli, saved):
    assert_one_clear_error(
        cli("check", saved(program(show(1))), "--mode", "--odd-flag"), "Unrecognized flags"
    )


def test_a_target_that_rejects_most_of_a_batch_stops_the_run(cli, pinned, tmp_path):
    result = cli(
        "fuzz", *SMALL, "--programs", 10, "--target", after_the_trial(pinned, REJECTION), "--out", "o"
    )
    assert_one_clear_error(result, "odd rejects 9 of a batch of 9", "Out of fashion.")
    assert summary_in(tmp_path / "o")["findings"] == []
    assert_one_clear_error(cli("corpus", "add", "o"), "nothing from o can be kept")
    assert cli("report", "o").returncode == 2


def test_the_nightly_run_keeps_nothing_from_a_dart_that_rejects_everything(pinned, tmp_path):
    rejecting = script(
        tmp_path / "dart", f'[ "$1" = --version ] && exec {pinned.executable} --version\n{REJECTION}'
    )
    result = nightly(tmp_path, DART=rejecting)
    assert (result.returncode, list((tmp_path / "corpus").iterdir())) == (2, [])
    assert "Out of fashion." in result.stderr


def test_a_target_that_rejects_type_tests_and_prints_garbage_has_new_findings(cli, pinned, tmp_path):
    target = after_the_trial(
        pinned, f"grep -qE '[a-z][0-9]+ is ' {{file}} && {{ {REJECTION}; }}; echo garbage"
    )
    options = (
        "--features",
        "type-tests",
        "--size",
        1,
        "--programs",
        12,
        "--seed",
        4,
        "--no-reduce",
        "--jobs",
        1,
    )
    assert cli("fuzz", *options, "--target", target, "--out", "o").returncode == 1
    summary = summary_in(tmp_path / "o")
    assert {(finding["kind"], finding["known"]) for finding in summary["findings"]} == {
        ("rejected", False),
        ("wrong-output", False),
    }
    assert sum(finding["occurrences"] for finding in summary["findings"]) + summary["unexamined"] == 12


def test_a_run_that_compared_nothing_exits_with_2(cli, tmp_path):
    assert_one_clear_error(cli("fuzz", *SMALL, "--programs", 5, "--shard", "2/2"), "no program was compared")
    (tmp_path / "io.dart").write_text("import 'dart:io'; void main() { pid; }")
    assert_one_clear_error(cli("check", "io.dart"), "no program was compared", "dart:io::pid")


def test_what_is_left_unexamined_is_listed_kept_and_triaged_later(cli, pinned, tmp_path):
    target = after_the_trial(pinned, "echo 'a.cc: 1: error: broken' >&2; exit 134")
    assert (
        cli("fuzz", *SMALL, "--programs", 30, "--no-reduce", "--target", target, "--out", "o").returncode == 1
    )
    summary = summary_in(tmp_path / "o")
    (finding,) = summary["findings"]
    assert summary["unexamined"] == len(summary["unexamined_differences"]) == 30 - finding["occurrences"] > 0
    assert all((tmp_path / "o" / entry["source"]).is_file() for entry in summary["unexamined_differences"])
    assert cli("triage", "o").returncode == 1
    summary = summary_in(tmp_path / "o")
    assert (summary["unexamined"], summary["findings"][0]["occurrences"]) == (0, 30)
    assert not (tmp_path / "o" / "unexamined").exists()
