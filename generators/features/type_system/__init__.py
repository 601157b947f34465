"""Types at run time, inference, and dynamic calls."""
