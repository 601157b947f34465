"""Dart source that someone else wrote: reading it, copying it and shrinking its text."""
