import os
import shutil

import pytest

from harness.backends import in_mode
from harness.bugs.catalogue import read_forms
from harness.bugs.replaying import record, replay
from harness.bugs.store import SHIPPED, add_case, case_files, case_named, new_case, read_case
from harness.cli.cases import without_folders
from harness.report.cases import case_report
from harness.signature import Failure, Symptom
from harness.subjects import Tree
from machine import InvalidProgram, Outcome
from tests.support import (
    assert_one_clear_error,
    finally_on_break,
    program,
    show,
    source_of_case,
)


def test_add_list_and_verify(cli, saved, tmp_path):
    for _ in range(2):
        assert (
            cli("corpus", "add", saved(finally_on_break()), "--name", "one", "--origin", "a test").returncode
            == 0
        )
    assert sorted(path.name for path in (tmp_path / "corpus").iterdir()) == ["one.dart", "one.json"]
    assert cli("corpus", "list").stdout == "one: passes\n    a test\n"
    assert_one_clear_error(cli("corpus", "add", saved(program()), "--name", "one"), "holds another case")
    (tmp_path / "corpus" / "one.dart").write_text("void main() {}")
    result = cli("corpus", "verify")
    assert (result.returncode, result.stdout.splitlines()[0]) == (1, "one: fails")


def test_a_report_for_each_case_that_still_fails(cli, pinned, tmp_path):
    names = ("cast-pattern-cache", "const-record-cast-rejected", "rest-cache")
    result = cli("corpus", "report", *names, "--corpus", SHIPPED, "--dart", pinned.version, "--out", "o")
    assert f"rest-cache: shows no bug on {pinned.version}" in result.stderr
    wrong, rejected = (path.read_text() for path in sorted((tmp_path / "o").iterdir()))
    assert wrong.startswith("# [cfe] A getter under `!` or `as` is called again")
    assert (source_of_case("cast-pattern-cache")).read_text() in wrong
    assert "repro.dart:3:10: Error" in rejected
    assert str(SHIPPED) not in rejected


def test_the_shipped_corpus_is_read_where_there_is_no_other_but_never_written(cli, tmp_path):
    assert "rest-cache: wrong-output" in cli("corpus", "list").stdout
    assert "there is no corpus" in cli("corpus", "record").stderr
    (tmp_path / "corpus").mkdir()
    assert cli("corpus", "list").stdout == ""


def test_the_report_of_a_broken_claim_has_a_one_sentence_title_and_darts_output(pinned, runner):
    name = "map-spread-records-wrong-type"
    text = case_report(case_named(name), in_mode(pinned), runner)
    assert text.startswith("# [cfe] In `<int, int>{...m}`, the Kernel gives")
    assert "may be any map\n\nNo output was seen" in text
    assert "The command gives:\n\n```\n<normal end>\n```" in text


def test_an_expected_failure_says_when_it_starts_to_pass(dart, runner, tmp_path):
    failure = Failure("wrong-output", "runtime", {dart.version: True})
    path = add_case(tmp_path, new_case(Tree(finally_on_break()), "a test", failure))
    assert replay(path, in_mode(dart), runner).status == "now passes"
    path.with_suffix(".dart").write_text("void main() {}")
    assert replay(path, in_mode(dart), runner).status == "fails as expected"


@pytest.mark.slow
def test_an_expected_failure_accepts_no_other_failure(dart, runner, tmp_path):
    wrong = Symptom("wrong-output", outcome=Outcome(("wrong",)))
    failure = Failure("wrong-output", "runtime", {dart.version: True}, symptoms=(wrong,))
    path = add_case(tmp_path, new_case(Tree(program(show("right"))), "a test", failure))

    def status_with(body):
        path.with_suffix(".dart").write_text(f"void main() {{ {body} }}")
        return replay(path, in_mode(dart), runner).status

    assert status_with("print('wrong');") == "fails as expected"
    assert [status_with(body) for body in ("print('wrong'); throw 1;", "int x = '';", "print('other');")] == [
        "fails"
    ] * 3
    assert "left alone" in record(path, in_mode(dart), runner)
    record(path, in_mode(dart), runner, accepts_news=True)
    assert replay(path, in_mode(dart), runner).status == "fails as expected"


def test_the_last_word_on_a_version_is_that_of_the_nearest_earlier_one():
    failure = Failure("crash", "optimizer", {"3.1.5": False, "3.4.4": True, "3.10.0": False, "aot2": True})
    versions = ("3.0.7", "3.2.0", "3.4.4", "3.9.0", "3.11.0-1.0.dev")
    assert list(map(failure.last_word_on, versions)) == [None, False, True, True, False]


def test_a_case_is_checked_against_its_schema(tmp_path):
    path = add_case(tmp_path, new_case(Tree(program(show(1))), "a test"))
    path.write_text(path.read_text().replace('"normal"', '"fine"'))
    with pytest.raises(InvalidProgram, match=r"schema violation at \$\.expected\.ending\.kind"):
        read_case(path)


def test_a_failed_write_leaves_no_case(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        add_case(tmp_path, new_case(Tree(program()), "a test"))
    assert list(tmp_path.iterdir()) == []


def test_a_corpus_in_folders_keeps_each_bug_in_one_and_a_flat_one_stays_flat(tmp_path):
    def added(folder, name, failure):
        path = add_case(folder, new_case(Tree(program(show(name))), "a test", failure), name)
        return path.relative_to(folder).as_posix()

    bug = Failure("crash", "optimizer")
    assert [added(tmp_path / "flat", name, bug) for name in "ab"] == ["a.json", "b.json"]
    shutil.copytree(SHIPPED / "passing", (nested := tmp_path / "nested") / "passing")
    assert added(nested, "first", bug) == "optimizer/first/first.json"
    assert added(nested, "second", Failure("crash", "aot", bug="first")) == "optimizer/first/second.json"
    assert added(nested, "fine", None) == "passing/fine.json"
    assert {"first", "second", "fine"} < {path.stem for path in case_files(nested)}


def test_each_shipped_case_lies_in_the_folder_of_its_bug():
    forms = {form.name: form for form in read_forms([SHIPPED])}
    for path in SHIPPED.rglob("*.json"):
        first = forms[forms[path.stem].bug] if path.stem in forms else None
        assert path.parent == (SHIPPED / first.failure.blame / first.name if first else SHIPPED / "passing")


def test_a_case_can_be_named_without_its_folder(cli):
    whole = cli("show", case_named("draft-end-of-case"))
    assert (whole.returncode, cli("show", SHIPPED / "draft-end-of-case.json").stdout) == (0, whole.stdout)


@pytest.mark.parametrize(
    ("origin", "kept"),
    [
        ("seed 1, program 2", "seed 1, program 2"),
        ("/home/a b/bug.dart", "bug.dart"),
        ("seed 1, variation 2: other_name of tests/a/b.dart", "seed 1, variation 2: other_name of b.dart"),
    ],
)
def test_a_case_keeps_where_it_came_from_but_no_folder(origin, kept):
    assert without_folders(origin) == kept
