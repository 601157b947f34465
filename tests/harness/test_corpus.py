import os

import pytest

from harness import corpus
from harness.report.cases import case_report
from machine import InvalidProgram, Outcome
from tests.support import (
    assert_one_clear_error,
    finally_on_break,
    program,
    show,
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
    result = cli(
        "corpus", "report", *names, "--corpus", corpus.SHIPPED, "--dart", pinned.version, "--out", "o"
    )
    assert f"rest-cache: shows no bug on {pinned.version}" in result.stderr
    wrong, rejected = (path.read_text() for path in sorted((tmp_path / "o").iterdir()))
    assert wrong.startswith("# A getter under `!` or `as` is called again")
    assert (corpus.SHIPPED / "cast-pattern-cache.dart").read_text() in wrong
    assert "repro.dart:3:10: Error" in rejected
    assert str(corpus.SHIPPED) not in rejected


def test_the_shipped_corpus_is_read_where_there_is_no_other_but_never_written(cli, tmp_path):
    assert "rest-cache: wrong-output" in cli("corpus", "list").stdout
    assert "there is no corpus" in cli("corpus", "record").stderr
    (tmp_path / "corpus").mkdir()
    assert cli("corpus", "list").stdout == ""


def test_the_report_of_a_broken_claim_has_a_one_sentence_title_and_darts_output(pinned, lab):
    name = "map-spread-records-wrong-type"
    text = case_report(corpus.SHIPPED / f"{name}.json", pinned, lab, "Of `{...m}`. It is unsound.")
    assert text.startswith("# Of `{...m}`\n\nIt is unsound. Unsound, blame: front-end")
    assert "The command gives:\n\n```\n<normal end>\n```" in text


def test_an_expected_failure_says_when_it_starts_to_pass(dart, lab, tmp_path):
    failure = corpus.Failure("wrong-output", "runtime", {dart.version: True})
    path = corpus.add_case(tmp_path, corpus.new_case(finally_on_break(), "a test", failure))
    assert corpus.replay(path, dart, lab).status == "now passes"
    path.with_suffix(".dart").write_text("void main() {}")
    assert corpus.replay(path, dart, lab).status == "fails as expected"


@pytest.mark.slow
def test_an_expected_failure_accepts_no_other_failure(dart, lab, tmp_path):
    wrong = corpus.Symptom("wrong-output", outcome=Outcome(("wrong",)))
    failure = corpus.Failure("wrong-output", "runtime", {dart.version: True}, symptoms=(wrong,))
    path = corpus.add_case(tmp_path, corpus.new_case(program(show("right")), "a test", failure))

    def status_with(body):
        path.with_suffix(".dart").write_text(f"void main() {{ {body} }}")
        return corpus.replay(path, dart, lab).status

    assert status_with("print('wrong');") == "fails as expected"
    assert [status_with(body) for body in ("print('wrong'); throw 1;", "int x = '';", "print('other');")] == [
        "fails"
    ] * 3
    assert "left alone" in corpus.record(path, dart, lab)
    corpus.record(path, dart, lab, accepts_news=True)
    assert corpus.replay(path, dart, lab).status == "fails as expected"


def test_the_last_word_on_a_version_is_that_of_the_nearest_earlier_one():
    failure = corpus.Failure(
        "crash", "optimizer", {"3.1.5": False, "3.4.4": True, "3.10.0": False, "aot2": True}
    )
    versions = ("3.0.7", "3.2.0", "3.4.4", "3.9.0", "3.11.0-1.0.dev")
    assert list(map(failure.last_word_on, versions)) == [None, False, True, True, False]


def test_a_case_is_checked_against_its_schema(tmp_path):
    path = corpus.add_case(tmp_path, corpus.new_case(program(show(1)), "a test"))
    path.write_text(path.read_text().replace('"normal"', '"fine"'))
    with pytest.raises(InvalidProgram, match=r"schema violation at \$\.expected\.ending\.kind"):
        corpus.read_case(path)


def test_a_failed_write_leaves_no_case(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        corpus.add_case(tmp_path, corpus.new_case(program(), "a test"))
    assert list(tmp_path.iterdir()) == []
