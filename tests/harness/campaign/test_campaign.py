import itertools
import os
import re
import shlex
import signal
import subprocess
import sys
from functools import partial
from xml.etree import ElementTree

import psutil
import pytest

import generators.program
from harness.backends import in_mode
from harness.bugs.store import case_files, read_case
from harness.campaign.folder import CampaignFolder
from harness.inputs import input_of
from harness.lifecycle import run_campaign
from harness.model.expectation import Prints
from harness.model.settings import Settings
from harness.model.tally import Tally
from harness.subjects import Tree, written
from harness.triage.comparing import Entry
from machine import Outcome
from tests.support import (
    ROOT,
    SMALL,
    assert_one_clear_error,
    comparer_for,
    program,
    running_dart,
    script,
    show,
    summary_in,
    target_command,
    throw,
    wait_for,
)


def test_a_planted_fault_is_found_shrunk_shown_and_replayed(cli, tmp_path):
    fault = ("--semantics", "mutant:finally-skipped-on-break", "--features", "loops,exceptions", "--size", 1)
    result = cli("fuzz", *fault, "--seed", 4, "--programs", 5, "--mode", "plain", "--jobs", 1, "--out", "o")
    assert result.returncode == 1, result.stderr
    (finding,) = summary_in(tmp_path / "o")["findings"]
    source = (tmp_path / "o" / finding["source"]).read_text()
    assert (finding["blame"], finding["known"], finding["confirmed"]) == ("machine", False, "alone")
    assert source.count("\n") <= 15
    assert "finally" in source
    assert "    void main() {" in result.stdout
    assert "first difference, at line 1" in result.stdout
    files = {path.name for path in (tmp_path / "o" / finding["source"]).parent.iterdir()}
    assert files >= {"repro.dart", "program.json", "expected.txt", "actual.txt", "command.txt", "report.md"}
    assert ElementTree.parse(tmp_path / "o" / "junit.xml").find("testsuite").get("failures") == "1"
    replay = shlex.split(re.search(r"replay: dartconform (.*)", result.stdout)[1])
    assert cli(*replay, "--no-reduce").returncode == 1
    assert cli("corpus", "add", "o").stdout.startswith("corpus/case-")


@pytest.mark.parametrize(
    ("name", "blame"),
    [("int-double-comparison", "runtime"), ("assignment-promotes-to-supertype", "front-end")],
)
def test_a_known_bug_is_counted_and_does_not_fail_the_run(cli, tmp_path, name, blame):
    result = cli(
        "check",
        ROOT / "corpus" / f"{name}.json",
        "--dart",
        "3.7.3",
        "--mode",
        "plain",
        "--no-reduce",
        "--out",
        "o",
    )
    assert result.returncode == 0, result.stderr
    (finding,) = summary_in(tmp_path / "o")["findings"]
    assert (finding["known"], finding["known_as"], finding["blame"]) == (True, name, blame)


def test_a_command_template_is_a_target(cli, saved, dart, tmp_path):
    real = target_command(dart)
    targets = ("--target", f"vm={real}", "--target", f"mute={real} > /dev/null")
    assert (
        cli("check", saved(program(show(1), throw(2))), *targets, "--no-reduce", "--out", "o").returncode == 1
    )
    assert summary_in(tmp_path / "o")["targets"] == {
        "vm": {"programs": 1, "differed": 0},
        "mute": {"programs": 1, "differed": 1},
    }
    assert cli("corpus", "add", "o").returncode == 0
    (case,) = case_files(tmp_path / "corpus")
    assert read_case(case).failure.versions == {}
    assert "1 passes" in cli("corpus", "verify").stdout


def test_each_way_of_going_wrong_is_a_difference_of_its_own(pinned, runner):
    tree, backends = Tree(program(show(1))), [in_mode(pinned, f"--{name}") for name in "abc"]
    row = dict(zip(backends, [Outcome(("2",)), Outcome(("3",)), Outcome(("2",))], strict=True))
    with written([tree]) as sources, runner.batch(sources) as batch:
        entry = Entry("p", "", tree, sources[0], batch, Prints(Outcome(("1",))))
        found = comparer_for(runner).differences(entry, row, Tally())
    names = [backend.name for backend in backends]
    assert [(d.name, d.failing) for d in found] == [("p", (names[0], names[2])), ("p-1", (names[1],))]


def test_a_dart_older_than_the_language_does_not_apply(cli, saved, pinned, tmp_path):
    text = f'[ "$1" = --version ] && echo "Dart SDK version: 3.4.0" || exec {pinned.executable} "$@"'
    older, path = script(tmp_path / "dart", text), saved(program(show(1), language="3.5"))
    assert_one_clear_error(cli("check", path, "--dart", older), "it is written in Dart 3.5")
    assert (
        cli(
            "check", path, "--dart", older, "--dart", pinned.version, "--mode", "plain", "--out", "o"
        ).returncode
        == 0
    )
    assert list(summary_in(tmp_path / "o")["targets"]) == [f"{pinned.version}/plain"]


def test_shards_share_the_programs_and_report_merges_them(cli, tmp_path):
    for shard in (1, 2):
        assert (
            cli(
                "fuzz", *SMALL, "--programs", 110, "--shard", f"{shard}/2", "--jobs", 1, "--out", f"s{shard}"
            ).returncode
            == 0
        )
    assert cli("report", "s1", "s2", "--out", "all").returncode == 0
    assert [summary_in(tmp_path / name)["agreed"] for name in ("s1", "s2", "all")] == [100, 10, 110]
    assert_one_clear_error(cli("fuzz", *SMALL, "--out", "s1"), "--resume")
    assert_one_clear_error(cli("fuzz", "--resume", "--seed", 2, "--out", "s1"), "another `seed`")


def assert_each_program_ran_once(folder, count):
    numbers = [
        number for batch in CampaignFolder(folder).batches() for number in range(batch.start, batch.stop)
    ]
    summary = summary_in(folder)
    assert (numbers, summary["agreed"], summary["complete"]) == (list(range(count)), count, True)


@pytest.fixture
def running(cli, tmp_path):
    """A campaign that has finished its first batch, with its worker and its Dart at work."""
    command = [
        sys.executable,
        "-m",
        "harness",
        "fuzz",
        *SMALL,
        "--programs",
        "300",
        "--jobs",
        "1",
        "--out",
        "o",
    ]
    # A shell that runs the tests in the background has them ignore Ctrl-C.
    heed_interrupts = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with psutil.Popen(
        command,
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=heed_interrupts,
    ) as process:
        wait_for(lambda: list(tmp_path.glob("o/state/batch-*.json")))
        yield process
        if process.poll() is None:
            process.kill()


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT], ids=["kill", "interrupt"])
def test_a_stopped_campaign_leaves_no_process_and_resumes(running, cli, tmp_path, stop):
    descendants = wait_for(lambda: running_dart(running) and running.children(recursive=True))
    running.send_signal(stop)
    running.wait()
    wait_for(lambda: all(map(is_gone, descendants)))
    if stop == signal.SIGINT:
        assert (running.returncode, summary_in(tmp_path / "o")["complete"]) == (2, False)
    first = (tmp_path / "o/state/batch-000000000.json").stat()
    assert cli("fuzz", "--resume", "--out", "o").returncode == 0
    assert (tmp_path / "o/state/batch-000000000.json").stat().st_ino == first.st_ino
    assert_each_program_ran_once(tmp_path / "o", 300)


def test_a_dead_worker_is_replaced(running, tmp_path):
    next(child for child in running.children() if "popen_loky" in " ".join(child.cmdline())).kill()
    assert running.wait() == 0
    assert_each_program_ran_once(tmp_path / "o", 300)


@pytest.mark.slow
def test_a_full_disk_stops_the_campaign_with_its_work_intact(dart, tmp_path, monkeypatch):
    def fill_disk(progress):
        if progress.done:
            monkeypatch.setattr(
                os, "fsync", lambda _: (_ for _ in ()).throw(OSError(28, "No space left on device"))
            )

    with pytest.raises(OSError, match="No space"):
        run_campaign(
            tmp_path,
            Settings((dart,), ("plain",), programs=105, features=("basics",), size=1),
            watch=fill_disk,
        )
    monkeypatch.undo()
    assert [batch.stop for batch in CampaignFolder(tmp_path).batches()] == [1]
    run_campaign(tmp_path, None)
    assert_each_program_ran_once(tmp_path, 105)


def test_a_fault_of_the_generator_costs_one_program(dart, runner, monkeypatch):
    generate, calls = generators.program.generate, itertools.count()

    def faulty(*arguments):
        if next(calls) == 1:
            raise IndexError("nothing to pick")
        return generate(*arguments)

    monkeypatch.setattr(generators.program, "generate", faulty)
    batch = input_of(Settings((dart,), ("plain",), features=("basics",), size=1)).compare(
        0, 3, comparer_for(runner)
    )
    assert (batch.stop, batch.tally.agreed, batch.tally.invalid) == (3, 2, 1)
    assert batch.tally.problems == ["seed 0, program 1: the generator raised IndexError('nothing to pick')"]


def test_a_series_is_generated_once_however_it_is_cut(dart, runner, monkeypatch):
    generate, calls = generators.program.generate, []
    monkeypatch.setattr(generators.program, "generate", lambda *given: calls.append(1) or generate(*given))
    generated = input_of(Settings((dart,), ("plain",), features=("basics",), size=1))
    agreed = [generated.compare(*cut, comparer_for(runner)).tally.agreed for cut in ((0, 1), (1, 4), (4, 6))]
    assert (agreed, len(calls)) == ([1, 3, 2], 6)
