import hashlib
import io
import json
import os
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from harness.sdk import SdkError, bundled, find_dart, install, installed, official
from tests.support import (
    script,
)

FULL_SDK = """#!/bin/sh
[ "$1" = help ] && echo "Run a Dart program." || echo "Dart SDK version: {version} (stable)"
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DARTCONFORM_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("DART_SDK", raising=False)
    return tmp_path / "cache" / "sdks"


@pytest.fixture
def publish(tmp_path, monkeypatch, cache):
    """Puts an archive on a loopback server. Its `requests` are the paths that were asked for."""
    requests = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.path)

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path / "site"))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("DARTCONFORM_ARCHIVE_URL", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def put(version, channel="stable", checksum=None, extra="dart-sdk/version"):
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as archive:
            entry = zipfile.ZipInfo("dart-sdk/bin/dart")
            entry.external_attr = 0o100755 << 16
            archive.writestr(entry, FULL_SDK.format(version=version))
            archive.writestr(extra, version)
        release = tmp_path / "site" / "channels" / channel / "release"
        (release / version / "sdk").mkdir(parents=True)
        (release / "latest").mkdir(exist_ok=True)
        (release / "latest" / "VERSION").write_text(json.dumps({"version": version}))
        (path := release / version / "sdk" / official.archive_name()).write_bytes(data.getvalue())
        Path(f"{path}.sha256sum").write_text(
            f"{checksum or hashlib.sha256(data.getvalue()).hexdigest()} *{path.name}\n"
        )

    put.requests = requests
    yield put
    server.shutdown()
    server.server_close()


def test_an_official_sdk_is_installed_and_runs_a_file_straight_on_the_vm(publish):
    publish("3.9.0-1.0.dev", "dev")
    dart = install("dev", use_official=True)
    assert list(installed()) == ["3.9.0-1.0.dev-official"]
    assert dart.run_command(Path("p.dart"), ["--no-use-osr", "--enable-asserts"])[1:] == [
        "--no-use-osr",
        "--enable-asserts",
        "p.dart",
    ]
    assert find_dart("3.9.0-1.0.dev") == dart


def test_off_x86_64_linux_the_official_archive_is_the_default(publish, monkeypatch):
    monkeypatch.setattr("platform.machine", lambda: "aarch64")
    publish("3.7.3")
    assert install().is_full_sdk
    assert any("arm64" in path for path in publish.requests)


def test_workers_that_start_at_once_install_once(publish, cli):
    publish("3.8.0")
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda _: cli("sdk", "install", "--official", "3.8.0"), range(3)))
    assert {(result.returncode, result.stdout.strip()) for result in results} == {
        (0, str(installed()["3.8.0-official"]))
    }
    assert sum(path.endswith(".zip") for path in publish.requests) == 1


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"checksum": "0" * 64}, "SHA-256"),
        ({"extra": "dart-sdk/../../escaped"}, "leads out"),
        ({"channel": "beta"}, "cannot download"),
    ],
)
def test_a_bad_download_leaves_nothing_behind(publish, cache, fault, message):
    publish("3.8.0", **fault)
    with pytest.raises(SdkError, match=message):
        install("3.8.0", use_official=True)
    assert [path.name for path in cache.parent.rglob("*") if path.name not in ("sdks", ".lock")] == []


def test_a_bundled_vm_with_another_checksum_is_refused(cache, tmp_path, monkeypatch):
    script(tmp_path / "bin" / "npm", f"echo other > {bundled.PACKAGE}-1.89.0.tgz")
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    with pytest.raises(SdkError, match="SHA-256"):
        install()
    assert installed() == {}


def test_a_failed_conda_install_says_why_and_leaves_nothing(cache, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr("sys.executable", str(tmp_path / "bin" / "python"))
    with pytest.raises(SdkError, match="Install one of micromamba"):
        install("3.12.1", use_conda=True)
    script(tmp_path / "bin" / "conda", "echo no such package >&2; exit 1")
    with pytest.raises(SdkError, match="no such package\nSee the versions with `conda search"):
        install("3.12.1", use_conda=True)
    with pytest.raises(SdkError, match="takes a version"):
        install("stable", use_conda=True)
    assert installed() == {}


def test_the_order_in_which_dart_is_looked_for(cache, tmp_path, monkeypatch):
    def fake(folder, version):
        return script(folder / "bin" / "dart", f"echo 'Dart SDK version: {version}'").parent

    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
    fake(cache / "3.7.3", "3.7.3")
    assert find_dart().version == "3.7.3"
    monkeypatch.setenv("PATH", str(fake(tmp_path / "a", "3.1.0")))
    assert find_dart().version == "3.1.0"
    monkeypatch.setenv("DART_SDK", str(fake(tmp_path / "b", "3.2.0").parent))
    assert find_dart().version == "3.2.0"
    assert find_dart(fake(tmp_path / "c", "3.3.0") / "dart").version == "3.3.0"
    with pytest.raises(SdkError, match="too old"):
        find_dart(fake(tmp_path / "d", "2.19.0"))
