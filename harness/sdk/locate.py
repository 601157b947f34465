"""Choosing a Dart, and the cache of installed ones."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import platformdirs
from filelock import FileLock

from harness.files import staged_folder
from harness.sdk import bundled, conda, official
from harness.sdk.dart import Dart, SdkError, at_path, is_version, probe, release_of

DEFAULT_VERSION = "3.7.3"
# By what follows the version in the name of its folder.
_SOURCES = {"": bundled.fetch, "-official": official.fetch, "-conda": conda.fetch}


def sdk_folder() -> Path:
    cache = os.environ.get("DARTCONFORM_CACHE") or platformdirs.user_cache_dir("dartconform")
    return Path(cache).absolute() / "sdks"


def installed() -> dict[str, Path]:
    """The executables in the cache by name, oldest first. A full SDK's name ends in `-official` or `-conda`."""
    found = {path.parent.parent.name: path for path in sdk_folder().glob("[0-9]*/bin/dart")}
    return dict(sorted(found.items(), key=lambda entry: (release_of(entry[0]), entry[0])))


def _is_version_or_channel(text: str) -> bool:
    return text in official.CHANNELS or is_version(text)


def install(version: str = DEFAULT_VERSION, use_official: bool = False, use_conda: bool = False) -> Dart:
    """Safe when several processes ask at once: one installs, the others wait for it."""
    if not _is_version_or_channel(version):
        raise SdkError(
            f"{version} is not a Dart version; give one such as {DEFAULT_VERSION}, or stable, beta or dev"
        )
    if use_conda and (use_official or version in official.CHANNELS):
        raise SdkError(
            "--conda takes a version such as 3.12.1, and goes with neither a channel nor --official"
        )
    source = "-conda" if use_conda else "-official" if use_official or not bundled.runs_here() else ""
    if not source and version not in bundled.RELEASES:
        raise SdkError(
            f"Dart {version} is not among the bundled VMs ({', '.join(bundled.RELEASES)}). "
            f"Take Dart's own archive with `dartconform sdk install --official {version}`, or conda-forge's with `--conda`."
        )
    if version in official.CHANNELS:
        version = official.latest(version)
    home = sdk_folder() / (version + source)
    executable = home / "bin" / "dart"
    if not executable.exists():
        try:
            home.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(home.parent / ".lock"):
                if not executable.exists():
                    _install_into(home, version, source)
        except OSError as error:
            raise SdkError(
                f"cannot install into {home.parent}: {error.strerror}. Name another folder in DARTCONFORM_CACHE."
            ) from None
    return probe(executable)


def _install_into(home: Path, version: str, source: str) -> None:
    print(f"Installing Dart {version} ...", file=sys.stderr)
    for abandoned in home.parent.glob(".*.tmp"):
        shutil.rmtree(abandoned, ignore_errors=True)
    with tempfile.TemporaryDirectory(".tmp", ".", home.parent) as scratch, staged_folder(home) as staging:
        _SOURCES[source](version, Path(scratch), staging)
        probe(staging / "bin" / "dart")


def _of_version(version: str) -> Dart:
    cached = installed()
    executable = next((cached[version + source] for source in _SOURCES if version + source in cached), None)
    return probe(executable) if executable else install(version)


def pinned_dart() -> Dart:
    """The Dart whose front end writes the Kernel format that we read."""
    return _of_version(DEFAULT_VERSION)


def find_dart(choice: str | os.PathLike[str] | None = None) -> Dart:
    """Takes `choice` (a path or a version), `DART_SDK`, `dart` on PATH, the cache, or installs the default."""
    if choice is not None:
        text = os.fspath(choice)
        return (
            _of_version(text) if _is_version_or_channel(text) else at_path(Path(text).expanduser(), "--dart")
        )
    if sdk := os.environ.get("DART_SDK"):
        return at_path(Path(sdk).expanduser(), "DART_SDK")
    if on_path := shutil.which("dart"):
        return at_path(Path(on_path), "PATH")
    return pinned_dart()
