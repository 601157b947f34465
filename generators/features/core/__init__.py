"""Functions, control flow and exceptions, which the other topics build on."""
