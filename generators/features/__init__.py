"""The productions, by topic. Each belongs to a feature and has a weight."""
