"""One step for what the core library's Dart code would need dozens for, where nothing can call back.

The Dart code is the definition, and `tests/machine/core/test_shortcuts.py` holds each shortcut to it. What a
variant may want to change, such as `==` and the text of a number, still goes through the table of primitives.
"""
