"""What b6632b6 stored opens and goes on."""

import json

import pytest

from harness import assert_conforms, load, to_dart
from harness.backends import in_mode
from harness.bugs.replaying import replay
from harness.bugs.store import case_files, read_case
from machine import dumps, loads, run
from tests.support import RELEASED, summary_in


@pytest.mark.parametrize(("name", "language"), [("p4_00000", "3.0"), ("p4_00001", "3.3")])
def test_a_program_keeps_its_meaning(name, language):
    program = load(RELEASED / "programs" / f"{name}.json")
    assert (
        list(run(program).outcome.lines) == (RELEASED / "programs" / f"{name}.txt").read_text().splitlines()
    )
    assert to_dart(program).startswith(f"// @dart={language}\n")
    assert loads(dumps(program)) == program
    assert_conforms(program)


@pytest.mark.parametrize("path", case_files(RELEASED / "corpus"), ids=lambda path: path.stem)
def test_a_case_replays_as_it_did_and_is_added_again_whole(path, old_dart, runner, cli, tmp_path):
    case = read_case(path)
    status = "fails as expected" if case.failure else "passes"
    assert replay(path, in_mode(old_dart), runner).status == status
    assert cli("corpus", "add", path, "--name", "again").returncode == 0
    again = read_case(tmp_path / "corpus" / "again.json")
    assert (again.origin, again.expected, again.failure) == (case.origin, case.expected, case.failure)
    assert replay(tmp_path / "corpus" / "again.json", in_mode(old_dart), runner).status == status


def test_a_killed_campaign_resumes(restored, cli):
    folder = restored(RELEASED / "killed-campaign")
    kept = (folder / "findings" / "001-wrong-output" / "repro.dart").read_text()
    assert cli("report", folder).returncode == 1
    stopped = summary_in(folder)
    assert (stopped["programs"], stopped["unexamined"], stopped["complete"]) == (200, 1, False)
    result = cli("fuzz", "--resume", "--out", folder)
    assert result.returncode == 1, result.stderr
    summary = summary_in(folder)
    assert (summary["programs"], summary["unexamined"], summary["complete"]) == (210, 0, True)
    assert (folder / summary["findings"][0]["source"]).read_text() == kept
    assert sum(finding["occurrences"] for finding in summary["findings"]) == summary["differed"] >= 3


def test_a_finished_campaign_reports_what_it_did(restored, cli):
    folder = restored(RELEASED / "check-campaign")
    before = summary_in(folder)
    assert cli("report", folder).returncode == 0
    after = summary_in(folder)
    for key in ("findings", "results"):
        after[key] = [
            {name: new[name] for name in old} for old, new in zip(before[key], after[key], strict=True)
        ]
    assert [key for key in before if key != "coverage" and before[key] != after[key]] == []


def test_what_was_only_presumed_to_be_known_is_unexamined(restored, cli):
    def change(path, **values):
        path.write_text(json.dumps(json.loads(path.read_text()) | values))

    folder = restored(RELEASED / "killed-campaign")
    (folder / "state" / "batch-000000100.json").unlink()
    change(folder / "campaign.json", is_complete=True)
    change(folder / "findings" / "001-wrong-output" / "finding.json", known_as="some-case")
    assert cli("report", folder).returncode == 0
    change(folder / "state" / "triaged-000000001.json", is_reduced=False)
    assert cli("report", folder).returncode == 2
    assert [entry["origin"] for entry in summary_in(folder)["unexamined_differences"]] == [
        "seed 3, program 88"
    ]
