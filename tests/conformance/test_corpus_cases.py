import json
import warnings

import pytest

from dartconform_pytest import OPTIONS
from harness import corpus
from harness.runner.modes import mode_named


def with_its_marks(path):
    """A release build takes as long as ten other cases."""
    failure = json.loads(path.read_bytes()).get("failure") or {}
    return pytest.param(path, id=path.stem, marks=[pytest.mark.slow] * (failure.get("blame") == "aot"))


@pytest.mark.parametrize("path", [with_its_marks(path) for path in corpus.case_files(corpus.SHIPPED)])
def test_case(path, dart, lab_for):
    lab = lab_for(corpus.read_case(path, checked=False))
    result = corpus.replay(path, dart, lab, mode_named(OPTIONS.mode))
    assert result.status != "fails", result.detail
    if result.status == "now passes":
        warnings.warn(f"{path.stem}: {result.detail}", stacklevel=1)
    if result.status in ("fails as expected", "still there"):
        pytest.xfail(f"a known bug of Dart {dart.version}")
