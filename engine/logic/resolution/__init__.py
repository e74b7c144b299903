"""Proof by resolution."""
