"""Running Dart source on the real VM, in batches and within limits."""
