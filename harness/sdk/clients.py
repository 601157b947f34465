"""Calling a package client. Only the old 32-bit VMs need one."""

import os
import shutil
import subprocess
from pathlib import Path

from harness.sdk.dart import SdkError


def call_client(tool: str, *arguments: str, folder: Path, remedy: str) -> None:
    """It runs in `folder`, and is looked for on PATH and then in that folder's `bin`."""
    remedy = f"{remedy}, or take Dart's own archive with `dartconform sdk install --official VERSION`."
    path = os.pathsep.join([os.environ.get("PATH", ""), str(folder / "bin")])
    if (executable := shutil.which(tool, path=path)) is None:
        raise SdkError(f"installing this Dart needs `{tool}`, which is not on PATH. {remedy}")
    result = subprocess.run(
        [executable, *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        env={**os.environ, "PATH": path},
    )
    if result.returncode != 0:
        raise SdkError(
            f"`{tool}` failed while installing Dart: {' '.join(result.stderr.split())[-400:]}\n{remedy}"
        )
