"""Classes, enums, extensions and their members."""
