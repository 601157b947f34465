"""The external members of the core library. None calls back into Dart except through a continuation."""
