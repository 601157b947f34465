"""Running the command of this checkout, or of an earlier commit, on one core."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]
LAST_RELEASE = "b99a7ae"


@contextmanager
def checkout_of(commit: str) -> Iterator[Path]:
    """It needs the project's git history. Its modules are compiled, so that no timing pays for that."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, stdout=subprocess.PIPE)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        subprocess.run([sys.executable, "-m", "compileall", "-q", folder], check=True)
        yield Path(folder)


def fuzz_on_one_core(checkout: Path, core: int, *options: str) -> None:
    """All of its processes share that core, so its time is processor time if nothing else runs there."""
    subprocess.run(
        [sys.executable, "-m", "harness", "fuzz", "--jobs=1", *options],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: os.sched_setaffinity(0, {core}),
    )
