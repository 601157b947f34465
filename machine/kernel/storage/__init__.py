"""The tree in files: the JSON form and its schema, and Kernel binaries."""
