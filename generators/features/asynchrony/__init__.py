"""Generators, futures and streams."""
