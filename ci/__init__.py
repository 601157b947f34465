"""Development scripts: derived files, benchmarks and the nightly run."""
