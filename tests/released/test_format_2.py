"""What b99a7ae stored opens and goes on."""

import shutil
from pathlib import Path

import pytest

from harness import assert_conforms, load
from harness.backends import in_mode
from harness.bugs.replaying import replay
from harness.bugs.store import case_files, read_case
from machine import dumps, loads, run
from tests.support import summary_in

STORED = Path(__file__).with_name("format-2")


@pytest.mark.parametrize("name", ["p4_00000.json", "p4_00001.json", "p4_00001.dart", "kernel.dill"])
def test_a_program_keeps_its_meaning(name):
    program = load(path := STORED / "programs" / name)
    assert list(run(program).outcome.lines) == path.with_suffix(".txt").read_text().splitlines()
    if path.suffix == ".json":
        assert loads(dumps(program)) == program
        assert_conforms(program)


def test_kernel_of_format_122_is_checked_on_the_dart_that_can_run_it(cli, old_dart, pinned, tmp_path):
    kernel = STORED / "programs" / "kernel.dill"
    assert cli("check", kernel, "--out", "o").returncode == 0
    assert summary_in(tmp_path / "o")["targets"][f"{old_dart.version}/plain"] == {
        "programs": 1,
        "differed": 0,
    }
    result = cli("check", kernel, "--dart", pinned.version)
    assert (result.returncode, "pass the --dart that wrote it, a 3.7" in result.stderr) == (2, True)


@pytest.mark.parametrize("path", case_files(STORED / "corpus"), ids=lambda path: path.stem)
def test_a_case_replays_as_it_did(path, pinned, runner):
    status = "fails as expected" if read_case(path).failure else "passes"
    assert replay(path, in_mode(pinned), runner).status == status


def test_a_killed_campaign_resumes(restored, cli):
    folder = restored(STORED / "killed-campaign")
    kept = (folder / "findings" / "001-wrong-exception" / "repro.dart").read_text()
    assert cli("report", folder).returncode == 1
    stopped = summary_in(folder)
    assert (stopped["programs"], stopped["unexamined"], stopped["complete"]) == (60, 3, False)
    result = cli("fuzz", "--resume", "--out", folder)
    assert result.returncode == 1, result.stderr
    summary = summary_in(folder)
    assert (summary["programs"], summary["complete"]) == (210, True)
    assert (folder / summary["findings"][0]["source"]).read_text() == kept
    examined = sum(finding["occurrences"] for finding in summary["findings"])
    assert examined + summary["unexamined"] == summary["differed"] >= 4


def test_a_finished_campaign_reports_what_it_did(restored, cli, tmp_path):
    shutil.copytree(STORED / "sources", tmp_path / "sources")
    folder = restored(STORED / "check-campaign")
    before = summary_in(folder)
    assert cli("report", folder).returncode == 0
    after = summary_in(folder)
    after["results"] = [
        {key: new[key] for key in old} for old, new in zip(before["results"], after["results"], strict=True)
    ]
    assert [key for key in before if key != "coverage" and before[key] != after[key]] == []
