"""The language: the tree, its types, and its written forms."""
