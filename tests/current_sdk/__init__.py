"""A stand-in for Dart 3.14, which no package registry has, and a full SDK into which faults can be put."""

import shlex
import sys
from pathlib import Path

from tests.support import script


def current_sdk(folder, vm, *options):
    """Its `dart`, which wraps `vm`. `wrapper.py` has the options."""
    command = [
        sys.executable,
        "-IS",
        str(Path(__file__).with_name("wrapper.py")),
        str(vm.executable),
        *options,
    ]
    return script(folder / "bin" / "dart", f'exec {shlex.join(command)} -- "$@"')
