import json
import warnings

import pytest

from dartconform_pytest import OPTIONS
from harness.backends import in_mode
from harness.bugs.replaying import replay
from harness.bugs.store import SHIPPED, case_files, read_case


def with_its_marks(path):
    """A release build takes as long as ten other cases."""
    failure = json.loads(path.read_bytes()).get("failure") or {}
    return pytest.param(path, id=path.stem, marks=[pytest.mark.slow] * (failure.get("blame") == "aot"))


@pytest.mark.parametrize("path", [with_its_marks(path) for path in case_files(SHIPPED)])
def test_case(path, dart, runner_for):
    runner = runner_for(read_case(path))
    result = replay(path, in_mode(dart, OPTIONS.mode), runner)
    assert result.status != "fails", result.detail
    if result.status == "now passes":
        warnings.warn(f"{path.stem}: {result.detail}", stacklevel=1)
    if result.status in ("fails as expected", "still there"):
        pytest.xfail(f"a known bug of Dart {dart.version}")
