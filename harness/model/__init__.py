"""What is expected of a program, how a back end differs from that, and what comes of the difference."""
