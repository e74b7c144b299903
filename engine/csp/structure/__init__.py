"""Algorithms that use the shape of a problem to save work."""
