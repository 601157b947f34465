"""The pytest plugin is loaded into every project on the machine."""

import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.slow

OWN_OPTIONS = """
def pytest_addoption(parser):
    parser.addoption("--dart", action="store_true")
    parser.addoption("--programs", default="theirs")
"""


@pytest.fixture
def unrelated(pytester, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    pytester.makepyfile(harness="NAME = 'theirs'")
    pytester.mkpydir("generators")
    pytester.mkpydir("machine")
    return pytester


def test_an_unrelated_project_keeps_its_own_modules(unrelated):
    unrelated.makepyfile(
        """
        import sys
        LOADED = set(sys.modules)

        def test_own():
            assert "dartconform_pytest" in LOADED
            assert not LOADED & {"harness", "generators", "machine"}
            import harness
            assert harness.NAME == "theirs"
        """
    )
    unrelated.runpytest_subprocess().assert_outcomes(passed=1)


def test_an_unrelated_project_keeps_its_own_options(unrelated):
    unrelated.makeconftest(OWN_OPTIONS)
    unrelated.makepyfile(
        """
        def test_own(pytestconfig):
            assert (pytestconfig.getoption("--dart"), pytestconfig.getoption("programs")) == (True, "0")
        """
    )
    unrelated.runpytest_subprocess("--dart", "--programs", "0").assert_outcomes(passed=1)
    assert unrelated.runpytest_subprocess("--help").ret == 0


def test_so_does_a_conftest_that_is_found_late(unrelated):
    unrelated.makepyfile(**{"deep/down/conftest": OWN_OPTIONS, "deep/down/test_own": "def test_own(): pass"})
    unrelated.runpytest_subprocess().assert_outcomes(passed=1)


@pytest.mark.parametrize("prefix", ["--", "--dartconform-"])
@pytest.mark.parametrize("loading", [(), ("-n", "1")])
def test_the_options_reach_the_properties(pytester, prefix, loading):
    pytester.makeconftest("def pytest_addoption(parser): parser.addoption('--own', action='store_true')")
    pytester.makepyfile(
        """
        from harness.properties import OPTIONS

        def test_options():
            assert (OPTIONS.programs, OPTIONS.cases_out.name) == (7, "docs")
        """
    )
    options = (
        f"{prefix}programs",
        "7",
        f"{prefix}cases-out",
        ROOT / "docs",
        "--own",
        "--rootdir=.",
        "--confcutdir=.",
    )
    pytester.runpytest_subprocess(*loading, *options).assert_outcomes(passed=1)


def test_the_command_line_imports_neither_hypothesis_nor_pytest():
    code = "import sys, harness.cli; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert {"harness.cli", "hypothesis", "pytest"}.intersection(loaded) == {"harness.cli"}
