"""Writing files and folders so that a reader sees all of one or none of it; and scratch space."""

import json
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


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


@contextmanager
def staged_folder(path: Path) -> Iterator[Path]:
    """A folder to fill, which appears at `path` only if the block completes."""
    staging = _temporary_beside(path)
    staging.mkdir()
    try:
        yield staging
        if path.exists():
            shutil.rmtree(path)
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
