import os
import re
import shutil
import socket
import subprocess
import sys

import pytest

from tests.support import ROOT, nightly

pytestmark = pytest.mark.release


@pytest.fixture
def checkout(tmp_path):
    """The working tree, as a repository of its own."""
    copy = tmp_path / "checkout"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".*", "out", "build", "*.egg-info", "__pycache__")
    )
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "all"]):
        subprocess.run(["git", *command], cwd=copy, check=True)
    return copy


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_fuzz_runs_when_installed_outside_the_checkout(checkout, tmp_path, source):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def call(*command):
        return subprocess.run(
            command, cwd=tmp_path, env=environment, check=True, capture_output=True, text=True
        ).stdout

    call(sys.executable, "-m", "venv", "env")
    requirement = f"git+{checkout.as_uri()}"
    if source == "wheel":
        call("env/bin/pip", "wheel", "--no-deps", "--wheel-dir", "wheels", checkout)
        (requirement,) = (tmp_path / "wheels").iterdir()
    call("env/bin/pip", "install", requirement)
    shutil.rmtree(checkout)
    assert "5 agreed" in call(
        "env/bin/dartconform", "fuzz", "--programs", "5", "--seed", "1", "--features", "loops"
    )
    assert (
        call(
            "env/bin/python", "-c", "from harness.bugs.store import *; print(len(case_files(SHIPPED)))"
        ).strip()
        != "0"
    )


def test_the_nightly_script_leaves_new_cases(tmp_path):
    result = nightly(
        tmp_path,
        "--semantics",
        "draft",
        "--size",
        "1",
        "--mode",
        "plain",
        "--jobs",
        "1",
        "--reduce-time",
        "3s",
        "--features",
        "switch,loops",
        # So short a night has one program, and this seed's first shows a gap of the draft's.
        SEED=3,
    )
    assert result.returncode == 1, result.stderr
    assert re.match(r"nightly: seed \d+", result.stdout)
    assert {path.suffix for path in (tmp_path / "corpus").iterdir()} == {".json", ".dart"}


def test_properties_run_on_a_remote_xdist_worker(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    server_command = [sys.executable, "-u", "-m", "execnet.script.socketserver", address]
    # xdist copies pytest itself into the worker's folder, so that must not be the checkout.
    with subprocess.Popen(
        server_command,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            assert "Entering Accept loop" in "".join(server.stdout.readline() for _ in range(1))
            command = [
                sys.executable,
                "-m",
                "pytest",
                "--dist",
                "load",
                "--tx",
                f"socket={address}",
                "--programs",
                "2",
            ]
            result = subprocess.run(
                [*command, "--pyargs", "tests.conformance.test_generated::test_control"],
                cwd=ROOT,
                capture_output=True,
                text=True,
                timeout=200,
            )
        finally:
            server.kill()
    assert "1 passed" in result.stdout, result.stdout
