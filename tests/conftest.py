import os
import subprocess
import sys

import pytest

from harness.pool import tune_collector
from harness.properties import shared_runner
from harness.sdk import find_dart, pinned_dart
from harness.sdk.locate import sdk_folder
from machine.kernel.storage.codec import dumps
from tests.support import OLD_VM, ROOT

tune_collector()
# pytester gives each run a home folder of its own, in which Dart would be installed again.
os.environ["DARTCONFORM_CACHE"] = str(sdk_folder().parent)
os.environ["DARTCONFORM_ARCHIVE_URL"] = "http://127.0.0.1:1"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Each run of the command starts Python and a cold Dart, and an old VM is installed with npm and apt.

    `many` is two hundred large programs, which each worker would generate anew.
    """
    for item in items:
        if {"cli", "old_dart", "many"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def runner():
    """Shared within a worker, so that its VM starts once."""
    return shared_runner()


@pytest.fixture
def runner_for(runner):
    """For a case. One that hangs is given up on sooner."""
    return lambda case: runner.with_seconds(2) if case.failure and case.failure.kind == "hang" else runner


@pytest.fixture(scope="session")
def pinned():
    return pinned_dart()


@pytest.fixture(scope="session")
def old_dart():
    """A bare 32-bit VM, with bugs that have been mended since."""
    return find_dart(OLD_VM)


@pytest.fixture
def only_the_pinned_dart(pinned, tmp_path, monkeypatch):
    """Trying a finding on each other version would take a quarter of a minute."""
    cache = pinned.executable.parents[3]
    (tmp_path / "cache" / "sdks").mkdir(parents=True)
    (tmp_path / "cache" / "sdks" / pinned.executable.parents[1].name).symlink_to(pinned.executable.parents[1])
    (cache / "compilers").mkdir(exist_ok=True)
    (tmp_path / "cache" / "compilers").symlink_to(cache / "compilers")
    (cache / "node").mkdir(exist_ok=True)
    (tmp_path / "cache" / "node").symlink_to(cache / "node")
    monkeypatch.setenv("DARTCONFORM_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def only_two_darts(old_dart, only_the_pinned_dart, tmp_path):
    (tmp_path / "cache" / "sdks" / old_dart.version).symlink_to(old_dart.executable.parents[1])


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the real command in a folder of its own."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))

    def run(*arguments):
        command = [sys.executable, "-m", "harness", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=280)

    return run


@pytest.fixture
def saved(tmp_path):
    def save(program, name="program.json"):
        (tmp_path / name).write_text(dumps(program))
        return tmp_path / name

    return save
