"""Measurements, each as `python -m ci.benchmarks.NAME`. `docs/measurements.md` has the results."""
