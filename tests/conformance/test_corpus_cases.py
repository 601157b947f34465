import warnings

import pytest

from dartconform_pytest import OPTIONS
from harness import corpus
from harness.runner.modes import mode_named


@pytest.mark.parametrize("path", corpus.case_files(corpus.SHIPPED), ids=lambda path: path.stem)
def test_case(path, dart, lab_for):
    lab = lab_for(corpus.read_case(path, checked=False))
    result = corpus.replay(path, dart, lab, mode_named(OPTIONS.mode))
    assert result.status != "fails", result.detail
    if result.status == "now passes":
        warnings.warn(f"{path.stem}: {result.detail}", stacklevel=1)
    if result.status in ("fails as expected", "still there"):
        pytest.xfail(f"a known bug of Dart {dart.version}")
