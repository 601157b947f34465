"""The Dart that is tested by default, and whose front end compiles a `.dart` file for the machine."""

from harness.sdk.dart import release_of
from machine.kernel.syntax.language import Language

DEFAULT_VERSION = "3.12.1"
PINNED: Language = release_of(DEFAULT_VERSION)[:2]
