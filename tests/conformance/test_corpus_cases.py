import json
import warnings

import pytest

from dartconform_pytest import OPTIONS
from harness.bugs.replaying import replay_in_modes
from harness.bugs.store import SHIPPED, case_files, read_case


def with_its_marks(path):
    """A release build, or a whole-program build for the web, takes as long as ten other cases."""
    failure = json.loads(path.read_bytes()).get("failure") or {}
    return pytest.param(
        path,
        id=path.stem,
        marks=[pytest.mark.slow] * (failure.get("blame") in ("aot", "dart2wasm", "dart2js")),
    )


@pytest.mark.parametrize("path", [with_its_marks(path) for path in case_files(SHIPPED)])
def test_case(path, dart, runner_for):
    runner = runner_for(read_case(path))
    result = replay_in_modes(path, dart, OPTIONS.mode, runner)
    assert result.status != "fails", result.detail
    if result.status == "now passes":
        warnings.warn(f"{path.stem}: {result.detail}", stacklevel=1)
    if result.status in ("fails as expected", "still there"):
        pytest.xfail(f"a known bug of Dart {dart.version}")
