"""Rewrites of one node that keep its meaning, and steer clear of one known bug each."""
