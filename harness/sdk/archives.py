"""Verifying and unpacking what was downloaded."""

import hashlib
import shutil
import stat
import tarfile
import zipfile
from pathlib import Path, PurePosixPath
from typing import IO

from harness.sdk.dart import SdkError


def verify_checksum(archive: Path, expected: str) -> None:
    with archive.open("rb") as file:
        found = hashlib.file_digest(file, "sha256").hexdigest()
    if found != expected.lower():
        raise SdkError(
            f"{archive.name} has the SHA-256 {found}, not {expected}, so nothing was installed. "
            "Try again; if it repeats, the mirror is serving another file."
        )


def _write(source: IO[bytes], name: str, mode: int, folder: Path) -> None:
    relative = PurePosixPath(name)
    if relative.is_absolute() or ".." in relative.parts or "\\" in name:
        raise SdkError(
            f"the archive's entry {name} leads out of its folder, so nothing was installed; use another mirror"
        )
    target = folder / relative
    target.parent.mkdir(parents=True, exist_ok=True)
    with target.open("wb") as file:
        shutil.copyfileobj(source, file)
    target.chmod(0o755 if mode & 0o111 else 0o644)


def unpack(archive: Path, folder: Path) -> None:
    """Writes regular files only, and only below `folder`: no links, devices or special mode bits."""
    try:
        if zipfile.is_zipfile(archive):
            with zipfile.ZipFile(archive) as zipped:
                for entry in zipped.infolist():
                    mode = entry.external_attr >> 16
                    if not entry.is_dir() and not stat.S_ISLNK(mode):
                        _write(zipped.open(entry), entry.filename, mode, folder)
        else:
            with tarfile.open(archive) as tarred:
                for member in tarred:
                    if member.isfile() and (source := tarred.extractfile(member)):
                        _write(source, member.name, member.mode, folder)
    except (tarfile.TarError, zipfile.BadZipFile, EOFError):
        raise SdkError(
            f"{archive.name} is not a whole archive, so nothing was installed; try again"
        ) from None
