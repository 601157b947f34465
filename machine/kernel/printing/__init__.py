"""The tree as Kernel text."""
