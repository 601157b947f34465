"""The tree: its nodes and types, and walking, building and elaborating it."""
