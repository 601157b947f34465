"""Finding and installing Dart."""

from harness.sdk.dart import Dart, SdkError
from harness.sdk.locate import DEFAULT_VERSION, find_dart, install, installed, pinned_dart

__all__ = ["DEFAULT_VERSION", "Dart", "SdkError", "find_dart", "install", "installed", "pinned_dart"]
