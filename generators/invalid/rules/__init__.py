"""The rules that `fuzz --invalid` breaks, by topic."""
