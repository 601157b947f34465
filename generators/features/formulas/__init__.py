"""Code that is chosen by its form and not by what it computes."""
