"""Full SDKs from Dart's own archive."""

import http.client
import json
import os
import platform
import shutil
import sys
import tempfile
import urllib.request
from pathlib import Path

from harness.sdk.archives import unpack, verify_checksum
from harness.sdk.dart import SdkError, is_version

CHANNELS = ("stable", "beta", "dev")

_ARCHIVE = "https://storage.googleapis.com/dart-archive"
_SYSTEMS = {"linux": "linux", "darwin": "macos"}
_PROCESSORS = {
    "x86_64": "x64",
    "amd64": "x64",
    "aarch64": "arm64",
    "arm64": "arm64",
    "armv7l": "arm",
    "riscv64": "riscv64",
}


def archive_name() -> str:
    system, processor = _SYSTEMS.get(sys.platform), _PROCESSORS.get(platform.machine().lower())
    if system is None or processor is None:
        raise SdkError(
            f"no Dart archive is known for {sys.platform} on {platform.machine()}; install Dart and pass --dart"
        )
    return f"dartsdk-{system}-{processor}-release.zip"


def _download(path: str, folder: Path) -> Path:
    url = f"{os.environ.get('DARTCONFORM_ARCHIVE_URL', _ARCHIVE).rstrip('/')}/channels/{path}"
    target = folder / path.rpartition("/")[2]
    try:
        with urllib.request.urlopen(url, timeout=60) as response, target.open("wb") as file:
            shutil.copyfileobj(response, file)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise SdkError(
            f"cannot download {url}: {error}. Check the version and the network, or name a mirror in DARTCONFORM_ARCHIVE_URL."
        ) from None
    return target


def latest(channel: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        data = _download(f"{channel}/release/latest/VERSION", Path(folder)).read_bytes()
    try:
        version: str = json.loads(data)["version"]
        if is_version(version):
            return version
    except (ValueError, KeyError, TypeError):
        pass
    raise SdkError(f"the archive does not say which {channel} version is the latest; name a version instead")


def fetch(version: str, scratch: Path, home: Path) -> None:
    channel = next((channel for channel in CHANNELS if version.endswith(f".{channel}")), "stable")
    path = f"{channel}/release/{version}/sdk/{archive_name()}"
    checksum = _download(f"{path}.sha256sum", scratch).read_text(errors="replace").strip().partition(" ")[0]
    archive = _download(path, scratch)
    verify_checksum(archive, checksum)
    unpack(archive, scratch)
    if not (scratch / "dart-sdk" / "bin" / "dart").is_file():
        raise SdkError(
            f"{archive.name} holds no dart-sdk/bin/dart, so nothing was installed; use another mirror"
        )
    for entry in (scratch / "dart-sdk").iterdir():
        entry.rename(home / entry.name)
