"""Passes that shrink the text of a program."""
