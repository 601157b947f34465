"""Node, which runs what the web compilers make."""

import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from harness.files import scratch_folder, staged_folder
from harness.sdk import conda
from harness.sdk.locate import locked_cache, sdk_folder

# The first that runs WasmGC as dart2wasm writes it.
_OLDEST = 22
_INSTALLED = 24


def _is_new_enough(executable: str | Path) -> bool:
    try:
        said = subprocess.run([executable, "--version"], capture_output=True, text=True, timeout=60).stdout
    except (OSError, subprocess.TimeoutExpired):
        return False
    version = re.match(r"v(\d+)\.", said)
    return version is not None and int(version[1]) >= _OLDEST


@cache
def find_node() -> Path:
    """The one on PATH if it is new enough. Otherwise conda-forge's, which is installed or repaired if need be."""
    if (on_path := shutil.which("node")) and _is_new_enough(on_path):
        return Path(on_path)
    home = sdk_folder().with_name("node") / str(_INSTALLED)
    if not _is_new_enough(executable := home / "bin" / "node"):
        with locked_cache():
            if not _is_new_enough(executable):
                print(f"Installing Node {_INSTALLED} ...", file=sys.stderr)
                shutil.rmtree(home, ignore_errors=True)
                with scratch_folder() as scratch, staged_folder(home) as staging:
                    conda.create_environment(f"nodejs {_INSTALLED}.*", scratch, staging)
    return executable
