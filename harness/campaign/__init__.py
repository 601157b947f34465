"""Running many programs to a list of findings: `fuzz` and `check`. All progress is kept in a folder."""
