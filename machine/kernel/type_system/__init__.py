"""What needs the class hierarchy: look-up, subtyping and inference."""
