"""Calling a package client."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from harness.sdk.dart import SdkError


def _search_path() -> str:
    # `make setup` puts npm beside Python when the machine has none.
    return os.pathsep.join([os.environ.get("PATH", ""), str(Path(sys.executable).parent)])


def find_client(tool: str) -> str | None:
    return shutil.which(tool, path=_search_path())


def call_client(tool: str, *arguments: str, folder: Path, remedy: str) -> None:
    remedy = f"{remedy}, or take Dart's own archive with `dartconform sdk install --official VERSION`."
    if (executable := find_client(tool)) is None:
        raise SdkError(f"installing Dart needs `{tool}`, which is not on PATH. {remedy}")
    result = subprocess.run(
        [executable, *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        env={**os.environ, "PATH": _search_path()},
    )
    if result.returncode != 0:
        raise SdkError(
            f"`{tool}` failed while installing Dart: {' '.join(result.stderr.split())[-400:]}\n{remedy}"
        )
