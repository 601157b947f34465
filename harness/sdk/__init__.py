"""Finding and installing Dart."""

from harness.sdk.dart import Dart, SdkError
from harness.sdk.locate import find_dart, install, installed, pinned_dart
from harness.sdk.pin import DEFAULT_VERSION, PINNED

__all__ = [
    "DEFAULT_VERSION",
    "PINNED",
    "Dart",
    "SdkError",
    "find_dart",
    "install",
    "installed",
    "pinned_dart",
]
