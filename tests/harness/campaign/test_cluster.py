"""Campaigns on a real scheduler and real workers, all on loopback."""

import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import ExitStack, suppress

import psutil
import pytest
from distributed import Client

from harness.campaign.folder import CampaignFolder
from harness.sdk.locate import sdk_folder
from harness.signature import family
from tests.support import (
    ROOT,
    SMALL,
    after_the_trial,
    assert_one_clear_error,
    running_dart,
    script,
    summary_in,
    wait_for,
)

pytestmark = pytest.mark.slow

LOOPBACK = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard")
# Some of these programs show the planted fault, and others a known bug.
CAMPAIGN = (
    *("fuzz", "--seed", "3", "--programs", "100", "--size", "1", "--features", "loops,exceptions,async"),
    *("--mode", "plain", "--semantics", "mutant:catch-needs-exact-type"),
)


def kill(process):
    with suppress(psutil.NoSuchProcess):
        process.kill()
    process.wait()


class Cluster:
    def __init__(self, folder, stack):
        self._folder, self._stack = folder, stack
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "scheduler", "--port", "0", "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def _start(self, name, *arguments, **variables):
        home = self._folder / name
        home.mkdir(exist_ok=True)
        command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
        environment = os.environ | {"TMPDIR": str(home)} | variables
        process = psutil.Popen(command, cwd=home, env=environment, stderr=subprocess.DEVNULL)
        self._stack.callback(kill, process)
        return process

    def size(self):
        with Client(self.address, set_as_default=False) as client:
            return len(client.nthreads())

    def add_worker(self, name, **variables):
        """Its Darts are in a cache of its own, so a path of the coordinator's would show."""
        cache = self._folder / f"{name}-cache"
        cache.mkdir()
        (cache / "sdks").symlink_to(sdk_folder())
        arguments = ("worker", self.address, "--name", name, "--nthreads", "1", "--no-nanny")
        return self._start(name, *arguments, **{"DARTCONFORM_CACHE": str(cache)} | variables)


@pytest.fixture
def cluster(tmp_path, cli, pinned):
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def comparable(path):
    """A finding's number and its example depend on what arrives first, so it is told by the differences under it."""
    folder, summary = CampaignFolder(path), summary_in(path)
    counts = {key: value for key, value in summary.items() if key not in ("seconds", "findings")}
    occurrences = Counter((listed["known_as"], listed["occurrences"]) for listed in summary["findings"])
    findings = {
        tuple(sorted(record.difference for record in folder.triaged() if record.finding == name)): (
            family(finding.kind),
            finding.blame,
            finding.known_as,
            finding.backend,
        )
        for name, finding in folder.findings().items()
    }
    return counts, occurrences, findings


def test_a_cluster_that_loses_a_worker_ends_as_a_local_run_does(cluster, cli, tmp_path):
    doomed, survivor = cluster.add_worker("doomed"), cluster.add_worker("survivor")
    command = [sys.executable, "-m", "harness", *CAMPAIGN, "--cluster", cluster.address, "--out", "remote"]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as run:
        wait_for(lambda: list(tmp_path.glob("remote/state/batch-*.json")) and running_dart(doomed))
        kill(doomed)
        said = run.communicate(timeout=280)[1]
    assert run.returncode == 1, said
    assert "worker doomed at" in said
    assert cli(*CAMPAIGN, "--jobs", 1, "--out", "local").returncode == 1
    assert comparable(tmp_path / "remote") == comparable(tmp_path / "local")
    assert {listed["known"] for listed in summary_in(tmp_path / "remote")["findings"]} == {True, False}
    wait_for(lambda: not running_dart(survivor))


def test_a_cluster_examines_what_a_local_run_left(cluster, cli, pinned, tmp_path):
    marking = '[ -z "$MARK" ] || touch "$MARK"'
    crashing = after_the_trial(pinned, f"{marking}; echo 'a.cc: 1: error: broken' >&2; exit 134")
    cli("fuzz", *SMALL, "--programs", 30, "--no-reduce", "--target", crashing, "--out", "o")
    assert summary_in(tmp_path / "o")["unexamined"] > 0
    cluster.add_worker("helper", MARK=str(tmp_path / "ran-on-the-worker"))
    result = cli("triage", "o", "--cluster", cluster.address)
    assert result.returncode == 1, result.stderr
    assert (tmp_path / "ran-on-the-worker").exists()
    summary = summary_in(tmp_path / "o")
    assert (summary["unexamined"], summary["findings"][0]["occurrences"]) == (0, 30)


def test_a_worker_with_other_code_or_another_dart_is_refused_by_name(cluster, cli, pinned, tmp_path):
    for package in ("machine", "generators", "harness", "corpus"):
        shutil.copytree(ROOT / package, tmp_path / "edited" / package)
    with (tmp_path / "edited" / "machine" / "engine.py").open("a") as file:
        file.write("# edited\n")
    cluster.add_worker("edited", PYTHONPATH=str(tmp_path / "edited"))
    script(
        tmp_path / "odd" / "sdks" / f"{pinned.version}-conda" / "bin" / "dart",
        'echo "Dart SDK version: 3.4.0"',
    )
    cluster.add_worker("older", DARTCONFORM_CACHE=str(tmp_path / "odd"), DART_SDK="")
    wait_for(lambda: cluster.size() == 2)
    result = cli("fuzz", *SMALL, "--dart", pinned.version, "--cluster", cluster.address, "--out", "o")
    assert_one_clear_error(result, "every worker of the cluster was refused")
    refusals = dict(line.split(" at ", 1) for line in result.stderr.splitlines() if " is refused: " in line)
    assert "it has dartconform 0." in refusals["worker edited"]
    assert f"it has Dart 3.4.0 where the campaign has {pinned.version}" in refusals["worker older"]


def test_a_paused_worker_does_not_hold_the_campaign_up(cluster, tmp_path):
    def pause(dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = 1e-9

    cluster.add_worker("short"), cluster.add_worker("roomy")
    wait_for(lambda: cluster.size() == 2)
    command = [
        sys.executable,
        "-m",
        "harness",
        "fuzz",
        *SMALL,
        "-n",
        "300",
        "--cluster",
        cluster.address,
        "--out",
        "o",
    ]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        wait_for(lambda: list(tmp_path.glob("o/state/batch-*.json")))
        with Client(cluster.address, set_as_default=False) as client:
            workers = client.scheduler_info()["workers"]
            client.run(pause, workers=[address for address in workers if workers[address]["name"] == "short"])
        said = run.communicate(timeout=200)[1]
    assert (run.returncode, summary_in(tmp_path / "o")["agreed"]) == (0, 300), said
    assert "is paused for lack of memory" in said


def test_a_worker_that_has_forgotten_the_campaign_is_enrolled_again(cluster, tmp_path):
    """So has one that restarts at the same address between two roll calls."""
    cluster.add_worker("forgetful")
    command = [
        sys.executable,
        "-m",
        "harness",
        "fuzz",
        *SMALL,
        "-n",
        "150",
        "--cluster",
        cluster.address,
        "--out",
        "o",
    ]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        wait_for(lambda: list(tmp_path.glob("o/state/batch-*.json")))
        with Client(cluster.address, set_as_default=False) as client:
            client.run(exec, "from harness.campaign.workers import remote; remote._campaigns.clear()")
        said = run.communicate(timeout=200)[1]
    assert (run.returncode, summary_in(tmp_path / "o")["agreed"]) == (0, 150), said


def test_an_address_that_is_no_schedulers_is_a_clear_error(cli, tmp_path):
    assert_one_clear_error(
        cli("fuzz", *SMALL, "--cluster", "odd://127.0.0.1:1", "--out", "o"), "dask scheduler"
    )
    assert not (tmp_path / "o").exists()
