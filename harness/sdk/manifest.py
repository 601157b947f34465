"""The list of an installed SDK's files, by which damage is noticed."""

import json
import os
import zlib
from pathlib import Path

from harness.files import write_json

_NAME = ".dartconform-files.json"


def _fingerprint(path: Path) -> list[int]:
    return [zlib.crc32(path.read_bytes()), os.access(path, os.X_OK)]


def write_manifest(home: Path) -> None:
    files = sorted(path for path in home.rglob("*") if path.is_file())
    write_json(home / _NAME, {path.relative_to(home).as_posix(): _fingerprint(path) for path in files})


def is_intact(home: Path) -> bool:
    """An install without a manifest cannot be vouched for."""
    try:
        files = json.loads((home / _NAME).read_bytes())
        return all(_fingerprint(home / name) == fingerprint for name, fingerprint in files.items())
    except (OSError, ValueError):
        return False
