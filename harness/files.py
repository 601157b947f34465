"""Writing files and folders so that a reader sees all of one or none of it; and scratch space."""

import json
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from machine.errors import DartconformError

# Taking a lock empties its file, so the name must be one that no user has.
LOCK = ".dartconform.lock"


def refuse_to_overwrite(paths: Iterable[Path], remedy: str = "choose another --out") -> None:
    """Of the files that a command is about to write, and has not written before."""
    if taken := next((path for path in paths if os.path.lexists(path)), None):
        raise DartconformError(f"{taken} is in the way, and would be overwritten; move it, or {remedy}")


def _temporary_beside(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.tmp")


def write_atomically(path: Path, text: str) -> None:
    temporary = _temporary_beside(path)
    try:
        with temporary.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write_json(path: Path, document: Any) -> None:
    write_atomically(path, json.dumps(document, indent=1) + "\n")


def holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes() == text.encode(errors="backslashreplace")


@contextmanager
def staged_folder(path: Path) -> Iterator[Path]:
    """A new folder to fill, which appears at `path` only if the block completes."""
    staging = _temporary_beside(path)
    staging.mkdir()
    try:
        yield staging
        staging.rename(path)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    folder = Path(tempfile.mkdtemp(prefix="dartconform-"))
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
