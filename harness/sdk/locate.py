"""Choosing a Dart, and the cache of installed ones."""

import hashlib
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import platformdirs
from filelock import FileLock

from harness.files import LOCK, staged_folder, write_atomically
from harness.sdk import bundled, conda, official
from harness.sdk.dart import Dart, SdkError, at_path, is_version, probe, release_of
from harness.sdk.manifest import is_intact, write_manifest
from harness.sdk.pin import DEFAULT_VERSION

# A folder in the cache is named by its version, and then by its source.
_BUNDLED, _OFFICIAL, _CONDA = _SOURCES = "", "-official", "-conda"
_SCRATCH = ".dartconform-"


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
    """Installs that version, or repairs its install. Of several processes that ask at once, one does the work."""
    if not _is_version_or_channel(version):
        raise SdkError(
            f"{version} is not a Dart version; give one such as {DEFAULT_VERSION}, or stable, beta or dev"
        )
    if use_conda and (use_official or version in official.CHANNELS):
        raise SdkError(
            f"--conda takes a version such as {DEFAULT_VERSION}, and goes with neither a channel nor --official"
        )
    if version in official.CHANNELS:
        version, use_official = official.latest(version), True
    with locked_cache():
        if use_official or use_conda:
            return _installed_from(_OFFICIAL if use_official else _CONDA, version)
        if (source := _cached_source(version)) is not None:
            return _installed_from(source, version)
        if version in bundled.RELEASES and bundled.runs_here():
            return _installed_from(_BUNDLED, version)
        try:
            return _installed_from(_CONDA, version)
        except conda.NoBuild:
            return _installed_from(_OFFICIAL, version)


@contextmanager
def locked_cache() -> Iterator[None]:
    try:
        sdk_folder().mkdir(parents=True, exist_ok=True)
        with FileLock(sdk_folder() / LOCK):
            yield
    except OSError as error:
        raise SdkError(
            f"cannot install into {sdk_folder()}: {error.strerror}. Name another folder in DARTCONFORM_CACHE."
        ) from None


def made_once(dart: Dart, made_from: bytes, fill: Callable[[Path], None]) -> Path:
    """A folder in the cache. Someone's own build keeps its version while it changes, so the input is part of the key."""
    folder = (
        sdk_folder().with_name("compilers") / f"{dart.version}-{hashlib.sha256(made_from).hexdigest()[:12]}"
    )
    try:
        if not folder.exists():
            folder.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(folder.parent / LOCK):
                if not folder.exists():
                    with staged_folder(folder) as staging:
                        fill(staging)
    except OSError as error:
        raise SdkError(
            f"cannot write to {folder.parent}: {error.strerror}. Name another folder in DARTCONFORM_CACHE."
        ) from None
    return folder


def _cached_source(version: str) -> str | None:
    return next((source for source in _SOURCES if (sdk_folder() / (version + source)).is_dir()), None)


def _installed_from(source: str, version: str) -> Dart:
    home = sdk_folder() / (version + source)
    # A link leads to an SDK that someone else looks after.
    if not home.is_symlink() and not is_intact(home):
        for abandoned in sdk_folder().glob(f"{_SCRATCH}*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix=_SCRATCH, dir=sdk_folder()) as scratch:
            _fetch(source, version, Path(scratch), home)
    return probe(home / "bin" / "dart")


def _fetch(source: str, version: str, scratch: Path, home: Path) -> None:
    print(f"{'Repairing' if home.exists() else 'Installing'} Dart {version} ...", file=sys.stderr)
    (fetched := scratch / "fetched").mkdir()
    {_BUNDLED: bundled, _OFFICIAL: official, _CONDA: conda}[source].fetch(version, scratch, fetched)
    probe(fetched / "bin" / "dart")
    if source == _CONDA:
        _complete(fetched, version)
    write_manifest(fetched)
    if home.exists():
        # File by file, so that whatever else is in the folder stays.
        shutil.copytree(fetched, home, copy_function=os.replace, dirs_exist_ok=True)
    else:
        fetched.rename(home)


def _complete(home: Path, version: str) -> None:
    """conda-forge's package lacks the file `version`, without which `dart analyze` crashes."""
    write_atomically(home / "version", f"{version}\n")


def _of_version(version: str) -> Dart:
    """Unlike `install`, this trusts what is in the cache, since checking it takes a second."""
    source = _cached_source(version)
    home = sdk_folder() / f"{version}{source}"
    if source is None or not (home / "bin" / "dart").exists():
        return install(version)
    if source == _CONDA and not (home / "version").exists():
        with locked_cache():
            _complete(home, version)
    return probe(home / "bin" / "dart")


def pinned_dart() -> Dart:
    """The Dart whose front end compiles a `.dart` file for the machine."""
    return _of_version(DEFAULT_VERSION)


def as_option(dart: Dart) -> str:
    """What to give to `--dart` for this very Dart."""
    is_cached = dart.executable.parents[1] == sdk_folder() / f"{dart.version}{_cached_source(dart.version)}"
    place = dart.version if is_cached else str(dart.executable)
    return f"{dart.name}={place}" if dart.name else place


def find_builds(choices: Sequence[str]) -> list[Dart]:
    """Each choice may begin with `NAME=`. Builds of one version that have no name are numbered, in the order given."""
    darts = list(map(find_dart, choices))
    for index, dart in enumerate(given := list(darts)):
        rivals = list(dict.fromkeys(other for other in given if other.label == dart.label))
        if len(rivals) > 1 and dart.name:
            raise SdkError(f"two builds are called `{dart.name}`; give each a name of its own")
        if len(rivals) > 1:
            darts[index] = replace(dart, name=f"{dart.version}+{rivals.index(dart) + 1}")
    return darts


def find_dart(choice: str | os.PathLike[str] | None = None) -> Dart:
    """Takes `choice`, which is `[NAME=]PATH|VERSION`; or else `DART_SDK`, `dart` on PATH, or the default."""
    if choice is not None:
        text = os.fspath(choice)
        if (named := re.fullmatch(r"(\w[\w.+-]*)=(.+)", text)) and not os.path.lexists(text):
            return replace(find_dart(named[2]), name=named[1])
        return (
            _of_version(text) if _is_version_or_channel(text) else at_path(Path(text).expanduser(), "--dart")
        )
    if sdk := os.environ.get("DART_SDK"):
        return at_path(Path(sdk).expanduser(), "DART_SDK")
    if on_path := shutil.which("dart"):
        return at_path(Path(on_path), "PATH")
    return pinned_dart()
