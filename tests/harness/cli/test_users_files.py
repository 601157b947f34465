"""No command removes or overwrites a file that it did not write."""

import pytest

from tests.support import SMALL, after_the_trial, assert_one_clear_error, program, show, summary_in

pytestmark = pytest.mark.usefixtures("only_the_pinned_dart")

BUG = "void main() { var big = 9007199254740993; print(big == 9007199254740992.0); }"


def put(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("mine")
    return lambda: [
        name for name in names if not (folder / name).is_file() or (folder / name).read_text() != "mine"
    ]


def test_a_campaign_works_beside_them_even_in_a_folder_with_a_percent_sign(cli, pinned, tmp_path):
    out = tmp_path / "100%25"
    lost = put(out, "unexamined/notes.txt", "state/scratch/notes.txt", "findings/notes.txt", ".lock")
    target = after_the_trial(pinned, "echo 'a.cc: 1: error: broken' >&2; exit 134")
    options = ("--programs", 30, "--no-reduce", "--dart", pinned.version, "--target", target)
    assert cli("fuzz", *SMALL, *options, "--out", out).returncode == 1
    assert summary_in(out)["unexamined"] > 2
    later = put(out, "unexamined/0001.dart", "unexamined/0002.smaller.dart")
    assert cli("report", out, "--out", "merged").returncode == 1
    (copy,) = (tmp_path / "merged" / "findings").iterdir()
    in_the_copy = put(copy, "notes.txt")
    assert cli("report", out, "--out", "merged").returncode == 1
    assert cli("triage", out).returncode == 1
    assert (summary_in(out)["unexamined"], lost(), later(), in_the_copy()) == (0, [], [], [])


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("report.html", ("fuzz", *SMALL, "--out", ".")),
        ("campaign.json", ("check", "program.json", "--out", ".")),
        ("p0_00000.dart", ("generate", "--count", 1, "--out", ".")),
        ("kept.dart", ("corpus", "add", "program.json", "--name", "kept", "--corpus", ".")),
        ("cast-pattern-cache.md", ("corpus", "report", "cast-pattern-cache", "--out", ".")),
        ("program.json", ("reduce", "elsewhere/p.dart", "--out", ".")),
        ("scores.json", ("mutants", "--json", "scores.json")),
    ],
)
def test_one_that_is_in_the_way_is_named(cli, saved, tmp_path, name, command):
    saved(program(show(1)))
    lost = put(tmp_path, name)
    assert_one_clear_error(cli(*command), name, "would be overwritten")
    assert lost() == []


def test_generate_replaces_its_own_programs(cli):
    for size in (1, 2):
        assert cli("generate", "--count", 1, "--size", size, "--out", "g").returncode == 0


def test_reduce_writes_into_the_working_folder(cli, tmp_path):
    (tmp_path / "50% #1.dart").write_text(BUG)
    result = cli("reduce", "50% #1.dart", "--mode", "plain", "--reduce-time", "1s", "--out", ".")
    assert result.returncode == 0, result.stderr
    assert ((tmp_path / "50% #1.dart").read_text(), "==" in (tmp_path / "repro.dart").read_text()) == (
        BUG,
        True,
    )
