"""pytest's options for properties that run on the real VM."""

from pathlib import Path

import pytest

from harness.properties import DEFAULTS
from harness.sdk import Dart, find_dart


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("dartconform")
    group.addoption(
        "--dart",
        metavar="PATH|VERSION",
        help="the Dart to test (default: DART_SDK, `dart` on PATH, or 3.7.3)",
    )
    group.addoption(
        "--programs",
        type=int,
        default=DEFAULTS.programs,
        metavar="N",
        help="programs for each property (default: %(default)s)",
    )
    group.addoption(
        "--cases-out",
        type=Path,
        default=DEFAULTS.failures,
        metavar="DIR",
        help="where a failing property leaves its case (default: %(default)s)",
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("--programs") < 1:
        raise pytest.UsageError("--programs must be at least 1")
    DEFAULTS.dart, DEFAULTS.programs, DEFAULTS.failures = map(
        config.getoption, ("--dart", "--programs", "--cases-out")
    )


@pytest.fixture(scope="session")
def dart() -> Dart:
    """The Dart under test. Without one, a test that asks for it fails."""
    return find_dart(DEFAULTS.dart)
