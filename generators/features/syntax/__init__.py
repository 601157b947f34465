"""Patterns and shorthands, which the front end lowers."""
