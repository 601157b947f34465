import hashlib
import io
import json
import os
import shutil
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import rattler

from harness.files import LOCK
from harness.sdk import DEFAULT_VERSION, SdkError, bundled, find_dart, install, installed, official
from tests.support import (
    script,
)

FULL_SDK = """#!/bin/sh
[ "$1" = help ] && echo "Run a Dart program." || echo "Dart SDK version: {version} (stable)"
"""


def conda_channel(folder, version=None, checksum=None):
    """With one package of Dart, which like conda-forge's has no `version` file; or with none."""
    packages = {}
    (here := folder / str(rattler.Subdir.current())).mkdir(parents=True, exist_ok=True)
    if version:
        script(folder / "package" / "bin" / "dart", FULL_SDK.format(version=version))
        script(folder / "package" / "bin" / "snapshot", "a part of the SDK")
        script(folder / "package" / "info" / "index.json", "")
        archive = Path(shutil.make_archive(here / f"dart-sdk-{version}-0", "bztar", folder / "package"))
        record = {
            "name": "dart-sdk",
            "version": version,
            "build": "0",
            "build_number": 0,
            "subdir": here.name,
        }
        packages[archive.name] = record | {
            "sha256": checksum or hashlib.sha256(archive.read_bytes()).hexdigest()
        }
    (here / "repodata.json").write_text(json.dumps({"packages": packages}))
    (folder / "noarch").mkdir(exist_ok=True)
    (folder / "noarch" / "repodata.json").write_text(json.dumps({"packages": {}}))
    return folder


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DARTCONFORM_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("DART_SDK", raising=False)
    monkeypatch.setenv("DARTCONFORM_CONDA_CHANNEL", conda_channel(tmp_path / "channel").as_uri())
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


def test_where_conda_forge_has_no_build_the_official_archive_is_taken(publish, monkeypatch):
    monkeypatch.setattr("platform.machine", lambda: "aarch64")
    publish(DEFAULT_VERSION)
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
    assert [path.name for path in cache.parent.rglob("*") if path.name not in ("sdks", LOCK)] == []


def test_a_bundled_vm_with_another_checksum_is_refused(cache, tmp_path, monkeypatch):
    script(tmp_path / "bin" / "npm", f"echo other > {bundled.PACKAGE}-1.89.0.tgz")
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    with pytest.raises(SdkError, match="SHA-256"):
        install("3.7.3")
    assert installed() == {}


@pytest.mark.parametrize(
    "damage", [Path.unlink, lambda path: path.write_text(""), lambda path: path.chmod(0o644)]
)
def test_the_default_needs_no_client_and_a_damaged_install_is_repaired(
    cache, tmp_path, monkeypatch, damage, capsys
):
    conda_channel(tmp_path / "channel", DEFAULT_VERSION)
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
    home = find_dart().executable.parents[1]
    assert (home.name, (home / "version").read_text()) == (f"{DEFAULT_VERSION}-conda", f"{DEFAULT_VERSION}\n")
    install()
    assert capsys.readouterr().err == f"Installing Dart {DEFAULT_VERSION} ...\n"
    (home / "notes.txt").write_text("mine")
    damage(part := home / "bin" / "snapshot")
    install()
    assert ("a part" in part.read_text(), os.access(part, os.X_OK)) == (True, True)
    assert (home / "notes.txt").read_text() == "mine"


def test_a_failed_conda_install_says_why_and_leaves_nothing(cache, tmp_path, monkeypatch):
    conda_channel(tmp_path / "channel", "3.11.0", checksum="0" * 64)
    with pytest.raises(SdkError, match=r"cannot get Dart 3\.11\.0"):
        install("3.11.0")
    with pytest.raises(SdkError, match=r"has no Dart 3\.9\.0.*--official"):
        install("3.9.0", use_conda=True)
    with pytest.raises(SdkError, match="takes a version"):
        install("stable", use_conda=True)
    assert [path.name for path in cache.iterdir()] == [LOCK]


def test_the_order_in_which_dart_is_looked_for(cache, tmp_path, monkeypatch):
    def fake(folder, version):
        return script(folder / "bin" / "dart", f"echo 'Dart SDK version: {version}'").parent

    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
    fake(cache / f"{DEFAULT_VERSION}-conda", DEFAULT_VERSION)
    assert find_dart().version == DEFAULT_VERSION
    assert (cache / f"{DEFAULT_VERSION}-conda" / "version").read_text() == f"{DEFAULT_VERSION}\n"
    monkeypatch.setenv("PATH", str(fake(tmp_path / "a", "3.1.0")))
    assert find_dart().version == "3.1.0"
    monkeypatch.setenv("DART_SDK", str(fake(tmp_path / "b", "3.2.0").parent))
    assert find_dart().version == "3.2.0"
    assert find_dart(fake(tmp_path / "c", "3.3.0") / "dart").version == "3.3.0"
    with pytest.raises(SdkError, match="too old"):
        find_dart(fake(tmp_path / "d", "2.19.0"))
